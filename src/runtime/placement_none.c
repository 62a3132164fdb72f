/* Placement in a build without hwloc: threads run where the operating system puts them. */
#include "runtime/placement.h"

fgt1d_placement *fgt1d_placement_create(int threads, fgt1d_pinning pinning) {
    (void)threads, (void)pinning;
    return NULL;
}

void fgt1d_placement_destroy(fgt1d_placement *placement) { (void)placement; }

bool fgt1d_placement_pin(fgt1d_placement *placement, int worker) {
    (void)placement, (void)worker;
    return false;
}

void fgt1d_placement_unpin(fgt1d_placement *placement, int worker) {
    (void)placement, (void)worker;
}

bool fgt1d_placement_includes(const fgt1d_placement *placement, int worker, unsigned cpu) {
    (void)placement, (void)worker, (void)cpu;
    return false;
}

void fgt1d_describe_hardware(fgt1d_system_info *info) { info->hwloc_version = NULL; }
