/* Watches malloc and free, for programs linked statically with --wrap=malloc,--wrap=free. */
#ifndef FGT1D_TESTS_HEAP_H
#define FGT1D_TESTS_HEAP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t live_bytes, peak_bytes, allocations;
    bool refused;
} heap_report;

/* Starts counting. The allocation with this number, from 0, fails; none does if it is negative. */
void watch_heap(int64_t failing);
heap_report stop_watching_heap(void);

#endif
