#include "runtime/placement.h"

#include "base/memory.h"
#include "runtime/environment.h"

#include <hwloc.h>
#include <pthread.h>

typedef struct {
    hwloc_bitmap_t place;  /* the allowed hardware threads of one core */
    hwloc_bitmap_t before; /* the thread's own mask, while it is pinned */
} worker_masks;

struct fgt1d_placement {
    int threads;
    worker_masks masks[];
};

/* Read-only once loaded, which is what lets threads share it. It is never destroyed, since other
 * threads may be in a call while the process exits. */
static hwloc_topology_t topology;
static pthread_once_t topology_once = PTHREAD_ONCE_INIT;

static void discover_topology(void) {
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

/* hwloc prints a banner about inconsistent data, and only this variable stops it. */
static void load_topology(void) {
    fgt1d_with_default_variable("HWLOC_HIDE_ERRORS=2", discover_topology);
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

static int allowed_hardware_threads(hwloc_const_bitmap_t allowed, hwloc_obj_t core) {
    int count = 0;
    for (int cpu = -1; (cpu = hwloc_bitmap_next(core->cpuset, cpu)) >= 0;)
        count += hwloc_bitmap_isset(allowed, (unsigned)cpu);
    return count;
}

/* Workers are dealt in rounds: the first to every core, the second to those with a second hardware
 * thread, and so on; when all are taken, from the first again. Cores differ on hybrid CPUs. */
typedef struct {
    hwloc_obj_t object;
    int hardware_threads, workers;
} core_load;

/* Returns whether the last round was whole. hwloc lists neighbouring cores together, so an even
 * stride spreads a partial one over packages and caches. */
static bool deal_workers(core_load *loads, int cores, int workers, bool close) {
    for (int round = 0; workers > 0;) {
        int open = 0;
        for (int c = 0; c < cores; c++) open += loads[c].hardware_threads > round;
        int dealt = workers < open ? workers : open;
        for (int c = 0, position = 0, next = 0; c < cores && next < dealt; c++) {
            if (loads[c].hardware_threads <= round) continue;
            if (position++ != (close ? next : next * open / dealt)) continue;
            loads[c].workers++;
            next++;
        }
        if (dealt < open) return false;
        workers -= dealt;
        round = open > 0 ? round + 1 : 0;
    }
    return true;
}

static fgt1d_placement *place_workers(const core_load *loads, int threads,
                                      hwloc_const_bitmap_t allowed) {
    fgt1d_placement *placement =
        fgt1d_allocate(1, sizeof *placement + (size_t)threads * sizeof(worker_masks));
    if (!placement) return NULL;
    placement->threads = 0;
    for (const core_load *core = loads; placement->threads < threads; core++)
        for (int i = 0; i < core->workers; i++) {
            worker_masks *own = &placement->masks[placement->threads++];
            *own = (worker_masks){hwloc_bitmap_alloc(), hwloc_bitmap_dup(allowed)};
            if (!own->place || !own->before ||
                hwloc_bitmap_and(own->place, core->object->cpuset, allowed) != 0) {
                fgt1d_placement_destroy(placement);
                return NULL;
            }
        }
    return placement;
}

fgt1d_placement *fgt1d_placement_create(int threads, fgt1d_pinning pinning) {
    hwloc_bitmap_t allowed = allowed_cpus();
    if (!allowed) return NULL;
    int cores = count_allowed(allowed, core_depth());
    core_load *loads = cores > 0 ? fgt1d_allocate(cores, sizeof *loads) : NULL;
    fgt1d_placement *placement = NULL;
    if (loads) {
        hwloc_obj_t core = NULL;
        for (int c = 0; c < cores; c++) {
            core = next_allowed(allowed, core_depth(), core);
            loads[c] = (core_load){core, allowed_hardware_threads(allowed, core), 0};
        }
        bool even =
            deal_workers(loads, cores, threads, pinning == FGT1D_PINNING_CLOSE && threads <= cores);
        /* Teams that leave cores free would pile up: each unbound MPI rank would pick the same. */
        if (even || pinning != FGT1D_PINNING_AUTO)
            placement = place_workers(loads, threads, allowed);
    }
    fgt1d_free(loads);
    hwloc_bitmap_free(allowed);
    return placement;
}

void fgt1d_placement_destroy(fgt1d_placement *placement) {
    if (!placement) return;
    for (int worker = 0; worker < placement->threads; worker++) {
        hwloc_bitmap_free(placement->masks[worker].place);
        hwloc_bitmap_free(placement->masks[worker].before);
    }
    fgt1d_free(placement);
}

bool fgt1d_placement_pin(fgt1d_placement *placement, int worker) {
    if (!placement) return false;
    worker_masks *own = &placement->masks[worker];
    /* A thread that the caller has bound elsewhere stays there. */
    return hwloc_get_cpubind(topology, own->before, HWLOC_CPUBIND_THREAD) == 0 &&
           hwloc_bitmap_isincluded(own->place, own->before) &&
           hwloc_set_cpubind(topology, own->place, HWLOC_CPUBIND_THREAD) == 0;
}

void fgt1d_placement_unpin(fgt1d_placement *placement, int worker) {
    (void)hwloc_set_cpubind(topology, placement->masks[worker].before, HWLOC_CPUBIND_THREAD);
}

bool fgt1d_placement_includes(const fgt1d_placement *placement, int worker, unsigned cpu) {
    return placement && hwloc_bitmap_isset(placement->masks[worker].place, cpu);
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
