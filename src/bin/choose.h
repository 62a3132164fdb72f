/* Decides from a sample of the points which cells to keep. A poor guess costs time, not accuracy.
 */
#ifndef FGT1D_BIN_CHOOSE_H
#define FGT1D_BIN_CHOOSE_H

#include "base/interval.h"
#include "bin/layout.h"
#include "runtime/survey.h"

typedef struct fgt1d_binning_problem {
    fgt1d_points sources, targets; /* no targets in the identical case */
    bool identical;
    fgt1d_budget budget;
    double delta;
    fgt1d_interval stretch; /* no cell reaches beyond it */
    bool eager;      /* bin what has a few points to a cell, even if sorting would be faster */
    bool kept;       /* for a plan, where only the cost of applying it counts */
    fgt1d_grid grid; /* the one to use; no terms for any */
} fgt1d_binning_problem;

/* Leaves the layout without pages if the points are better sorted, or the sample is not finite.
 * Returns false when out of memory. */
bool fgt1d_choose_layout(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                         const fgt1d_binning_problem *problem);

#endif
