#include "runtime/placement.h"

#include "base/memory.h"

#include <hwloc.h>
#include <pthread.h>

typedef struct {
    hwloc_bitmap_t place;  /* the allowed hardware threads of one core */
    hwloc_bitmap_t before; /* the thread's own mask, while it is pinned */
} seat;

struct fgt1d_placement {
    int threads;
    seat seats[];
};

/* Read-only once loaded, which is what lets threads share it. */
static hwloc_topology_t topology;
static pthread_once_t topology_once = PTHREAD_ONCE_INIT;

static void load_topology(void) {
    /* hwloc clips masks to the topology, so only a whole one can restore any mask exactly. */
    unsigned long flags = HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED;
#if HWLOC_API_VERSION >= 0x20500
    flags |= HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING;
#endif
    hwloc_topology_t loaded;
    if (hwloc_topology_init(&loaded) != 0) return;
    if (hwloc_topology_set_flags(loaded, flags) == 0 && hwloc_topology_load(loaded) == 0)
        topology = loaded;
    else
        hwloc_topology_destroy(loaded);
}

__attribute__((destructor)) static void unload_topology(void) {
    if (topology) hwloc_topology_destroy(topology);
    topology = NULL;
}

/* The calling thread's mask, or NULL. */
static hwloc_bitmap_t allowed_cpus(void) {
    if (pthread_once(&topology_once, load_topology) != 0 || !topology) return NULL;
    hwloc_bitmap_t allowed = hwloc_bitmap_alloc();
    if (allowed && hwloc_get_cpubind(topology, allowed, HWLOC_CPUBIND_THREAD) == 0) return allowed;
    hwloc_bitmap_free(allowed);
    return NULL;
}

static hwloc_obj_t next_allowed(hwloc_const_bitmap_t allowed, int depth, hwloc_obj_t previous) {
    return hwloc_get_next_obj_covering_cpuset_by_depth(topology, allowed, depth, previous);
}

static int count_allowed(hwloc_const_bitmap_t allowed, int depth) {
    int count = 0;
    for (hwloc_obj_t at = NULL; (at = next_allowed(allowed, depth, at));) count++;
    return count;
}

/* Hardware threads stand in where the system reports no cores. */
static int core_depth(void) { return hwloc_get_type_or_below_depth(topology, HWLOC_OBJ_CORE); }

/* hwloc lists neighbouring cores together, so an even stride spreads over packages and caches. */
static bool assign_seats(fgt1d_placement *placement, hwloc_const_bitmap_t allowed, int cores,
                         bool close) {
    int threads = placement->threads, rank = 0;
    hwloc_obj_t core = next_allowed(allowed, core_depth(), NULL);
    for (int worker = 0; worker < threads; worker++) {
        int wanted = close && threads <= cores ? worker : worker * cores / threads;
        for (; rank < wanted; rank++) core = next_allowed(allowed, core_depth(), core);
        seat *own = &placement->seats[worker];
        own->place = hwloc_bitmap_alloc();
        own->before = hwloc_bitmap_dup(allowed);
        if (!core || !own->place || !own->before) return false;
        if (hwloc_bitmap_and(own->place, core->cpuset, allowed) != 0) return false;
    }
    return true;
}

fgt1d_placement *fgt1d_placement_create(int threads, fgt1d_pinning pinning) {
    hwloc_bitmap_t allowed = allowed_cpus();
    if (!allowed) return NULL;
    int cores = count_allowed(allowed, core_depth());
    fgt1d_placement *placement = NULL;
    /* Teams that leave cores free would pile up: each unbound MPI rank would pick the same ones. */
    if (cores > 0 && (pinning != FGT1D_PINNING_AUTO || threads % cores == 0))
        placement = fgt1d_allocate(1, sizeof *placement + (size_t)threads * sizeof(seat));
    if (placement) {
        placement->threads = threads;
        for (int worker = 0; worker < threads; worker++) placement->seats[worker] = (seat){0};
        if (!assign_seats(placement, allowed, cores, pinning == FGT1D_PINNING_CLOSE)) {
            fgt1d_placement_destroy(placement);
            placement = NULL;
        }
    }
    hwloc_bitmap_free(allowed);
    return placement;
}

void fgt1d_placement_destroy(fgt1d_placement *placement) {
    if (!placement) return;
    for (int worker = 0; worker < placement->threads; worker++) {
        hwloc_bitmap_free(placement->seats[worker].place);
        hwloc_bitmap_free(placement->seats[worker].before);
    }
    fgt1d_free(placement);
}

bool fgt1d_placement_pin(fgt1d_placement *placement, int worker) {
    if (!placement) return false;
    seat *own = &placement->seats[worker];
    /* A thread that the caller has bound elsewhere stays there. */
    return hwloc_get_cpubind(topology, own->before, HWLOC_CPUBIND_THREAD) == 0 &&
           hwloc_bitmap_isincluded(own->place, own->before) &&
           hwloc_set_cpubind(topology, own->place, HWLOC_CPUBIND_THREAD) == 0;
}

void fgt1d_placement_unpin(fgt1d_placement *placement, int worker) {
    (void)hwloc_set_cpubind(topology, placement->seats[worker].before, HWLOC_CPUBIND_THREAD);
}

bool fgt1d_placement_includes(const fgt1d_placement *placement, int worker, unsigned cpu) {
    return placement && hwloc_bitmap_isset(placement->seats[worker].place, cpu);
}

void fgt1d_describe_hardware(fgt1d_system_info *info) {
    info->hwloc_version = HWLOC_VERSION;
    hwloc_bitmap_t allowed = allowed_cpus();
    if (!allowed) return;
    info->packages = count_allowed(allowed, hwloc_get_type_depth(topology, HWLOC_OBJ_PACKAGE));
    info->numa_nodes = count_allowed(allowed, HWLOC_TYPE_DEPTH_NUMANODE);
    info->cores = count_allowed(allowed, core_depth());
    info->hardware_threads = hwloc_bitmap_weight(allowed);
    hwloc_bitmap_free(allowed);
}
