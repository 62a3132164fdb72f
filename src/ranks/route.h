/* A plan over ranks: the choice of a route, and what that route keeps. */
#ifndef FGT1D_RANKS_ROUTE_H
#define FGT1D_RANKS_ROUTE_H

#include "ranks/moments.h"
#include "ranks/redistribute.h"

/* Start from zeros and the peers. It must not move. */
struct fgt1d_ranks_plan {
    fgt1d_peers peers;
    fgt1d_plan
        local; /* this rank's arguments: checked and surveyed, and prepared only if it is alone */
    fgt1d_overview overview;
    fgt1d_route route;
    fgt1d_moments_route moments;
    fgt1d_redistribution moved;
    fgt1d_stretch stretch;      /* for every route but the moments */
    fgt1d_workspace *workspace; /* for the applications of a plan that is kept */
};

/* The size of one application on this rank, by whichever route the overview allows. */
int64_t fgt1d_route_work(const fgt1d_ranks_plan *plan);

/* Collective, after the overview. With once, it applies that vector, and may borrow the points. */
fgt1d_status fgt1d_route_choose(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                                const fgt1d_batch *once);

/* In place of the overview and that choice: the only rank makes the serial call. */
fgt1d_status fgt1d_route_alone(fgt1d_ranks_plan *plan, fgt1d_runtime *runtime,
                               const fgt1d_batch *once);

/* Collective. The batch's counts and pointers are checked, and it is not empty. */
fgt1d_status fgt1d_route_apply(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                               fgt1d_batch batch);

void fgt1d_route_release(fgt1d_ranks_plan *plan);

#endif
