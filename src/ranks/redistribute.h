/* The route for any points: they move into ordered intervals of equal shares, which are stretches.
 */
#ifndef FGT1D_RANKS_REDISTRIBUTE_H
#define FGT1D_RANKS_REDISTRIBUTE_H

#include "ranks/shuffle.h"
#include "ranks/stretch.h"

typedef struct fgt1d_redistribution {
    bool identical; /* then there is only the first shuffle */
    fgt1d_shuffle sources, targets;
    double *held; /* the sources and then the targets that this rank owns */
} fgt1d_redistribution;

/* These two are collective. The points are folded if there is a period. The stretch may borrow from
 * the redistribution, but never from the caller. */
fgt1d_status fgt1d_redistribute(fgt1d_redistribution *moved, fgt1d_stretch *stretch,
                                fgt1d_peers *peers, const fgt1d_runtime *runtime,
                                const fgt1d_plan *local, const fgt1d_overview *overview, bool kept);
fgt1d_status fgt1d_redistributed_apply(const fgt1d_redistribution *moved, fgt1d_stretch *stretch,
                                       const fgt1d_runtime *runtime, fgt1d_batch batch);

/* Safe on a partly built struct. */
void fgt1d_redistribution_destroy(fgt1d_redistribution *moved);

#endif
