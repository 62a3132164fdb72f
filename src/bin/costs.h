/* Rough times in nanoseconds on one core, from AVX2. Only their ratios matter, and
 * results/auto.md shows how well they choose. */
#ifndef FGT1D_BIN_COSTS_H
#define FGT1D_BIN_COSTS_H

#include <stdbool.h>

static const double COST_TO_SORT = 16, COST_TO_PERMUTE = 4.5;
static const double COST_OF_NARROW_SWEEP = 4, COST_OF_WIDE_SWEEP = 22;
static const double COST_OF_NODE = 30;   /* a proxy or a stray, in the compensated sweep */
static const double COST_OF_WAITING = 3; /* for a source that follows another into the same cell */
static const double COST_OF_SET_UP = 6000;

/* Adding one source to a table of so many doubles, or evaluating one target from it. */
static inline double cost_of_visit(int terms, double table_length, bool paged) {
    double kibibytes = table_length / 128;
    double miss = kibibytes < 40 ? 0 : kibibytes < 400 ? 0.8 : kibibytes < 12000 ? 1.8 : 6;
    return 1 + 0.11 * terms + miss + (paged ? 1.8 : 0);
}

#endif
