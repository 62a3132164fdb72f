/* Loops over a bundle of channels, one to each lane of a vector. A point's row and powers then
 * serve all of them, and its terms need no transposing. The arithmetic is that of bin/loops.h, so
 * a channel gets the same bits in a bundle as by itself.
 *
 * A bundle's tables lie one after another, and are transposed: the vector that held terms from p on
 * in table c holds term p + c of every channel. Its rows have at least a vector of terms. */
#ifndef FGT1D_BIN_BUNDLES_H
#define FGT1D_BIN_BUNDLES_H

#include "bin/loops.h"

typedef struct fgt1d_bundle_loops {
    /* Transposes the tables of a bundle, or back, from one multiple of 8 doubles to another. */
    void (*transpose)(double *tables, int64_t length, int64_t begin, int64_t end);
    /* The vectors are a distance apart. If the points are picked from among others, that has
     * their offsets in the vectors. No addition is counted. */
    void (*add)(const fgt1d_cells *cells, fgt1d_located points, const uint16_t *picked,
                const double *strengths, int64_t distance, double *tables);
    void (*evaluate)(const fgt1d_cells *cells, fgt1d_located points, const uint16_t *picked,
                     const double *tables, double *values, int64_t distance);
} fgt1d_bundle_loops;
DECLARE_LOOPS(bundle_loops)

/* How many of so many channels go in whole bundles. */
static inline int count_bundled(const fgt1d_isa *isa, const fgt1d_cells *cells, int64_t channels) {
    return cells->grid.terms < isa->width ? 0 : (int)(channels - channels % isa->width);
}

#endif
