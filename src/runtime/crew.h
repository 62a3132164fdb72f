/* The threads that wake for each loop of a call: OpenMP's, or those of pool.h. */
#ifndef FGT1D_RUNTIME_CREW_H
#define FGT1D_RUNTIME_CREW_H

#include "runtime/pool.h"

typedef struct fgt1d_crew {
    int threads; /* those beyond the team's size get no task */
    bool uses_openmp;
    fgt1d_places places;                     /* for the pool */
    const struct fgt1d_placement *placement; /* NULL when threads are not pinned */
} fgt1d_crew;

/* Runs the body on each thread of the crew, as fgt1d_pool_run does. Threads that OpenMP starts for
 * it outlive the call, so they inherit caller_state. Ends in the default floating-point state. */
void fgt1d_crew_run(const fgt1d_crew *crew, fgt1d_worker_body *body, void *context,
                    const fgt1d_float_state *caller_state, fgt1d_cancellation *cancellation);

#endif
