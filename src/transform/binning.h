/* What the binned method makes of a plan's points: cells for those that are dense enough to be
 * binned where they lie, and slabs for the rest. A window's strays go to slabs, and those of hashed
 * cells get more cells. */
#ifndef FGT1D_TRANSFORM_BINNING_H
#define FGT1D_TRANSFORM_BINNING_H

#include "slab/slabs.h"
#include "transform/plan.h"

typedef struct fgt1d_binning {
    fgt1d_binning_budget budget;
    fgt1d_cells cells;
    bool suits_sweep; /* if the points are in order */
    fgt1d_translation *translation;
    fgt1d_selection strays[2]; /* of the sources and of distinct targets, until they are placed */
    /* A one-shot call finds the stray sources in the pass that bins the others. */
    bool strays_are_placed;
    fgt1d_slabs slabs;
} fgt1d_binning;

/* Sets plan->binning, even on failure. It is left NULL if AUTO should sweep after all: the points
 * need no sorting and that costs less, or none are dense and the caller has asked for the modes
 * schedule. */
fgt1d_status fgt1d_binning_create(fgt1d_plan *plan, const fgt1d_runtime *runtime);

/* Once the strays are marked, gives them slabs or cells. Hashed cells may be given up for slabs. */
fgt1d_status fgt1d_place_strays(const fgt1d_plan *plan, const fgt1d_runtime *runtime);
void fgt1d_forget_strays(fgt1d_binning *binning);

/* These take NULL. */
void fgt1d_binning_destroy(fgt1d_binning *binning);
int64_t fgt1d_binning_bytes(const fgt1d_binning *binning);

/* Whether a kept plan sorts as many points, slab by slab, as it bins. */
bool fgt1d_mostly_sorts(const fgt1d_plan *plan);

#endif
