/* Parallel loops over arrays, with sums that are the same at any thread count. */
#ifndef FGT1D_RUNTIME_SUMS_H
#define FGT1D_RUNTIME_SUMS_H

#include "base/numbers.h"
#include "runtime/runtime.h"

typedef struct fgt1d_sums {
    double first, second;
} fgt1d_sums;

enum { LONGEST_RANGE = 256 };

/* Handles one range, and returns its share of the sums. */
typedef fgt1d_sums fgt1d_sum_task(const void *context, int64_t begin, int64_t end);

fgt1d_sums fgt1d_sum_ranges(const fgt1d_runtime *runtime, int64_t n, fgt1d_sum_task *task,
                            const void *context);

#endif
