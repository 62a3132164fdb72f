#include "runtime/affinity.h"

#include "base/system.h"
#include "runtime/openmp.h"
#include "runtime/process.h"

#include <string.h>

int fgt1d_place_of(fgt1d_places places, int worker, int workers) {
    if (places.count == 0) return -1;
    return places.spread || workers > places.count ? worker * places.count / workers : worker;
}

int fgt1d_openmp_max_threads(void) {
    fgt1d_cpu_mask before, after;
    bool known = fgt1d_read_cpu_mask(&before);
    int threads = omp_get_max_threads();
    /* LLVM sets the mask here or above, by version, and never again: __kmp_assign_root_init_mask.
     */
    if (omp_get_proc_bind() != omp_proc_bind_false) (void)omp_get_num_places();
    if (known && fgt1d_read_cpu_mask(&after) && memcmp(&before, &after, sizeof before) != 0)
        fgt1d_set_cpu_mask(&before);
    return threads;
}

fgt1d_places fgt1d_openmp_places(void) {
    omp_proc_bind_t policy = omp_get_proc_bind();
    return (fgt1d_places){policy == omp_proc_bind_false ? 0 : omp_get_num_places(),
                          policy == omp_proc_bind_spread};
}

void fgt1d_move_to_place(int place) {
    enum { MAX_PLACE_CPUS = 1024 }; /* glibc's CPU_SETSIZE */
    if (place < 0 || !fgt1d_begin_openmp_queries()) return;
    int count = omp_get_place_num_procs(place), cpus[MAX_PLACE_CPUS];
    bool fits = count > 0 && count <= MAX_PLACE_CPUS;
    if (fits) omp_get_place_proc_ids(place, cpus);
    fgt1d_end_openmp_queries();
    if (!fits) return;
    fgt1d_cpu_mask mask = {0};
    for (int i = 0; i < count; i++)
        if (cpus[i] >= 0 && cpus[i] < MAX_CPUS)
            mask.words[cpus[i] / CPUS_PER_WORD] |= 1UL << cpus[i] % CPUS_PER_WORD;
    fgt1d_set_cpu_mask(&mask);
}
