#include "runtime/affinity.h"

#include "runtime/binder.h"
#include "runtime/openmp.h"
#include "runtime/process.h"

void fgt1d_restore_cpu_mask(const fgt1d_cpu_mask *before) {
    fgt1d_cpu_mask now;
    if (fgt1d_read_cpu_mask(&now) && !same_cpus(before, &now)) fgt1d_set_cpu_mask(before);
}

#ifdef _OPENMP
fgt1d_places fgt1d_openmp_places(void) {
    omp_proc_bind_t policy = omp_get_proc_bind();
    return (fgt1d_places){policy == omp_proc_bind_false ? 0 : omp_get_num_places(),
                          policy == omp_proc_bind_spread, omp_get_place_num_procs,
                          omp_get_place_proc_ids};
}
#else
fgt1d_places fgt1d_openmp_places(void) { return fgt1d_find_binder().places; }
#endif

int fgt1d_openmp_max_threads(void) {
    fgt1d_cpu_mask before;
    bool known = fgt1d_read_cpu_mask(&before);
    int threads = omp_get_max_threads();
    (void)fgt1d_openmp_places(); /* LLVM sets the mask here or above, by version, and never again */
    if (known) fgt1d_restore_cpu_mask(&before);
    return threads;
}

int fgt1d_place_of(fgt1d_places places, int worker, int workers) {
    if (places.count == 0) return -1;
    return places.spread || workers > places.count ? worker * places.count / workers : worker;
}

bool fgt1d_read_place(fgt1d_places places, int place, fgt1d_cpu_mask *mask) {
    enum { MAX_PLACE_CPUS = 1024 }; /* glibc's CPU_SETSIZE */
    if (place < 0 || !fgt1d_enter_openmp()) return false;
    int count = places.count_cpus(place), cpus[MAX_PLACE_CPUS];
    bool fits = count > 0 && count <= MAX_PLACE_CPUS;
    if (fits) places.list_cpus(place, cpus);
    fgt1d_leave_openmp();
    *mask = (fgt1d_cpu_mask){0};
    for (int i = 0; fits && i < count; i++) add_cpu(mask, cpus[i]);
    return fits;
}
