/* What every rank learns about the others before a route is chosen. */
#ifndef FGT1D_RANKS_CENSUS_H
#define FGT1D_RANKS_CENSUS_H

#include "ranks/peers.h"
#include "ranks/span.h"
#include "transform/plan.h"

typedef struct fgt1d_census {
    int64_t n_sources, n_targets;
    fgt1d_span span;
    int vector_width; /* the largest */
    bool identical;   /* on every rank */
    bool ordered;     /* spans at most touch, and all lie within one period if there is one */
    /* By rank, and then the total. Targets count unless they are identical. */
    int64_t *points_before;
} fgt1d_census;

/* Shares the status of this rank's checks, and then refuses ranks whose settings differ.
 * The caller frees points_before, whatever the outcome. */
fgt1d_status fgt1d_take_census(fgt1d_census *census, fgt1d_peers *peers, fgt1d_status status,
                               const fgt1d_plan *settings, const fgt1d_holding *points);

#endif
