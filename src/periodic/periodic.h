/* The periodic kernel. Points are folded into one period about 0. A long period then only joins
 * the ends of the sweep; a short one is a Fourier series of a few terms. */
#ifndef FGT1D_PERIODIC_PERIODIC_H
#define FGT1D_PERIODIC_PERIODIC_H

#include "runtime/scaling.h"
#include "sweep/sweep.h"

enum { SHORTEST_SWEPT_PERIOD = 16 }; /* in units of sqrt(delta) */

static inline bool period_is_short(double period, double delta) {
    return period > 0 && period < SHORTEST_SWEPT_PERIOD * sqrt(delta);
}

/* Writes the finite points, less the nearest multiple of the period, exactly. */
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

/* Leaves out the scale. The line's points are folded, in any order. */
void fgt1d_series_run(const fgt1d_series *series, const fgt1d_runtime *runtime, fgt1d_line line);

#endif
