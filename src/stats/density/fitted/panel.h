/* Polynomials through Chebyshev's points. On a panel one bandwidth wide, they match a sum of
 * kernels almost to rounding. */
#ifndef FGT1D_STATS_DENSITY_FITTED_PANEL_H
#define FGT1D_STATS_DENSITY_FITTED_PANEL_H

enum { PANEL_POINTS = 16 };

/* Ascending from -1 to 1. */
double fgt1d_panel_point(int k);

/* Gives the coefficients of s^k. Returns the size of the last two Chebyshev coefficients, which
 * estimates the error. */
double fgt1d_interpolate(const double *values, double *powers);

static inline double polynomial_at(const double *powers, int count, double s) {
    double sum = 0;
    for (int k = count - 1; k >= 0; k--) sum = sum * s + powers[k];
    return sum;
}

/* The points between -1 and 1 where a polynomial turns, ascending. Returns their number. */
int fgt1d_turning_points(const double *powers, int count, double *points);

#endif
