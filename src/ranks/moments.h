/* The route for sources that fill few cells. Each rank accumulates its own, all come to hold the
 * sum, and each evaluates that at its targets. */
#ifndef FGT1D_RANKS_MOMENTS_H
#define FGT1D_RANKS_MOMENTS_H

#include "ranks/window.h"
#include "transform/accumulator.h"
#include "transform/apply.h"

typedef struct fgt1d_moments_route {
    fgt1d_peers *peers;
    bool may_share_window;
    fgt1d_shared_window window; /* in place of accumulators, if it has cells */
    fgt1d_accumulator blank;
    int64_t most_cells;      /* beyond this, redistributing costs less */
    const fgt1d_plan *local; /* its points are folded if there is a period */
    /* With a period, the sources near either end are repeated beyond the other. */
    double period, *images;
    int64_t *imaged, n_images; /* the source of each */
} fgt1d_moments_route;

/* Whether the settings allow this route, which is the same on all ranks. It allocates nothing. */
bool fgt1d_moments_route_begin(fgt1d_moments_route *moments, fgt1d_peers *peers,
                               const fgt1d_plan *local, const fgt1d_overview *overview);

/* The rest is collective. Finds out whether the cells are few enough, and if so applies the single
 * vector of once, unless that is NULL. */
fgt1d_status fgt1d_moments_route_try(fgt1d_moments_route *moments, const fgt1d_runtime *runtime,
                                     const fgt1d_overview *overview, const fgt1d_batch *once,
                                     bool *fits);

/* After a try without a vector has shown that they fit. */
fgt1d_status fgt1d_moments_route_apply(const fgt1d_moments_route *moments,
                                       const fgt1d_runtime *runtime, fgt1d_batch batch);

void fgt1d_moments_route_destroy(fgt1d_moments_route *moments);

/* Shares the status, and adds to each rank's accumulator those of all others. They do not fit if
 * one of them is full, or would have more than most_cells. */
fgt1d_status fgt1d_merge_over_ranks(fgt1d_accumulator *accumulator, fgt1d_peers *peers,
                                    fgt1d_status status, int64_t most_cells, bool *fits);

#endif
