/* A cell's Hermite series, and a bound on what it leaves out. */
#ifndef FGT1D_STATS_DENSITY_FITTED_SERIES_H
#define FGT1D_STATS_DENSITY_FITTED_SERIES_H

#include "stats/density/fitted/fitted.h"

/* In logarithms, relative to the whole sum. A series may be off by e^-25 = 1.4e-11 by its bound,
 * which is far above its true error. Terms below e^-40 are lost in rounding, even in a slope. */
#define SERIES_MARGIN 25.0
#define NEGLIGIBLE_MARGIN 40.0

/* In bandwidths. Further out, He_30 overflows. */
#define SERIES_REACH 1e9

/* He_0(u) to He_CELL_TERMS(u). Steps of two make the even and the odd ones independent chains. */
static inline void hermite_polynomials(double u, double *values) {
    values[0] = 1;
    values[1] = u;
    values[2] = u * u - 1;
    values[3] = u * (u * u - 3);
#pragma GCC unroll 32
    for (int k = 2; k + 2 <= CELL_TERMS; k++)
        values[k + 2] = (u * u - (2 * k + 1)) * values[k] - k * (k - 1) * values[k - 2];
}

static inline double dot_product(const double *a, const double *b, int n) {
    double sums[3] = {0};
#pragma GCC unroll 32
    for (int k = 0; k < n; k++) sums[k % 3] += a[k] * b[k];
    return sums[0] + (sums[1] + sums[2]);
}

/* The series is Taylor's, at z = 1, of a kernel whose sample lies z b from the centre and has the
 * variance 1 + z^2 v. On the circle |z| = radius, that kernel over phi(u) is at most the
 * exponential of this. */
static inline double log_growth(double u, double half, double excess, double radius) {
    double b = radius * half, v = radius * radius * excess;
    return (u * u * v + 2 * fabs(u) * b + b * b + v) / (2 * (1 - v));
}

/* By Cauchy's estimate, the terms left out are then at most the exponential of this times as much.
 */
static inline double log_truncation(double radius) {
    return -CELL_TERMS * log(radius) - log1p(-1 / radius);
}

#endif
