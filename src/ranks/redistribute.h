/* The route for any points: they move into ordered intervals of equal shares, which are blocks. */
#ifndef FGT1D_RANKS_REDISTRIBUTE_H
#define FGT1D_RANKS_REDISTRIBUTE_H

#include "ranks/block.h"
#include "ranks/shuffle.h"

typedef struct fgt1d_redistribution {
    bool identical; /* then there is only the first shuffle */
    fgt1d_shuffle sources, targets;
    double *held; /* the sources and then the targets that this rank owns */
} fgt1d_redistribution;

/* These two are collective. The points are folded if there is a period. The block may borrow from
 * the redistribution, but never from the caller. */
fgt1d_status fgt1d_redistribute(fgt1d_redistribution *moved, fgt1d_block *block, fgt1d_peers *peers,
                                const fgt1d_runtime *runtime, const fgt1d_plan *settings,
                                const fgt1d_census *census, const fgt1d_holding *points,
                                bool borrow);
fgt1d_status fgt1d_redistributed_apply(const fgt1d_redistribution *moved, fgt1d_block *block,
                                       const fgt1d_runtime *runtime, fgt1d_batch batch);

/* Takes it at any stage, from zeros on. */
void fgt1d_redistribution_destroy(fgt1d_redistribution *moved);

#endif
