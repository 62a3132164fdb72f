#ifndef FGT1D_RUNTIME_FORK_H
#define FGT1D_RUNTIME_FORK_H

#include <stdbool.h>

/* True in a process forked from one that may have had OpenMP threads. The child inherits the pool
 * but not its threads, and libgomp would wait for them for ever. */
bool fgt1d_fork_broke_openmp(void);

#endif
