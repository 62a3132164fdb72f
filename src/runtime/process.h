/* Queries of OpenMP in a process that may be exiting. */
#ifndef FGT1D_RUNTIME_PROCESS_H
#define FGT1D_RUNTIME_PROCESS_H

#include <stdbool.h>

/* LLVM's runtime shuts down at exit, and aborts if another thread then asks it anything. So queries
 * go between these two, and none is made if the first returns false. */
bool fgt1d_begin_openmp_queries(void);
void fgt1d_end_openmp_queries(void);

#endif
