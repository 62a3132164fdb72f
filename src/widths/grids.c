/* Finds the groups without sorting. Every class in every cell over the sources has a slot. */
#include "base/error.h"
#include "base/memory.h"
#include "runtime/sums.h"
#include "widths/loops.h"

#include <stdatomic.h>

enum {
    POINTS_A_GROUP = 8, /* a group costs about as much as sorting this many points */
    /* A slot gets a group for every so many of its sources, and the blocks of that length in the
     * caller's array go to those groups in turn. */
    SOURCES_A_GROUP = 4096,
    /* Every part counts its sources in a table of its own. So that this is small, slots may share a
     * counter, which then gives each of them an upper bound. */
    SOURCES_A_COUNTER = 512,
    FEWEST_COUNTERS = 1 << 14
};

typedef struct {
    fgt1d_layout *layout;
    const fgt1d_runtime *runtime;
    int n_levels;
    fgt1d_level_grid *levels;
    int64_t n_slots;
    _Atomic uint32_t *slots; /* first whether each has a source, and then its first group */
    int64_t n_parts, n_counters, counter_mask;
    uint32_t *counts;      /* a table for each part, and then their sum in the first */
    int64_t *first_groups; /* of each part of the slots */
    atomic_bool compensated;
} grid_job;

static double cell_number(int level, double x) { return floor(in_cells(level, x)); }

/* False if there would be more slots or places than that, or cells that doubles cannot name. */
static bool size_grids(grid_job *job, const fgt1d_width_points *points, double most) {
    fgt1d_layout *layout = job->layout;
    fgt1d_survey y = points->source_survey, x = points->target_survey;
    int narrowest = layout->narrowest_level;
    double margin = 2 * level_reach(&layout->classes, narrowest + job->n_levels - 1);
    double low = cell_number(narrowest, fmax(x.lowest, y.lowest - margin)),
           high = cell_number(narrowest, fmin(x.highest, y.highest + margin)),
           farthest = cell_number(narrowest, fmax(y.highest, -y.lowest));
    if (!(fmax(farthest, fmax(fabs(low), fabs(high))) < 0x1p50 && high - low < most)) return false;
    layout->first_place = low;
    layout->n_places = (int64_t)fmax(high - low + 1, 0);
    for (int i = 0; i < job->n_levels; i++) {
        double first = cell_number(narrowest + i, y.lowest),
               cells = cell_number(narrowest + i, y.highest) - first + 1;
        if ((double)job->n_slots + cells * CLASSES_A_LEVEL > most) return false;
        job->levels[i] = (fgt1d_level_grid){first, job->n_slots};
        job->n_slots += (int64_t)cells * CLASSES_A_LEVEL;
    }
    return true;
}

static uint32_t slot_at(_Atomic uint32_t *slots, int64_t slot) {
    return atomic_load_explicit(&slots[slot], memory_order_relaxed);
}

static void set_slot(_Atomic uint32_t *slots, int64_t slot, int64_t value) {
    atomic_store_explicit(&slots[slot], (uint32_t)value, memory_order_relaxed);
}

static void clear_slots(void *context, fgt1d_range range) {
    const grid_job *job = context;
    memset((void *)(job->slots + range.begin), 0,
           (size_t)(range.end - range.begin) * sizeof *job->slots);
}

static void count_sources(void *context, fgt1d_range range) {
    const grid_job *job = context;
    const uint32_t *slot_of = job->layout->group_of;
    _Atomic uint32_t *slots = job->slots;
    uint32_t *counts = job->counts + range.index * job->n_counters,
             mask = (uint32_t)job->counter_mask;
    memset(counts, 0, (size_t)job->n_counters * sizeof *counts);
    for (int64_t j = range.begin; j < range.end && !fgt1d_is_cancelled(&job->runtime->team);) {
        int64_t end = min_count(j + WORTHWHILE_RANGE, range.end);
        width_loops(job->runtime->isa)->find_slots(job->layout, job->levels, j, end);
        for (; j < end; j++) {
            uint32_t slot = slot_of[j];
            counts[slot & mask]++;
            /* A slot that is only read stays in every core's cache. */
            if (!slot_at(slots, slot)) set_slot(slots, slot, 1);
        }
    }
}

static void add_counts(void *context, fgt1d_range range) {
    grid_job *job = context;
    uint32_t *sums = job->counts, most = 0;
    for (int64_t part = 1; part < job->n_parts; part++) {
        const uint32_t *counts = sums + part * job->n_counters;
        for (int64_t i = range.begin; i < range.end; i++) sums[i] += counts[i];
    }
    for (int64_t i = range.begin; i < range.end; i++) most = sums[i] > most ? sums[i] : most;
    if (most > job->layout->classes.plain_additions) job->compensated = true;
}

