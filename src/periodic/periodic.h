/* The periodic kernel. Points are folded into one period about 0. A long period then only joins
 * the ends of the sweep; a short one is a Fourier series of a few terms. */
#ifndef FGT1D_PERIODIC_PERIODIC_H
#define FGT1D_PERIODIC_PERIODIC_H

#include "runtime/scaling.h"

#include <complex.h>

enum { SHORTEST_SWEPT_PERIOD = 16 }; /* in units of sqrt(delta) */

static inline bool period_is_short(double period, double delta) {
    return period > 0 && period < SHORTEST_SWEPT_PERIOD * sqrt(delta);
}

/* Writes the finite points, less the nearest multiple of the period, exactly. A period of 0
 * copies them. */
void fgt1d_fold(const fgt1d_runtime *runtime, fgt1d_points points, double period, double *folded);

enum { MAX_HARMONICS = 22 };

/* kernel(x) = scale Re sum_k weights[k] i^derivative exp(2 pi i k x / period) */
typedef struct fgt1d_series {
    double period;
    int derivative, harmonics; /* from k = 0 */
    double weights[MAX_HARMONICS];
    fgt1d_factor scale;
} fgt1d_series;

/* For a short period. The derivative is in units of sqrt(delta). */
fgt1d_series fgt1d_series_of(const fgt1d_options *options, double delta);

/* coefficients[k] = sum_j alpha_j exp(2 pi i k y_j / period), and 0 from the series' harmonics up
 * to MAX_HARMONICS. Points are folded, and in any order. */
void fgt1d_series_analyse(const fgt1d_series *series, const fgt1d_runtime *runtime,
                          fgt1d_points sources, const double *strengths,
                          double complex *coefficients);

/* Leaves out the scale. */
void fgt1d_series_synthesize(const fgt1d_series *series, const fgt1d_runtime *runtime,
                             const double complex *coefficients, fgt1d_points targets,
                             double *values);

#endif
