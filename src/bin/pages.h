/* A short cut to hashed cells that come in clumps. A page is a run of consecutive cells with
 * consecutive rows. The range of the clumps is cut into equal buckets, and each names one page. */
#ifndef FGT1D_BIN_PAGES_H
#define FGT1D_BIN_PAGES_H

#include "bin/cells.h"

/* The cells of the pages over an ascending sample of so many points, on a dyadic grid. It is
 * infinite if their numbers overflow. */
double fgt1d_count_paged_cells(fgt1d_grid grid, fgt1d_points sample, double points);

/* Adds those pages, to cells that have no window and no hashed cell yet. */
fgt1d_status fgt1d_add_pages(fgt1d_cells *cells, fgt1d_points sample, double points);

#endif
