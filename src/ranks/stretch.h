/* One rank's points under an ordinary plan, with the other ranks as its neighbours. States need the
 * ranks' intervals to be ordered; the Fourier series and the direct sum do not. */
#ifndef FGT1D_RANKS_STRETCH_H
#define FGT1D_RANKS_STRETCH_H

#include "ranks/local_points.h"
#include "ranks/peers.h"
#include "transform/apply.h"

typedef struct fgt1d_stretch_outline {
    fgt1d_interval interval;
    int64_t n_sources;
} fgt1d_stretch_outline;

/* It must not move. */
typedef struct fgt1d_stretch {
    fgt1d_neighbours neighbours; /* first, so that its functions can find the rest */
    fgt1d_peers *peers;
    int64_t n_sources, n_targets;
    /* The methods need a source and a target. Where either is missing, the plan has one here. */
    double stand_in;
    fgt1d_plan plan;
    fgt1d_stretch_outline *all; /* by rank */
    double complex *summaries;  /* by rank, of one vector */
} fgt1d_stretch;

/* These two are collective. The local plan is surveyed, and holds nothing. The batch's counts and
 * pointers are checked, and it is not empty. */
fgt1d_status fgt1d_stretch_create(fgt1d_stretch *stretch, fgt1d_peers *peers,
                                  const fgt1d_runtime *runtime, const fgt1d_plan *local, bool kept);
fgt1d_status fgt1d_stretch_apply(fgt1d_stretch *stretch, const fgt1d_runtime *runtime,
                                 fgt1d_batch batch);

/* Safe on a partly built struct. */
void fgt1d_stretch_destroy(fgt1d_stretch *stretch);

/* The neighbours' exchange. */
fgt1d_status fgt1d_exchange_summaries(fgt1d_neighbours *neighbours, double complex *summary);

/* The direct method with the sources of all ranks, for the plan within a stretch. */
extern const fgt1d_method_steps fgt1d_direct_over_ranks_steps;

#endif
