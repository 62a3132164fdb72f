/* Several threads sum one part of the sources, and each owns some rows of its table.
 *
 * Chunks of sources are located, and dealt out to the owners in their order. A row then gets the
 * same additions, and settles at the same times, as on one thread. Rows are owned in short blocks
 * all along the table, so that peaks, and sources in order, keep every owner busy. */
#ifndef FGT1D_BIN_OWNERS_H
#define FGT1D_BIN_OWNERS_H

#include "bin/part_tables.h"

/* Sets the owners of a summation that has its parts, and takes their memory. */
void fgt1d_take_owners(fgt1d_summation *summation, fgt1d_scratch *scratch);

/* Sums one channel of every part. Returns the number of strays, if it marks them. */
int64_t fgt1d_sum_by_owners(const fgt1d_summation *summation, const double *strengths,
                            uint64_t *stray_bits);

/* Copies a range of a part's doubles, which starts with a block, from its owners. Returns to. */
const double *fgt1d_collect_owned(const fgt1d_summation *summation, int64_t part, fgt1d_range range,
                                  double *to);

#endif
