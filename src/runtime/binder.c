#include "runtime/binder.h"

#include <stdlib.h>

typedef int query(void);

static int ask(void *library, const char *name) {
    query *function = (query *)fgt1d_library_function(library, name);
    return function ? function() : 0;
}

static fgt1d_binder read_binder(void *library) {
    enum { PROC_BIND_SPREAD = 4 }; /* in OpenMP's omp_proc_bind_t */
    /* LLVM's runtime can go by libgomp's name. A question would start it, and a second copy of it
     * aborts when it starts. */
    if (fgt1d_library_function(library, "__kmpc_fork_call")) return (fgt1d_binder){0};
    fgt1d_places places = {
        ask(library, "omp_get_num_places"), ask(library, "omp_get_proc_bind") == PROC_BIND_SPREAD,
        (int (*)(int))fgt1d_library_function(library, "omp_get_place_num_procs"),
        (void (*)(int, int *))fgt1d_library_function(library, "omp_get_place_proc_ids")};
    if (!places.count_cpus || !places.list_cpus) return (fgt1d_binder){0};
    return (fgt1d_binder){ask(library, "omp_get_num_procs"), places};
}

/* Wheels bring their own copies, such as libgomp-a34b3233.so.1. Only the first to be loaded has
 * seen all the CPUs. */
static fgt1d_binder search(const fgt1d_cpu_mask *mask) {
    void *library;
    for (int copy = 0; (library = fgt1d_loaded_library("libgomp", copy)); copy++) {
        fgt1d_binder binder = read_binder(library);
        fgt1d_cpu_mask first;
        if (binder.places.count > 0 && fgt1d_read_place(binder.places, 0, &first) &&
            same_cpus(&first, mask))
            return binder;
    }
    return (fgt1d_binder){0};
}

fgt1d_binder fgt1d_find_binder(void) {
    /* A search takes the loader's locks, so it is repeated only when the mask has changed. */
    static _Thread_local fgt1d_cpu_mask searched_for;
    static _Thread_local fgt1d_binder found;
    fgt1d_cpu_mask mask;
    bool asked_to_bind =
        getenv("OMP_PROC_BIND") || getenv("OMP_PLACES") || getenv("GOMP_CPU_AFFINITY");
    if (!asked_to_bind || !fgt1d_read_cpu_mask(&mask)) return (fgt1d_binder){0};
    if (!same_cpus(&mask, &searched_for)) found = search(&mask);
    searched_for = mask;
    return found;
}
