/* Polynomials that interpolate at Chebyshev points, in powers of their variable. */
#ifndef FGT1D_APPROX_CHEBYSHEV_H
#define FGT1D_APPROX_CHEBYSHEV_H

enum { MAX_INTERPOLATED_TERMS = 24 };

/* Shortens power series of so many terms to the kept terms of their interpolants on [-half, half].
 * Coefficient n of series i is series[n * stride + i], for i below count. */
void fgt1d_economize(double *series, int terms, int kept, double half, int count, int stride);

/* Interpolates a function on [-1, 1], and drops the last Chebyshev terms while they add up to less
 * than the error. Returns the number of powers that are left. */
int fgt1d_interpolate_in_powers(double (*function)(double), double error,
                                double powers[MAX_INTERPOLATED_TERMS]);

#endif
