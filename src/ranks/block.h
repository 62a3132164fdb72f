/* One rank's points under an ordinary plan, whose border leads to the other ranks. A sweep needs
 * the ranks' spans to be ordered; the Fourier series and the direct sum do not. */
#ifndef FGT1D_RANKS_BLOCK_H
#define FGT1D_RANKS_BLOCK_H

#include "ranks/peers.h"
#include "ranks/span.h"
#include "transform/plan.h"

typedef struct fgt1d_neighbour {
    fgt1d_span span;
    int64_t n_sources, terms; /* terms is 0 unless it bins */
} fgt1d_neighbour;

/* It must not move. */
typedef struct fgt1d_block {
    fgt1d_border border; /* first, so that its functions can find the block */
    fgt1d_peers *peers;
    int64_t n_sources, n_targets;
    /* The methods need a source and a target. Where either is missing, the plan has one here. */
    double stand_in;
    fgt1d_plan plan;
    fgt1d_neighbour *all; /* by rank */
    double *messages;     /* by rank, while the block is applied */
    bool must_scale;      /* some rank has met extreme strengths */
} fgt1d_block;

/* These two are collective. The batch's counts and pointers are checked, and it is not empty. */
fgt1d_status fgt1d_block_create(fgt1d_block *block, fgt1d_peers *peers,
                                const fgt1d_runtime *runtime, const fgt1d_plan *settings,
                                fgt1d_holding points, bool borrow);
fgt1d_status fgt1d_block_apply(fgt1d_block *block, const fgt1d_runtime *runtime, fgt1d_batch batch);

/* Takes it at any stage, from zeros on. */
void fgt1d_block_destroy(fgt1d_block *block);

/* The doubles that a rank sends for each vector, at most. */
int fgt1d_message_length(const fgt1d_plan *plan);

/* The border's functions. */
bool fgt1d_all_are_ready(fgt1d_border *border);
void fgt1d_trade_states(fgt1d_border *border, const fgt1d_sweep *sweep, fgt1d_ends *ends);
void fgt1d_add_up(fgt1d_border *border, double *terms, int n);

/* As fgt1d_apply_direct, with the sources of all ranks. */
bool fgt1d_apply_direct_to_all(fgt1d_block *block, const fgt1d_runtime *runtime, fgt1d_batch batch);

#endif
