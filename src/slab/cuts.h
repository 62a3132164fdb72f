/* Where the line is cut into slabs. */
#ifndef FGT1D_SLAB_CUTS_H
#define FGT1D_SLAB_CUTS_H

#include "bin/sample.h"

typedef struct fgt1d_cuts {
    int slabs;
    int before_divider; /* slabs */
    bool has_divider;   /* without one, a cut may move a little */
    double *positions;  /* ascending, and then twice as many NaNs for a bisection to run into */
} fgt1d_cuts;

/* As many as suit the cache. */
int64_t fgt1d_points_a_slab(void);

/* Cuts a sample of the selected points between its clumps, and those into equal parts that suit the
 * cache. The divider is one more cut, or NaN. The caller frees the positions, even on failure. */
fgt1d_status fgt1d_choose_cuts(fgt1d_cuts *cuts, const fgt1d_runtime *runtime,
                               const fgt1d_point_sets *sets, double reach, double divider);

#endif
