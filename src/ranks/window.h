/* The moments route for many cells. All ranks bin into one window, and add up their tables.
 *
 * The tails, which are the points beyond its core, make a smaller transform over the same ranks.
 * The core ends two reaches of the kernel inside the window, and targets change from the cells'
 * values to the tails' half way, so that either has every source that matters. */
#ifndef FGT1D_RANKS_WINDOW_H
#define FGT1D_RANKS_WINDOW_H

#include "base/selection.h"
#include "bin/translate.h"
#include "ranks/overview.h"

enum {
    FAR_REACH = 14
}; /* in units of sqrt(delta); every kernel is below 1e-16 of its peak there */

typedef struct fgt1d_tails {
    int64_t n, *indices; /* among this rank's points */
    double *x;
} fgt1d_tails;

typedef struct fgt1d_shared_window {
    fgt1d_peers *peers;
    const fgt1d_plan *local;
    fgt1d_binning_budget budget;
    fgt1d_cells cells; /* none if there is no window */
    fgt1d_translation *translation;
    bool has_tails;              /* on any rank */
    fgt1d_tails tails[2];        /* of the sources and of distinct targets */
    fgt1d_selection outer;       /* of the tails' targets, those that take the tails' values */
    fgt1d_ranks_plan *tail_plan; /* only if it is kept */
} fgt1d_shared_window;

static inline const fgt1d_tails *tail_targets(const fgt1d_shared_window *shared) {
    return &shared->tails[!shared->local->identical];
}

/* These two are collective. It makes none unless few enough cells hold most points of every rank,
 * and must be destroyed even on failure. */
fgt1d_status fgt1d_shared_window_create(fgt1d_shared_window *shared, fgt1d_peers *peers,
                                        const fgt1d_runtime *runtime, const fgt1d_plan *local,
                                        const fgt1d_overview *overview, int64_t most_cells,
                                        bool kept);

/* To one vector. It writes no value if it fails. */
fgt1d_status fgt1d_shared_window_apply(const fgt1d_shared_window *shared,
                                       const fgt1d_runtime *runtime, const double *strengths,
                                       double *values);

/* The tails' calls have peers of their own. This takes over their status, and a plan's bytes. */
fgt1d_status fgt1d_account_for_tails(const fgt1d_shared_window *shared, fgt1d_status status);

/* Safe on a zeroed struct, which it leaves. */
void fgt1d_shared_window_destroy(fgt1d_shared_window *shared);

#endif
