/* A bandwidth for each row, from --widths or --adaptive. A function that returns false has said
 * why. */
#ifndef FGT1D_CLI_WIDTHS_H
#define FGT1D_CLI_WIDTHS_H

#include "grids.h"
#include "job.h"

/* Fills in the run's widths, if it has any, and makes its bandwidth the narrowest. */
bool find_widths(job *run);

/* As follow_clusters for each octave of the widths in turn, but all the points ascend. The plan's
 * bandwidth and step are not read. */
bool follow_widths(series *grid, const job *run, grid_plan plan, double *unresolved);

#endif
