/* Several threads sum one part of the sources, and each owns some rows of its table.
 *
 * Chunks of sources are located, and dealt out to the owners in their order. A row then gets the
 * same additions, and settles at the same times, as on one thread. Rows are owned in short blocks
 * all along the table, so that peaks, and sources in order, keep every owner busy. */
#ifndef FGT1D_BIN_OWNERS_H
#define FGT1D_BIN_OWNERS_H

#include "bin/summation.h"

enum {
    MOST_OWNERS = 64,
    OWNED_BLOCK = 64, /* doubles, whose counters fill a cache line */
    OWNED_PERIOD = MOST_OWNERS * OWNED_BLOCK,
    MOST_SHARED_PARTS = 64
};

/* Sets the owners of a summation that has its parts, and takes their memory. */
void fgt1d_take_owners(fgt1d_summation *summation, fgt1d_scratch *scratch);

/* Adds one channel to the open table of each part. Returns the number of strays, if it marks them.
 */
int64_t fgt1d_sum_by_owners(const fgt1d_summation *summation, const double *strengths,
                            fgt1d_moment_table *tables, uint64_t *stray_bits);

#endif
