/* Hashed cells for points that have none. */
#ifndef FGT1D_BIN_INSERT_H
#define FGT1D_BIN_INSERT_H

#include "base/selection.h"
#include "bin/cells.h"

/* The cells get their rows in the order of their first points, on any number of threads. A point
 * that is not finite gives that status, with no error recorded. */
fgt1d_status fgt1d_add_cells_for(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                 fgt1d_points points, fgt1d_selection selected);

#endif
