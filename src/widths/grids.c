/* Finds the groups without sorting. Every class in every cell over the sources has a slot. */
#include "base/error.h"
#include "base/memory.h"
#include "runtime/sums.h"
#include "widths/loops.h"

/* A group costs about as much as sorting this many points. */
enum { POINTS_A_GROUP = 8 };

typedef struct {
    fgt1d_layout *layout;
    const fgt1d_runtime *runtime;
    int n_levels;
    fgt1d_level_grid *levels;
    int64_t n_slots;
    uint32_t *slots; /* first the count of each one's sources, and then its group */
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

static void find_slots(void *context, fgt1d_range range) {
    const grid_job *job = context;
    width_loops(job->runtime->isa)->find_slots(job->layout, job->levels, range.begin, range.end);
}

static void replace_slots(void *context, fgt1d_range range) {
    const grid_job *job = context;
    uint32_t *group_of = job->layout->group_of;
    for (int64_t j = range.begin; j < range.end; j++) group_of[j] = job->slots[group_of[j]];
}

static void list_groups(const grid_job *job) {
    fgt1d_layout *layout = job->layout;
    int i = 0;
    for (int64_t slot = 0; slot < job->n_slots; slot++) {
        if (i + 1 < job->n_levels && slot == job->levels[i + 1].first_slot) i++;
        if (job->slots[slot] == 0) continue;
        int level = layout->narrowest_level + i;
        int64_t cell = (slot - job->levels[i].first_slot) / CLASSES_A_LEVEL;
        layout->groups[layout->n_groups] = (fgt1d_group){
            (job->levels[i].first_cell + (double)cell) * cell_width(level), job->slots[slot],
            layout->n_places, level * CLASSES_A_LEVEL + (int)(slot % CLASSES_A_LEVEL)};
        job->slots[slot] = (uint32_t)layout->n_groups++;
    }
}

static fgt1d_status fill_grids(grid_job *job, int64_t most_groups) {
    fgt1d_layout *layout = job->layout;
    const fgt1d_team *team = &job->runtime->team;
    int64_t n = layout->sources.n, n_groups = 0;
    job->slots = fgt1d_allocate_zeros(job->n_slots, sizeof *job->slots);
    if (!job->slots) return fail_memory();
    fgt1d_for_ranges(team, n, WORTHWHILE_RANGE, find_slots, job);
    for (int64_t j = 0; j < n; j++) job->slots[layout->group_of[j]]++;
    for (int64_t slot = 0; slot < job->n_slots; slot++) n_groups += job->slots[slot] > 0;
    if (n_groups > most_groups) return FGT1D_OK;
    layout->groups = fgt1d_allocate(n_groups, sizeof *layout->groups);
    if (!layout->groups) return fail_memory();
    list_groups(job);
    fgt1d_for_ranges(team, n, WORTHWHILE_RANGE, replace_slots, job);
    return fgt1d_check_cancelled(team);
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
    fgt1d_free(job.slots);
    return status;
}
