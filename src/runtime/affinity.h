/* Threads' CPU masks where OpenMP has a say in them. Only Linux has such masks. */
#ifndef FGT1D_RUNTIME_AFFINITY_H
#define FGT1D_RUNTIME_AFFINITY_H

#include <stdbool.h>

/* omp_get_max_threads(), leaving the calling thread's mask as it is. LLVM's runtime replaces a
 * thread's mask the first time that the thread asks it anything of the kind, so this comes first.
 */
int fgt1d_openmp_max_threads(void);

/* What OMP_PLACES and OMP_PROC_BIND ask for. */
typedef struct fgt1d_places {
    int count; /* 0 if OpenMP does not bind threads */
    bool spread;
} fgt1d_places;

fgt1d_places fgt1d_openmp_places(void);

/* Where OpenMP would put a worker of a team led from the first place; -1 for anywhere. */
int fgt1d_place_of(fgt1d_places places, int worker, int workers);

/* Binds the calling thread, which would otherwise keep the one place of the thread that made it. */
void fgt1d_move_to_place(int place);

#endif
