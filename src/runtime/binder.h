/* Another package's OpenMP runtime, as a build without OpenMP meets it.
 *
 * Under OMP_PROC_BIND, merely loading libgomp binds the thread to the first place. Its mask then
 * looks like one from taskset, and only libgomp knows which CPUs the process was given. */
#ifndef FGT1D_RUNTIME_BINDER_H
#define FGT1D_RUNTIME_BINDER_H

#include "runtime/affinity.h"

typedef struct fgt1d_binder {
    int cpus; /* that the process had before */
    fgt1d_places places;
} fgt1d_binder;

/* All zeros, unless the calling thread is bound to a loaded libgomp's first place. It loads no
 * library and starts no thread. */
fgt1d_binder fgt1d_find_binder(void);

#endif
