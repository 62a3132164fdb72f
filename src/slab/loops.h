/* The loops of slabs that are compiled for each instruction set. */
#ifndef FGT1D_SLAB_LOOPS_H
#define FGT1D_SLAB_LOOPS_H

#include "base/interval.h"
#include "runtime/isa.h"

typedef struct fgt1d_slab_loops {
    /* buckets[i] = (x[i] - start) scale, truncated and kept from 0 to last. It never falls as x
     * rises. The array has room for n rounded up to 8. */
    void (*find_buckets)(const double *x, int n, double start, double scale, uint32_t last,
                         uint32_t *buckets);
    /* Counts the points that are not strictly inside an interval, and lists as many as fit. */
    int64_t (*list_outside)(const double *x, int64_t n, fgt1d_interval interval, int64_t *indices,
                            int64_t room);
} fgt1d_slab_loops;
DECLARE_LOOPS(slab_loops)

#endif
