/* A point's slab is the number of cuts at or below it. A table of buckets gives that, or narrows it
 * down to a few steps of bisection. The buckets are equal or, for uneven cuts, are equal parts of
 * the crowded stretch of each of those. */
#ifndef FGT1D_SLAB_BUCKETS_H
#define FGT1D_SLAB_BUCKETS_H

#include "slab/cuts.h"
#include "slab/loops.h"

typedef struct fgt1d_buckets {
    fgt1d_cuts cuts;
    const fgt1d_isa *isa;
    fgt1d_bucket_map map;
    uint16_t *first_slabs; /* by bucket */
    int steps;
} fgt1d_buckets;

/* It takes over the cuts, and must be destroyed even on failure. */
fgt1d_status fgt1d_buckets_create(fgt1d_buckets *buckets, const fgt1d_isa *isa, fgt1d_cuts cuts);
void fgt1d_buckets_destroy(fgt1d_buckets *buckets);

enum { BUCKET_BATCH = 512 };

/* Finds the slabs of up to BUCKET_BATCH points, and counts them in. A point that is not finite gets
 * some slab. The points that follow are prefetched. */
void fgt1d_find_slabs(const fgt1d_buckets *buckets, const double *x, int n, uint16_t *slabs,
                      uint32_t *counts);

#endif
