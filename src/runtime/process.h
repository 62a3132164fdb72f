/* What the library must know of the process that it runs in, and ask of it. */
#ifndef FGT1D_RUNTIME_PROCESS_H
#define FGT1D_RUNTIME_PROCESS_H

#include <stdbool.h>

/* LLVM's runtime shuts down at exit, and aborts if another thread then asks it anything. So queries
 * go between these two, and none is made if the first returns false. */
bool fgt1d_begin_openmp_queries(void);
void fgt1d_end_openmp_queries(void);

/* The number of threads in the process if this is its main thread; otherwise, or if unknown, 0. */
int fgt1d_threads_seen_from_main(void);

/* Idle workers outlive a call, so dlclose must not unmap this code or OpenMP's. The shared library
 * is linked that way; this serves a plugin that contains the static one. */
void fgt1d_stay_loaded(void);

#endif
