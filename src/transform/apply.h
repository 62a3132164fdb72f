/* Applying a prepared plan to a batch: check, scale, summarize, exchange, finish, unscale. */
#ifndef FGT1D_TRANSFORM_APPLY_H
#define FGT1D_TRANSFORM_APPLY_H

#include "transform/method.h"
#include "transform/strided.h"

/* The rest of the line, where others work on it. All make these calls alike, from the calling
 * thread. */
typedef struct fgt1d_neighbours fgt1d_neighbours;
struct fgt1d_neighbours {
    /* Returns the first failure of any, and replaces the number by the largest of all. */
    fgt1d_status (*agree)(fgt1d_neighbours *neighbours, fgt1d_status status, int64_t *number);
    /* Replaces one vector's summary that leaves the plan's stretch by the one that enters. */
    fgt1d_status (*exchange)(fgt1d_neighbours *neighbours, double complex *summary);
};

/* The counts and pointers of a batch. */
fgt1d_status fgt1d_check_batch(const fgt1d_plan *plan, fgt1d_batch batch);

/* For vectors whose counts and pointers are checked. Without neighbours, the stretch is the whole
 * line or the whole period. With them, neither the plan nor the batch may be empty. */
fgt1d_status fgt1d_apply_strided(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                 fgt1d_vectors strengths, fgt1d_vectors values,
                                 fgt1d_neighbours *neighbours);

static inline fgt1d_status fgt1d_apply(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                       fgt1d_batch batch, fgt1d_neighbours *neighbours) {
    return fgt1d_apply_strided(
        plan, runtime, contiguous_vectors(batch.strengths, batch.n_vectors, plan->sources.n),
        contiguous_vectors(batch.values, batch.n_vectors, plan->targets.n), neighbours);
}

#endif
