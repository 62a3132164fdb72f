/* Extreme strengths are scaled by a power of two, so that no sum overflows or is flushed to zero.
 */
#ifndef FGT1D_CORE_SCALING_H
#define FGT1D_CORE_SCALING_H

#include "core/survey.h"

#include <math.h>
#include <string.h>

static inline double largest_magnitude(fgt1d_survey survey) {
    return fmax(survey.highest, -survey.lowest);
}

/* The power of two to divide by: 0 for strengths of moderate size. */
static inline int excess_exponent(double largest) {
    return largest > 0x1p600 || (largest > 0 && largest < 0x1p-600) ? ilogb(largest) : 0;
}

/* Not for a team's tasks, which may flush subnormal results. */
static inline void rescale(const double *from, int64_t n, int exponent, double *to) {
    if (exponent != 0)
        for (int64_t i = 0; i < n; i++) to[i] = ldexp(from[i], exponent);
    else if (to != from)
        memcpy(to, from, (size_t)n * sizeof *to);
}

#endif
