/* Points that come in order need no sorting, and the sweep may then beat cells and slabs. */
#ifndef FGT1D_TRANSFORM_IN_ORDER_H
#define FGT1D_TRANSFORM_IN_ORDER_H

#include "bin/cells.h"
#include "transform/plan.h"

/* Judged from short runs of consecutive points, given the cells that binning would use. It is false
 * if one of those is out of order, and the caller must check the rest. */
bool fgt1d_sweep_costs_less(const fgt1d_plan *plan, const fgt1d_binning_budget *budget,
                            const fgt1d_cells *cells);

#endif
