/* What every rank learns about the others before a route is chosen. */
#ifndef FGT1D_RANKS_OVERVIEW_H
#define FGT1D_RANKS_OVERVIEW_H

#include "ranks/local_points.h"
#include "ranks/peers.h"
#include "transform/plan.h"

typedef struct fgt1d_overview {
    int64_t n_sources, n_targets;
    fgt1d_interval interval;
    bool identical; /* on every rank */
    bool ordered;   /* intervals at most touch, and all lie within one period if there is one */
    /* By rank, and then the total. Targets count unless they are identical. */
    int64_t *points_before;
} fgt1d_overview;

/* Shares the status of this rank's checks, and then refuses ranks whose settings differ.
 * The caller frees points_before, even on failure. The local plan is surveyed. */
fgt1d_status fgt1d_take_overview(fgt1d_overview *overview, fgt1d_peers *peers, fgt1d_status status,
                                 const fgt1d_plan *local);

#endif
