/* How a slab meets the rest of the line, whatever its way. The points within reach of an end are
 * binned by their distance from it, and those few cells send and take the states. */
#ifndef FGT1D_SLAB_ENDS_H
#define FGT1D_SLAB_ENDS_H

#include "slab/slab.h"
#include "slab/split.h"

enum { FEW_NEAR_ENDS = 2048 }; /* points of a slab, as a rule */

/* Lists the points near the ends of a slab whose interval is set. */
fgt1d_status fgt1d_find_near_ends(fgt1d_slab *slab, const fgt1d_slab_tools *tools, const double *x);

/* Takes as much scratch as either function below does, for so many points near the ends. */
void fgt1d_take_scratch_for_ends(const fgt1d_slab_tools *tools, const fgt1d_runtime *serial,
                                 int64_t n, fgt1d_scratch *scratch);

void fgt1d_summarize_ends(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                          const fgt1d_runtime *serial, const double *x, const double *strengths,
                          fgt1d_scratch scratch, double complex *leaving);

/* Adds to the staged values of slab number index. It needs the scratch for no points. */
void fgt1d_finish_ends(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                       const fgt1d_runtime *serial, const fgt1d_split *targets, int index,
                       const double complex *entering, fgt1d_scratch scratch, double *staged);

#endif
