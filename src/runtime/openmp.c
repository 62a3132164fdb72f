#include "runtime/openmp.h"

#include "runtime/binder.h"

#include <stdlib.h>
#include <unistd.h>

#if defined(_OPENMP)
const char *fgt1d_instead_of_openmp(void) { return NULL; }

#elif defined(FGT1D_OWN_THREADS)
const char *fgt1d_instead_of_openmp(void) { return "calls run on the library's own threads"; }

/* OpenMP's variables still count, since batch systems and joblib limit threads by them. Of a list,
 * the first number is that of the outermost level. */
static int count_from(const char *variable, int otherwise) {
    const char *text = getenv(variable);
    long count = text ? strtol(text, NULL, 10) : 0;
    return count > 0 && count < INT_MAX ? (int)count : otherwise;
}

static int allowed_cpus(void) {
    int before_binding = fgt1d_find_binder().cpus;
    if (before_binding > 0) return before_binding;
    fgt1d_cpu_mask mask;
    long count = fgt1d_read_cpu_mask(&mask) ? 0 : sysconf(_SC_NPROCESSORS_ONLN);
    for (int i = 0; i < MAX_CPUS / CPUS_PER_WORD; i++) count += __builtin_popcountl(mask.words[i]);
    return count > 0 ? (int)count : 1;
}

int omp_get_max_threads(void) { return count_from("OMP_NUM_THREADS", allowed_cpus()); }
int omp_get_thread_limit(void) { return count_from("OMP_THREAD_LIMIT", INT_MAX); }

#else
const char *fgt1d_instead_of_openmp(void) { return "calls run on one thread"; }
int omp_get_max_threads(void) { return 1; }
int omp_get_thread_limit(void) { return 1; }
#endif
