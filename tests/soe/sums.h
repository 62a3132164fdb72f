/* Evaluates sums in long double, with none of the library's code. */
#ifndef FGT1D_TESTS_SOE_SUMS_H
#define FGT1D_TESTS_SOE_SUMS_H

#include "check.h"

#include <fgt1d/soe.h>

#include <complex.h>
#include <math.h>

static inline long double complex weight_of(fgt1d_mode m) { return m.w_re + I * m.w_im; }
static inline long double complex node_of(fgt1d_mode m) { return m.t_re + I * m.t_im; }

static inline long double sum_at(int count, const fgt1d_mode *modes, long double x) {
    long double total = 0;
    for (int k = 0; k < count; k++)
        total += creall(weight_of(modes[k]) * cexpl(-x * node_of(modes[k])));
    return total;
}

static inline double total_weight(int count, const fgt1d_mode *modes) {
    double total = 0;
    for (int k = 0; k < count; k++) total += hypot(modes[k].w_re, modes[k].w_im);
    return total;
}

/* Sample i of [0, 40]. They crowd towards 0, as the ripples do. */
enum { SAMPLES = 3000 };
static inline long double sample(int i) { return 40.0L * i * i / SAMPLES / SAMPLES; }

static inline double gauss_error_at(int count, const fgt1d_mode *modes, long double x) {
    return (double)(sum_at(count, modes, x) - expl(-x * x / 4));
}

static inline double gauss_error(int count, const fgt1d_mode *modes) {
    double largest = 0;
    for (int i = 0; i < SAMPLES; i++)
        largest = worse(largest, fabs(gauss_error_at(count, modes, sample(i))));
    assert_true(isfinite(largest));
    return largest;
}

static inline void assert_near(double value, double expected, double relative) {
    if (!(fabs(value - expected) <= relative * fabs(expected)))
        fail_msg("%.17g is not within %g of %.17g", value, relative, expected);
}

#endif
