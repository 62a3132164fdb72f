/* <omp.h>, or in a build without OpenMP the answers of a runtime that is never in a region. Such a
 * build has one thread or, with FGT1D_OWN_THREADS, those of pool.h. */
#ifndef FGT1D_RUNTIME_OPENMP_H
#define FGT1D_RUNTIME_OPENMP_H

/* What takes OpenMP's place, in words for users; NULL in a build with OpenMP. */
const char *fgt1d_instead_of_openmp(void);

#ifdef _OPENMP
#include <omp.h>

#else
/* Prefixed, since the process may have a real runtime too. */
#define omp_get_max_threads fgt1d_own_max_threads
#define omp_get_thread_limit fgt1d_own_thread_limit
int omp_get_max_threads(void);
int omp_get_thread_limit(void);

static inline int omp_get_thread_num(void) { return 0; }
static inline int omp_get_num_threads(void) { return 1; }
static inline int omp_get_dynamic(void) { return 0; }
static inline int omp_get_level(void) { return 0; }
static inline int omp_get_active_level(void) { return 0; }
static inline int omp_get_max_active_levels(void) { return 1; }
#endif

#endif
