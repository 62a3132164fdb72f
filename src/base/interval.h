/* A closed interval of the line. */
#ifndef FGT1D_BASE_INTERVAL_H
#define FGT1D_BASE_INTERVAL_H

#include <math.h>
#include <stdbool.h>

typedef struct fgt1d_interval {
    double lowest, highest;
} fgt1d_interval;

#define EMPTY_INTERVAL ((fgt1d_interval){INFINITY, -INFINITY})
#define WHOLE_LINE ((fgt1d_interval){-INFINITY, INFINITY})

static inline bool is_empty(fgt1d_interval interval) { return interval.lowest > interval.highest; }

static inline fgt1d_interval hull(fgt1d_interval a, fgt1d_interval b) {
    return (fgt1d_interval){fmin(a.lowest, b.lowest), fmax(a.highest, b.highest)};
}

#endif
