/* Which core each thread of a team should run on. */
#ifndef FGT1D_RUNTIME_PLACEMENT_H
#define FGT1D_RUNTIME_PLACEMENT_H

#include "base/system.h"

#include <fgt1d/fgt1d.h>

typedef struct fgt1d_placement fgt1d_placement;

/* Places up to MAX_THREADS threads inside the calling thread's mask. The result lasts until that
 * thread's next placement. Pinning is only a hint, so NULL, for "do not pin", is also the answer to
 * any failure. Only loading the topology allocates. */
const fgt1d_placement *fgt1d_place_team(int threads, fgt1d_pinning pinning);

/* The allowed hardware threads of a worker's core. */
fgt1d_cpu_mask fgt1d_worker_place(const fgt1d_placement *placement, int worker);

/* Fills in the hwloc version and the counts of hardware. */
void fgt1d_describe_hardware(fgt1d_system_info *info);

#endif
