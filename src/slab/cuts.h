/* Where the line is cut into slabs. A point's slab is the number of cuts at or below it, which a
 * table of equal buckets gives, or narrows down to a few steps of bisection. */
#ifndef FGT1D_SLAB_CUTS_H
#define FGT1D_SLAB_CUTS_H

#include "bin/sample.h"

enum { CUT_BATCH = 512 };

typedef struct fgt1d_cuts {
    int slabs;
    int before_divider; /* slabs */
    double *positions;  /* ascending, and then NaNs for the bisection to run into */
    double start, scale;
    uint32_t last_bucket;
    uint16_t *first_slabs; /* by bucket */
    int steps;
} fgt1d_cuts;

/* Cuts a sample of the selected points into equal parts that suit the cache. A slab is at least so
 * wide, unless it then has too many points to share among threads. The divider is one more cut, or
 * NaN. The cuts must be destroyed even on failure. */
fgt1d_status fgt1d_choose_cuts(fgt1d_cuts *cuts, const fgt1d_runtime *runtime,
                               const fgt1d_point_sets *sets, double least_width, double divider);
void fgt1d_cuts_destroy(fgt1d_cuts *cuts);

/* For up to CUT_BATCH points. A point that is not finite gets some slab. */
void fgt1d_find_slabs(const fgt1d_cuts *cuts, const fgt1d_isa *isa, const double *x, int n,
                      uint16_t *slabs);

#endif
