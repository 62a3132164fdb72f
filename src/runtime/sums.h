/* Parallel loops that give something back: sums that are the same at any thread count, or a
 * status. Their tasks keep subnormals, which are ordinary among weights from likelihoods. */
#ifndef FGT1D_RUNTIME_SUMS_H
#define FGT1D_RUNTIME_SUMS_H

#include "base/numbers.h"
#include "runtime/runtime.h"

typedef struct fgt1d_sums {
    double first, second;
} fgt1d_sums;

/* A task adds up so few terms that it needs no compensation. */
enum { LONGEST_RANGE = 256 };

/* Handles one range, and returns its part of the sums. */
typedef fgt1d_sums fgt1d_sum_task(const void *context, int64_t begin, int64_t end);

fgt1d_sums fgt1d_sum_ranges(const fgt1d_runtime *runtime, int64_t n, fgt1d_sum_task *task,
                            const void *context);

typedef fgt1d_status fgt1d_fallible_task(const void *context, int64_t begin, int64_t end);

/* Enough items that handing out a range costs little beside even the cheapest work on them. */
enum { WORTHWHILE_RANGE = 4096 };

/* Runs ranges of this length until one fails or the call is cancelled. The error becomes the
 * calling thread's. */
fgt1d_status fgt1d_try_ranges(const fgt1d_runtime *runtime, int64_t n, int64_t length,
                              fgt1d_fallible_task *task, const void *context);

#endif
