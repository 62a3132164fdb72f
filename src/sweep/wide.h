/* Segments of any width: the recurrences, from point to point. */
#ifndef FGT1D_SWEEP_WIDE_H
#define FGT1D_SWEEP_WIDE_H

#include "sweep/tile.h"

/* What each segment sends out of its two ends, and how a state decays across it. */
void ISA_NAME(summarize_wide)(const fgt1d_sweep *sweep, fgt1d_tile *tile);

/* Runs some of the passes, from the states that the scan brought to the segments' edges. Their
 * sum is left in the tile's values. */
void ISA_NAME(run_passes)(const fgt1d_sweep *sweep, fgt1d_tile *tile, fgt1d_pass_set set);

#endif
