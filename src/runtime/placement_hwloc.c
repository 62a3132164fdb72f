/* hwloc gives the topology. Masks are our own, since its bitmaps and binding calls allocate. */
#include "runtime/placement.h"

#include "runtime/pool.h"

#include <hwloc.h>
#include <pthread.h>
#include <string.h>

struct fgt1d_placement {
    fgt1d_cpu_mask allowed;
    uint16_t cores[MAX_THREADS]; /* each worker's, by hwloc's logical index */
};

/* Read-only once loaded, which is what lets threads share it. It is never destroyed, since other
 * threads may be in a call while the process exits. */
static hwloc_topology_t topology;

static void load_topology(void) {
    /* The process may be given other CPUs later. */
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

static bool has_topology(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    return pthread_once(&once, load_topology) == 0 && topology;
}

/* The calling thread's mask; or every CPU, if the system has no masks or hwloc was told to describe
 * another machine. */
static void read_allowed(fgt1d_cpu_mask *allowed) {
    if (!hwloc_topology_is_thissystem(topology) || !fgt1d_read_cpu_mask(allowed))
        memset(allowed, 0xff, sizeof *allowed);
}

static int allowed_cpus_of(const fgt1d_cpu_mask *allowed, hwloc_obj_t object) {
    int count = 0;
    for (int cpu = -1; (cpu = hwloc_bitmap_next(object->cpuset, cpu)) >= 0;)
        count += has_cpu(allowed, cpu);
    return count;
}

static hwloc_obj_t first_at(int depth) { return hwloc_get_obj_by_depth(topology, depth, 0); }

/* The objects at a depth that have more than so many allowed CPUs. */
static int count_objects(const fgt1d_cpu_mask *allowed, int depth, int more_than) {
    int count = 0;
    for (hwloc_obj_t at = first_at(depth); at; at = at->next_cousin)
        count += allowed_cpus_of(allowed, at) > more_than;
    return count;
}

/* Hardware threads stand in where the system reports no cores. */
static int core_depth(void) { return hwloc_get_type_or_below_depth(topology, HWLOC_OBJ_CORE); }

/* Workers are dealt in rounds: the first to every core, the second to those with a second hardware
 * thread, and so on; when all are taken, from the first again. Cores differ on hybrid CPUs. */
typedef struct {
    int laps;       /* times that every hardware thread is taken */
    int rounds;     /* whole ones after that */
    int rest, open; /* the workers of a last, partial round, and the cores open to them */
} deal;

static deal deal_workers(const fgt1d_cpu_mask *allowed, int cpus, int workers) {
    deal dealt = {.laps = workers / cpus, .rest = workers % cpus};
    for (;; dealt.rounds++) {
        dealt.open = count_objects(allowed, core_depth(), dealt.rounds);
        if (dealt.rest < dealt.open || dealt.open == 0) return dealt;
        dealt.rest -= dealt.open;
    }
}

/* hwloc lists neighbouring cores together, so an even stride spreads a partial round over packages
 * and caches. Returns the number of workers seated. */
static int seat_workers(fgt1d_placement *placement, deal dealt, bool close) {
    int seated = 0, position = 0, next = 0;
    for (hwloc_obj_t core = first_at(core_depth()); core; core = core->next_cousin) {
        int cpus = allowed_cpus_of(&placement->allowed, core);
        int workers = dealt.laps * cpus + (cpus < dealt.rounds ? cpus : dealt.rounds);
        if (cpus > dealt.rounds && next < dealt.rest &&
            position++ == (close ? next : next * dealt.open / dealt.rest)) {
            workers++;
            next++;
        }
        while (workers-- > 0) placement->cores[seated++] = (uint16_t)core->logical_index;
    }
    return seated;
}

const fgt1d_placement *fgt1d_place_team(int threads, fgt1d_pinning pinning) {
    static _Thread_local fgt1d_placement placement;
    if (!has_topology()) return NULL;
    read_allowed(&placement.allowed);
    int cpus = allowed_cpus_of(&placement.allowed, hwloc_get_root_obj(topology));
    if (cpus == 0) return NULL;
    deal dealt = deal_workers(&placement.allowed, cpus, threads);
    /* Teams that leave cores free would pile up: each unbound MPI rank would pick the same. */
    if (dealt.rest > 0 && pinning == FGT1D_PINNING_AUTO) return NULL;
    bool close = pinning == FGT1D_PINNING_CLOSE && dealt.rest == threads;
    return seat_workers(&placement, dealt, close) == threads ? &placement : NULL;
}

fgt1d_cpu_mask fgt1d_worker_place(const fgt1d_placement *placement, int worker) {
    hwloc_obj_t core = hwloc_get_obj_by_depth(topology, core_depth(), placement->cores[worker]);
    fgt1d_cpu_mask place = {0};
    for (int cpu = -1; (cpu = hwloc_bitmap_next(core->cpuset, cpu)) >= 0;)
        if (has_cpu(&placement->allowed, cpu)) add_cpu(&place, cpu);
    return place;
}

void fgt1d_describe_hardware(fgt1d_system_info *info) {
    info->hwloc_version = HWLOC_VERSION;
    if (!has_topology()) return;
    fgt1d_cpu_mask allowed;
    read_allowed(&allowed);
    info->packages = count_objects(&allowed, hwloc_get_type_depth(topology, HWLOC_OBJ_PACKAGE), 0);
    info->numa_nodes = count_objects(&allowed, HWLOC_TYPE_DEPTH_NUMANODE, 0);
    info->cores = count_objects(&allowed, core_depth(), 0);
    info->hardware_threads = allowed_cpus_of(&allowed, hwloc_get_root_obj(topology));
}
