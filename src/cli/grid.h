/* Evenly spaced targets. */
#ifndef FGT1D_CLI_GRID_H
#define FGT1D_CLI_GRID_H

#include "arguments.h"
#include "input/table.h"

/* Writes the grid_points targets, and warns if they could step over a peak. */
void fill_grid(const arguments *given, const series *sources, double *targets);

#endif
