/* Which items of an array make a sample: the same ones at every call. */
#ifndef FGT1D_BASE_SAMPLING_H
#define FGT1D_BASE_SAMPLING_H

#include "base/numbers.h"

/* Item i of a sample of size <= n. One comes from each of so many equal parts, at an offset that no
 * period in the data follows, so the items ascend. */
static inline int64_t sampled_index(int64_t n, int64_t size, int64_t i) {
    int64_t start = part_start(n, i, size);
    return start +
           (int64_t)(mix_bits((uint64_t)i + 1) % (uint64_t)(part_start(n, i + 1, size) - start));
}

#endif
