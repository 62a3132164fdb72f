/* The loops of slabs that are compiled for each instruction set. */
#ifndef FGT1D_SLAB_LOOPS_H
#define FGT1D_SLAB_LOOPS_H

#include "base/interval.h"
#include "runtime/isa.h"

/* Within a bucket: first + (x - start) scale, truncated and kept from first to last. */
typedef struct fgt1d_division {
    double start, scale, first, last;
} fgt1d_division;

/* The bucket of x is (x - start) scale, truncated and kept from 0 to last, and then its part of
 * that one's division if there are any. It never falls as x rises. */
typedef struct fgt1d_bucket_map {
    double start, scale;
    uint32_t last, last_divided;
    fgt1d_division *divisions;
} fgt1d_bucket_map;

typedef struct fgt1d_slab_loops {
    /* The array has room for n rounded up to 8. */
    void (*find_buckets)(const fgt1d_bucket_map *map, const double *x, int n, uint32_t *buckets);
    /* Counts the points that are not strictly inside an interval, and lists as many as fit. */
    int64_t (*list_outside)(const double *x, int64_t n, fgt1d_interval interval, int64_t *indices,
                            int64_t room);
} fgt1d_slab_loops;
DECLARE_LOOPS(slab_loops)

#endif
