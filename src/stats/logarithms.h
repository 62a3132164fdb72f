/* For sums whose terms differ beyond a double's range. */
#ifndef FGT1D_STATS_LOGARITHMS_H
#define FGT1D_STATS_LOGARITHMS_H

#include "base/numbers.h"

#include <math.h>

/* At most log x, and within 0.7 of it for a normal x. */
static inline double rough_log(double x) { return ((double)(bits_of(x) >> 52) - 1023) * M_LN2; }

static inline double add_logs(double a, double b) {
    double high = fmax(a, b), low = fmin(a, b);
    return low == -INFINITY ? high : high + log1p(exp(low - high));
}

#endif
