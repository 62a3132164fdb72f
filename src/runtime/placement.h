/* Which core each thread of a team runs on. */
#ifndef FGT1D_RUNTIME_PLACEMENT_H
#define FGT1D_RUNTIME_PLACEMENT_H

#include <fgt1d/fgt1d.h>

#include <stdbool.h>

typedef struct fgt1d_placement fgt1d_placement;

/* Places threads inside the calling thread's mask. Pinning is only a hint, so NULL, for "do not
 * pin", is also the answer to any failure. The functions below take NULL. */
fgt1d_placement *fgt1d_placement_create(int threads, fgt1d_pinning pinning);
void fgt1d_placement_destroy(fgt1d_placement *placement);

/* Pins the calling thread. If that returns true, the same thread must unpin. */
bool fgt1d_placement_pin(fgt1d_placement *placement, int worker);
void fgt1d_placement_unpin(fgt1d_placement *placement, int worker);

/* Whether a worker's place includes the CPU with this operating-system number. */
bool fgt1d_placement_includes(const fgt1d_placement *placement, int worker, unsigned cpu);

/* Fills in the hwloc version and the counts of hardware. */
void fgt1d_describe_hardware(fgt1d_system_info *info);

#endif
