/* Sums over the tree at one target, each accurate relative to itself. */
#ifndef FGT1D_STATS_WALK_H
#define FGT1D_STATS_WALK_H

#include "stats/tree.h"

/* The target is anchor + offset, unrounded, as a mirror image needs. */
typedef struct fgt1d_query {
    double anchor, offset, bandwidth;
    /* The row to leave out, if any weight is removed. */
    double row_x, row_weight, removed;
} fgt1d_query;

/* exp(-36) is the spacing of doubles near 1. */
#define LOG_SUM_MARGIN 36.0

/* log sum w exp(-(x - target)^2 / 2 h^2), without terms below exp(-LOG_SUM_MARGIN) of it. */
double fgt1d_walk_log_sum(const fgt1d_tree *tree, const fgt1d_query *query);

#endif
