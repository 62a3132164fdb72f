/* The methods work on numbers of moderate size, so that no sum overflows or is flushed to zero.
 * Extreme strengths are scaled down before, and the values scaled back after. */
#ifndef FGT1D_RUNTIME_SCALING_H
#define FGT1D_RUNTIME_SCALING_H

#include "runtime/survey.h"

#include <math.h>
#include <string.h>

static inline double largest_magnitude(fgt1d_survey survey) {
    return fmax(survey.highest, -survey.lowest);
}

/* The power of two to divide by: 0 for strengths of moderate size. */
static inline int scaling_exponent(double largest) {
    return largest > 0x1p600 || (largest > 0 && largest < 0x1p-600) ? ilogb(largest) : 0;
}

/* Of a sum's size: whether it shows that the terms are finite, and need no scaling. */
static inline bool is_moderate(double magnitude) {
    return magnitude > 0 && isfinite(magnitude) && scaling_exponent(magnitude) == 0;
}

/* A task must first stop flushing subnormal results. */
static inline void rescale(const double *from, int64_t n, int exponent, double *to) {
    if (exponent != 0)
        for (int64_t i = 0; i < n; i++) to[i] = ldexp(from[i], exponent);
    else if (to != from)
        memcpy(to, from, (size_t)n * sizeof *to);
}

/* fraction 2^exponent, which may be beyond the range of a double. */
typedef struct fgt1d_factor {
    double fraction;
    int exponent;
} fgt1d_factor;

static inline fgt1d_factor factor_of(double x) {
    fgt1d_factor factor;
    factor.fraction = frexp(x, &factor.exponent);
    return factor;
}

static inline fgt1d_factor times(fgt1d_factor a, fgt1d_factor b) {
    fgt1d_factor product = factor_of(a.fraction * b.fraction);
    product.exponent += a.exponent + b.exponent;
    return product;
}

static inline fgt1d_factor inverse(fgt1d_factor a) {
    return (fgt1d_factor){1 / a.fraction, -a.exponent};
}

/* delta^(-order / 2), which turns a derivative in units of sqrt(delta) into the caller's. */
fgt1d_factor fgt1d_derivative_factor(int order, double delta);

/* values *= factor 2^scaling */
void fgt1d_scale_values(const fgt1d_runtime *runtime, double *values, int64_t n,
                        fgt1d_factor factor, int scaling);

#endif
