/* Passes over points: out of their cells' polynomials, and in search of strays. */
#ifndef FGT1D_BIN_POINTS_H
#define FGT1D_BIN_POINTS_H

#include "bin/batch.h"

/* The look-up in the hashed cells or in the window, for a table that is visited at random. */
fgt1d_lookup fgt1d_lookup_in(const fgt1d_cells *cells, bool hashed);

/* The look-up that finds most points. */
static inline fgt1d_lookup first_lookup(const fgt1d_cells *cells) {
    return fgt1d_lookup_in(cells, cells->window.cells == 0);
}

/* A channel is one vector's table. Those of a group lie one after another, as do its vectors, and
 * a point is located once for as many of them as stay in cache together. */
int fgt1d_channels_a_pass(const fgt1d_cells *cells, int channels);

/* A stray's value means nothing. The polynomials of several channels are spoilt. */
void fgt1d_evaluate_polynomials(const fgt1d_runtime *runtime, fgt1d_lookup lookup,
                                double *polynomials, int channels, fgt1d_points targets,
                                fgt1d_selection selected, double *values);

/* Bits for n points, which the caller frees. */
fgt1d_status fgt1d_allocate_strays(int64_t n, fgt1d_selection *strays);

/* Into bits for all of the points. */
void fgt1d_find_strays(const fgt1d_runtime *runtime, fgt1d_lookup lookup, fgt1d_points points,
                       fgt1d_selection *strays);

#endif
