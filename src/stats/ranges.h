/* Parallel loops over arrays, with sums that are the same at any thread count. */
#ifndef FGT1D_STATS_RANGES_H
#define FGT1D_STATS_RANGES_H

#include "core/runtime.h"

typedef struct fgt1d_sums {
    double first, second;
} fgt1d_sums;

enum { LONGEST_RANGE = 256 };

/* Handles one range, and returns its share of the sums. */
typedef fgt1d_sums fgt1d_range_task(const void *context, int64_t begin, int64_t end);

fgt1d_sums fgt1d_over_ranges(const fgt1d_runtime *runtime, int64_t n, fgt1d_range_task *task,
                             const void *context);

/* The first index from begin on whose ascending x is above the limit, or end. */
static inline int64_t first_above(const double *x, int64_t begin, int64_t end, double limit) {
    while (begin < end) {
        int64_t middle = begin + (end - begin) / 2;
        if (x[middle] > limit)
            end = middle;
        else
            begin = middle + 1;
    }
    return begin;
}

#endif
