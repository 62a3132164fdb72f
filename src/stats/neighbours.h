/* A few thin places should not cost a sort of the whole sample. */
#ifndef FGT1D_STATS_NEIGHBOURS_H
#define FGT1D_STATS_NEIGHBOURS_H

#include "stats/tree.h"

/* A value is pending, and holds a NaN, until a way is found that guarantees its accuracy. */
static inline void mark_pending(double *values, int64_t n) {
    for (int64_t i = 0; i < n; i++) values[i] = NAN;
}

/* The targets of pending values, and the walks that will give them. */
typedef struct fgt1d_pending {
    fgt1d_points targets;
    const double *values;
    int64_t count;
    double bandwidth, margin; /* terms below exp(-margin) of a sum may be dropped */
    bool leave_one_out;
} fgt1d_pending;

/* A walk costs as much as a few dozen points of a transform or a sort. */
static inline bool are_few(int64_t walks, int64_t points) { return 32 * walks <= points; }

/* A tree of at least the rows that those walks would not drop. It must be destroyed even on
 * failure. */
fgt1d_status fgt1d_tree_for_pending(fgt1d_tree *tree, const fgt1d_stats_call *call,
                                    const fgt1d_sample *sample, const fgt1d_pending *pending);

#endif
