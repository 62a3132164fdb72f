/* Sources that arrive in chunks, kept as the moments of the cells they occupy. */
#ifndef FGT1D_STREAM_ACCUMULATOR_H
#define FGT1D_STREAM_ACCUMULATOR_H

#include "bin/cell_store.h"
#include "core/runtime.h"

struct fgt1d_accumulator {
    fgt1d_options options;
    const fgt1d_isa *isa;
    double delta;
    fgt1d_recipe recipe;
    int64_t n_sources;
    double largest_strength; /* the moments are divided by 2^excess_exponent of it */
    fgt1d_cell_store store;
};

/* These take checked counts and pointers, and leave all as it was if they fail. */
fgt1d_status fgt1d_absorb_sources(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                  fgt1d_points sources, const double *strengths);
fgt1d_status fgt1d_absorb_cells(fgt1d_accumulator *into, const fgt1d_accumulator *from);
fgt1d_status fgt1d_evaluate_cells(const fgt1d_accumulator *from, const fgt1d_runtime *runtime,
                                  fgt1d_points targets, double *values);

#endif
