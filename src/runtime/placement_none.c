/* Placement in a build without hwloc: threads run where the operating system puts them. */
#include "runtime/placement.h"

const fgt1d_placement *fgt1d_place_team(int threads, fgt1d_pinning pinning) {
    (void)threads, (void)pinning;
    return NULL;
}

fgt1d_cpu_mask fgt1d_worker_place(const fgt1d_placement *placement, int worker) {
    (void)placement, (void)worker;
    return (fgt1d_cpu_mask){0};
}

void fgt1d_describe_hardware(fgt1d_system_info *info) { info->hwloc_version = NULL; }
