/* Segments narrower than the kernel, which need no step from point to point.
 *
 * With s measured from a segment's centre, every exponential is a short power series in s. The
 * segment's sources then act through their moments, sum alpha s^p, and its targets see one real
 * polynomial. */
#ifndef FGT1D_SWEEP_NARROW_H
#define FGT1D_SWEEP_NARROW_H

#include "sweep/tile.h"

/* The degree that serves all segments of the tile, or 0 if one is too wide. */
int ISA_NAME(narrow_degree)(const fgt1d_sweep *sweep, const fgt1d_tile *tile);

void ISA_NAME(summarize_narrow)(const fgt1d_sweep *sweep, fgt1d_tile *tile, int degree);
void ISA_NAME(finish_narrow)(const fgt1d_sweep *sweep, fgt1d_tile *tile, int degree);

#endif
