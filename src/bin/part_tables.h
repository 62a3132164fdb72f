/* The tables in which a summation sums its parts. Each owner of a part has a table of its own, for
 * every so many blocks of the part's rows. */
#ifndef FGT1D_BIN_PART_TABLES_H
#define FGT1D_BIN_PART_TABLES_H

#include "bin/summation.h"

enum {
    MOST_OWNERS = 64,
    OWNED_BLOCK = 16 /* doubles: the longest row, and two cache lines */
};

/* For a summation that has its parts, owners, pass and wave. */
void fgt1d_take_part_tables(fgt1d_summation *summation, fgt1d_scratch *scratch);

/* For a part's place in its wave, and a channel's in its pass. */
fgt1d_moment_table fgt1d_part_table(const fgt1d_summation *summation, int64_t slot, int64_t channel,
                                    int64_t owner);

static inline void clear_table(fgt1d_moment_table table) {
    memset(table.recent, 0, (size_t)table.length * sizeof *table.recent);
}

/* For a table with counters, whose rows have had at most so many additions. */
void fgt1d_start_counting(fgt1d_moment_table table, int terms, uint32_t additions);

/* After the last addition. It leaves the moments in recent. */
void fgt1d_close_table(fgt1d_moment_table table, int terms);

#endif
