#include "runtime/affinity.h"

#include "runtime/process.h"

#include <omp.h>

int fgt1d_place_of(fgt1d_places places, int worker, int workers) {
    if (places.count == 0) return -1;
    return places.spread || workers > places.count ? worker * places.count / workers : worker;
}

#ifdef __linux__
#include <sched.h>

enum { MAX_CPUS = 8192 }; /* the largest CONFIG_NR_CPUS on x86-64 */

typedef struct {
    cpu_set_t sets[MAX_CPUS / CPU_SETSIZE];
} cpu_mask;

static bool read_mask(cpu_mask *mask) {
    *mask = (cpu_mask){0};
    return sched_getaffinity(0, sizeof *mask, mask->sets) == 0;
}

int fgt1d_openmp_max_threads(void) {
    cpu_mask before, after;
    bool known = read_mask(&before);
    int threads = omp_get_max_threads();
    /* LLVM sets the mask here or above, by version, and never again: __kmp_assign_root_init_mask.
     */
    if (omp_get_proc_bind() != omp_proc_bind_false) (void)omp_get_num_places();
    if (known && read_mask(&after) && !CPU_EQUAL_S(sizeof before, before.sets, after.sets))
        (void)sched_setaffinity(0, sizeof before, before.sets);
    return threads;
}

fgt1d_places fgt1d_openmp_places(void) {
    omp_proc_bind_t policy = omp_get_proc_bind();
    return (fgt1d_places){policy == omp_proc_bind_false ? 0 : omp_get_num_places(),
                          policy == omp_proc_bind_spread};
}

void fgt1d_move_to_place(int place) {
    if (place < 0 || !fgt1d_begin_openmp_queries()) return;
    int count = omp_get_place_num_procs(place), cpus[CPU_SETSIZE];
    bool fits = count > 0 && count <= CPU_SETSIZE;
    if (fits) omp_get_place_proc_ids(place, cpus);
    fgt1d_end_openmp_queries();
    if (!fits) return;
    cpu_mask mask = {0};
    for (int i = 0; i < count; i++) CPU_SET_S((size_t)cpus[i], sizeof mask, mask.sets);
    (void)sched_setaffinity(0, sizeof mask, mask.sets);
}

#else
int fgt1d_openmp_max_threads(void) { return omp_get_max_threads(); }
fgt1d_places fgt1d_openmp_places(void) { return (fgt1d_places){0, false}; }
void fgt1d_move_to_place(int place) { (void)place; }
#endif
