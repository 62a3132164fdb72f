/* Holding threads in their places, from a call's first parallel loop to its end. */
#ifndef FGT1D_RUNTIME_PINNING_H
#define FGT1D_RUNTIME_PINNING_H

#include "runtime/crew.h"

/* Pins the calling thread, unless placement is NULL or the thread has been here in this call. */
void fgt1d_pin_once(const struct fgt1d_placement *placement, int worker);

/* Gives each thread of the calling thread's crew its own mask back. */
void fgt1d_unpin_crew(const fgt1d_crew *crew, const fgt1d_float_state *caller_state);

#endif
