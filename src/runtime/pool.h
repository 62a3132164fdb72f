/* Workers of the library's own, for a team that OpenMP cannot safely run.
 *
 * libgomp keeps one pool for each thread that opens regions, and ends the workers that a smaller
 * team leaves out, with their threadprivate data, affinity and rounding. In a forked child it
 * hangs. So these are plain threads. Each calling thread has its own, which sleep between calls and
 * end with it. */
#ifndef FGT1D_RUNTIME_POOL_H
#define FGT1D_RUNTIME_POOL_H

#include "runtime/affinity.h"
#include "runtime/cancel.h"

enum { MAX_THREADS = 1024 }; /* in a team; OpenMP runtimes abort when they cannot start a thread */

typedef void fgt1d_worker_body(void *context, int worker, int workers);

/* Runs body on so many threads, or as many as can be started. The calling thread is worker 0. */
void fgt1d_pool_run(int threads, fgt1d_places places, fgt1d_worker_body *body, void *context,
                    fgt1d_cancellation *cancellation);

#endif
