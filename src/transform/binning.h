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
    fgt1d_translation *translation;
    fgt1d_selection strays[2]; /* of the sources and of distinct targets, until they are placed */
    /* A one-shot call finds the stray sources in the pass that bins the others. */
    bool strays_are_placed;
    fgt1d_slabs slabs;
} fgt1d_binning;

static inline fgt1d_binning *binning_of(const fgt1d_plan *plan) { return plan->state; }

/* Sets plan->state, even on failure. It is left NULL if the plan should sweep after all: its kernel
 * cannot be binned or, under AUTO, the points need no sorting and that costs less, or none are
 * dense and the caller has asked for the modes schedule. */
fgt1d_status fgt1d_binning_create(fgt1d_plan *plan, const fgt1d_runtime *runtime);
void fgt1d_binning_describe(const fgt1d_plan *plan, fgt1d_plan_info *info);
void fgt1d_binning_destroy(void *state);

/* Once the strays are marked, gives them slabs or cells. Hashed cells may be given up for slabs. */
fgt1d_status fgt1d_place_strays(const fgt1d_plan *plan, const fgt1d_runtime *runtime);
void fgt1d_forget_strays(fgt1d_binning *binning);

#endif