/* 0 or a power of two. */
static int64_t groups_of_slot(const grid_job *job, int64_t slot) {
    if (!slot_at(job->slots, slot)) return 0;
    return INT64_C(1) << bit_length((job->counts[slot & job->counter_mask] - 1) / SOURCES_A_GROUP);
}

static void count_groups(void *context, fgt1d_range range) {
    const grid_job *job = context;
    int64_t count = 0;
    for (int64_t slot = range.begin; slot < range.end; slot++) count += groups_of_slot(job, slot);
    job->first_groups[range.index] = count;
}

static void list_groups(void *context, fgt1d_range range) {
    const grid_job *job = context;
    const fgt1d_layout *layout = job->layout;
    int64_t next = job->first_groups[range.index];
    int i = 0;
    for (int64_t slot = range.begin; slot < range.end; slot++) {
        int64_t end = next + groups_of_slot(job, slot);
        set_slot(job->slots, slot, next);
        if (next == end) continue;
        while (i + 1 < job->n_levels && slot >= job->levels[i + 1].first_slot) i++;
        int level = layout->narrowest_level + i;
        int64_t cell = (slot - job->levels[i].first_slot) / CLASSES_A_LEVEL;
        fgt1d_group group = {(job->levels[i].first_cell + (double)cell) * cell_width(level),
                             layout->n_places,
                             level * CLASSES_A_LEVEL + (int)(slot % CLASSES_A_LEVEL)};
        while (next < end) layout->groups[next++] = group;
    }
}

static void replace_slots(void *context, fgt1d_range range) {
    const grid_job *job = context;
    _Atomic uint32_t *slots = job->slots;
    uint32_t *group_of = job->layout->group_of;
    for (int64_t j = range.begin; j < range.end; j++) {
        uint32_t first = slot_at(slots, group_of[j]), end = slot_at(slots, group_of[j] + 1);
        group_of[j] = first + ((uint32_t)range.index & (end - first - 1));
    }
}

static fgt1d_status fill_grids(grid_job *job, int64_t most_groups) {
    fgt1d_layout *layout = job->layout;
    const fgt1d_team *team = &job->runtime->team;
    int64_t n = layout->sources.n, counters = max_count(n / SOURCES_A_COUNTER, FEWEST_COUNTERS);
    job->counter_mask = (INT64_C(1) << bit_length((uint64_t)counters - 1)) - 1;
    job->n_counters = min_count(job->counter_mask + 1, job->n_slots);
    job->n_parts = team->size;
    job->slots = fgt1d_allocate(job->n_slots + 1, sizeof *job->slots);
    job->counts = fgt1d_allocate(job->n_parts * job->n_counters, sizeof *job->counts);
    job->first_groups = fgt1d_allocate(job->n_parts, sizeof *job->first_groups);
    if (!job->slots || !job->counts || !job->first_groups) return fail_memory();
    fgt1d_for_parts(team, job->n_slots, job->n_parts, clear_slots, job);
    fgt1d_for_parts(team, n, job->n_parts, count_sources, job);
    fgt1d_for_parts(team, job->n_counters, job->n_parts, add_counts, job);
    fgt1d_for_parts(team, job->n_slots, job->n_parts, count_groups, job);
    int64_t n_groups = counts_to_starts(job->first_groups, job->n_parts);
    fgt1d_status status = fgt1d_check_cancelled(team);
    if (status || n_groups > most_groups) return status;
    layout->n_groups = n_groups;
    layout->compensated = job->compensated;
    layout->groups = fgt1d_allocate(n_groups, sizeof *layout->groups);
    if (!layout->groups) return fail_memory();
    fgt1d_for_parts(team, job->n_slots, job->n_parts, list_groups, job);
    set_slot(job->slots, job->n_slots, n_groups);
    fgt1d_for_ranges(team, n, SOURCES_A_GROUP, replace_slots, job);
    return FGT1D_OK;
}

fgt1d_status fgt1d_group_on_grids(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                                  const fgt1d_width_points *points) {
    if (layout->sources.n > UINT32_MAX) return FGT1D_OK; /* a slot could not count them */
    int first = layout->classes.first;
    layout->narrowest_level = level_of(class_of(first, points->delta_survey.lowest));
    grid_job job = {.layout = layout,
                    .runtime = runtime,
                    .n_levels = level_of(class_of(first, points->delta_survey.highest)) -
                                layout->narrowest_level + 1};
    job.levels = fgt1d_allocate(job.n_levels, sizeof *job.levels);
    if (!job.levels) return fail_memory();
    int64_t n_points = layout->sources.n + layout->targets.n;
    fgt1d_status status = size_grids(&job, points, (double)min_count(n_points, INT32_MAX - 1))
                              ? fill_grids(&job, n_points / POINTS_A_GROUP)
                              : FGT1D_OK;
    fgt1d_free(job.levels);
    fgt1d_free((void *)job.slots);
    fgt1d_free(job.counts);
    fgt1d_free(job.first_groups);
    return status;
}
