/* Decides from a sample of the points which cells to keep. A poor guess costs time, not accuracy.
 */
#ifndef FGT1D_BIN_CHOOSE_H
#define FGT1D_BIN_CHOOSE_H

#include "bin/layout.h"
#include "sweep/border.h"

typedef struct fgt1d_binning_problem {
    fgt1d_points sources, targets; /* no targets in the identical case */
    bool identical;
    fgt1d_budget budget;
    double delta, period; /* with a period, no cell reaches beyond half of it */
    bool eager;           /* bin what has a few points to a cell, even if sorting would be faster */
    bool kept;            /* for a plan, where only the cost of applying it counts */
    fgt1d_grid grid;      /* the one to use; no terms for any */
    const fgt1d_border *border; /* if there is one, it bounds the cells in place of a period */
} fgt1d_binning_problem;

/* Leaves the layout without pages if the points are better sorted, or the sample is not finite.
 * Returns false when out of memory. */
bool fgt1d_choose_layout(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                         const fgt1d_binning_problem *problem);

#endif
