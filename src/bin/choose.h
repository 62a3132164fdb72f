/* Decides which cells are worth binning points into where they lie, with no copy of them. A poor
 * guess costs time, not accuracy, and the number of threads has no say. */
#ifndef FGT1D_BIN_CHOOSE_H
#define FGT1D_BIN_CHOOSE_H

#include "bin/cells.h"
#include "bin/sample.h"

typedef struct fgt1d_binning_problem {
    const fgt1d_binning_budget *budget;
    fgt1d_point_sets sets;  /* all selected */
    double visits;          /* of each point to its cell: 2 in the identical case, or else 1 */
    fgt1d_interval stretch; /* no cell reaches beyond it */
    fgt1d_grid grid;        /* a dyadic one to use, whose strays get hashed cells; or no terms */
    bool kept;              /* then what is made once costs nothing */
} fgt1d_binning_problem;

/* Gives the cells a window, or the hashed cells that a sample finds, or neither. They must be
 * cleared even on failure. */
fgt1d_status fgt1d_choose_cells(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                const fgt1d_binning_problem *problem);

#endif
