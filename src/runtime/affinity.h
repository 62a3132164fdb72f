/* Threads' CPU masks where OpenMP has a say in them. Only Linux has such masks. */
#ifndef FGT1D_RUNTIME_AFFINITY_H
#define FGT1D_RUNTIME_AFFINITY_H

#include "base/system.h"

/* Sets the calling thread's mask, if it has changed. */
void fgt1d_restore_cpu_mask(const fgt1d_cpu_mask *before);

/* omp_get_max_threads(), leaving the calling thread's mask as it is. LLVM's runtime replaces a
 * thread's mask the first time that the thread asks it anything of the kind, so this comes first.
 */
int fgt1d_openmp_max_threads(void);

/* What OMP_PLACES and OMP_PROC_BIND ask for, and the runtime's functions that describe a place. */
typedef struct fgt1d_places {
    int count; /* 0 if OpenMP does not bind threads */
    bool spread;
    int (*count_cpus)(int place);
    void (*list_cpus)(int place, int *cpus);
} fgt1d_places;

/* In a build without OpenMP, those of a runtime that has bound the calling thread. */
fgt1d_places fgt1d_openmp_places(void);

/* Where OpenMP would put a worker of a team led from the first place; -1 for anywhere. */
int fgt1d_place_of(fgt1d_places places, int worker, int workers);

bool fgt1d_read_place(fgt1d_places places, int place, fgt1d_cpu_mask *mask);

#endif
