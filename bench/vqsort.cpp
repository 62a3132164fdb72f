#include "harness.h"

#include <hwy/contrib/sort/vqsort.h>

void bench_vqsort(uint64_t *pairs, int64_t n) {
    static const hwy::Sorter sorter;
    sorter(reinterpret_cast<hwy::K64V64 *>(pairs), static_cast<size_t>(n), hwy::SortAscending());
}
