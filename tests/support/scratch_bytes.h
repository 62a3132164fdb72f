#ifndef FGT1D_TESTS_SCRATCH_BYTES_H
#define FGT1D_TESTS_SCRATCH_BYTES_H

#include "heap.h"
#include "promise.h"

/* Solves the problem. */
static inline double scratch_per_point(const problem *p) {
    watch_heap(-1);
    assert_ok(solve(p));
    int64_t points = p->n_sources + (p->targets == p->sources ? 0 : p->n_targets);
    return (double)stop_watching_heap().peak_bytes / (double)points;
}

#endif
