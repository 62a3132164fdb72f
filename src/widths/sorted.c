/* Finds the groups of sorted sources, a chunk to a task. Each class has one group open at a time.
 */
#include "base/error.h"
#include "base/memory.h"
#include "widths/layout.h"

#include <stdatomic.h>

/* A chunk starts a new group for every class, so it must be long beside their number. */
enum { MOST_CHUNKS = 256, SHORTEST_CHUNK = 1 << 15, SOURCES_A_CLASS = 128 };

static fgt1d_status sort_all(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                             const fgt1d_width_points *points) {
    fgt1d_status status = fgt1d_sort_points(&layout->source_order, runtime, points->sources,
                                            &points->source_survey, false);
    if (!status && !layout->identical)
        status = fgt1d_sort_points(&layout->target_order, runtime, points->targets,
                                   &points->target_survey, false);
    if (status) return status;
    layout->sorted = true;
    layout->sources.x = layout->source_order.sorted;
    layout->targets.x = layout->identical ? layout->sources.x : layout->target_order.sorted;
    layout->n_places = layout->targets.n;
    double *stage = fgt1d_allocate(layout->sources.n, sizeof *stage);
    layout->deltas = layout->sorted_deltas = fgt1d_allocate(layout->sources.n, sizeof(double));
    status = stage && layout->deltas ? FGT1D_OK : fail_memory();
    if (!status)
        fgt1d_order_gather(&layout->source_order, runtime, points->deltas, stage,
                           layout->sorted_deltas);
    fgt1d_free(stage);
    return status;
}

static int64_t most_direct_targets(const fgt1d_layout *layout) {
    /* Tuning. A group of one costs as much as the most, but sources that outnumber the targets
     * share their groups, and the cumulative kernel's terms are dear. */
    enum { FEWEST = 16, MOST = MOST_DIRECT_TARGETS };
    if (layout->classes.cumulative) return FEWEST;
    return max_count(min_count(MOST * layout->targets.n / layout->sources.n, MOST), FEWEST);
}

typedef struct {
    double edge;
    uint32_t group;
    int64_t sources;
} open_group;

typedef struct {
    fgt1d_layout *layout;
    const fgt1d_runtime *runtime;
    int narrowest_level, n_levels;
    int64_t n_chunks;
    open_group *open;      /* for each worker and class */
    int64_t *first_groups; /* for each level and chunk; at first, their numbers of groups */
    atomic_bool has_direct_sources, compensated;
} grouping;

/* Sets each source's group to NO_GROUP, or for now to 0. */
static void mark_direct_sources(void *context, fgt1d_range range) {
    grouping *job = context;
    const fgt1d_layout *layout = job->layout;
    const double *x = layout->targets.x;
    float_state_use_default();
    int64_t m = layout->targets.n, below = targets_below(layout, layout->sources.x[range.begin]);
    bool found = false;
    for (int64_t j = range.begin; j < range.end && !is_cancelled_at(job->runtime, j); j++) {
        double y = layout->sources.x[j], reach = layout->classes.reach * sqrt(layout->deltas[j]);
        while (below < m && x[below] < y) below++;
        int64_t left = below - layout->most_direct_targets - 1,
                right = below + layout->most_direct_targets;
        bool direct = (left < 0 || y - x[left] > reach) && (right >= m || x[right] - y > reach);
        layout->group_of[j] = direct ? NO_GROUP : 0;
        found |= direct;
    }
    if (found) job->has_direct_sources = true;
}

/* Without groups to fill, it only counts those of each level. */
static void assign_groups(void *context, fgt1d_range range) {
    grouping *job = context;
    const fgt1d_layout *layout = job->layout;
    int n_classes = job->n_levels * CLASSES_A_LEVEL;
    open_group *of_class = job->open + (int64_t)range.worker * n_classes;
    int64_t *first_groups = job->first_groups + range.index, most_sources = 0;
    uint32_t next_group[MOST_LEVELS] = {0};
    float_state_use_default();
    for (int c = 0; c < n_classes; c++) of_class[c].edge = NAN;
    for (int i = 0; layout->groups && i < job->n_levels; i++)
        next_group[i] = (uint32_t)first_groups[i * job->n_chunks];
    for (int64_t j = range.begin; j < range.end && !is_cancelled_at(job->runtime, j); j++) {
        if (layout->group_of[j] == NO_GROUP) continue;
        int class_index = class_of(layout->classes.first, layout->deltas[j]),
            level = level_of(class_index);
        double edge = cell_edge(level, layout->sources.x[j]);
        open_group *open = &of_class[class_index - job->narrowest_level * CLASSES_A_LEVEL];
        if (edge != open->edge) {
            *open = (open_group){edge, next_group[level - job->narrowest_level]++, 0};
            if (layout->groups)
                layout->groups[open->group] = (fgt1d_group){edge, layout->n_places, class_index};
        }
        if (!layout->groups) continue;
        most_sources = max_count(most_sources, ++open->sources);
        layout->group_of[j] = open->group;
    }
    for (int i = 0; !layout->groups && i < job->n_levels; i++)
        first_groups[i * job->n_chunks] = next_group[i];
    if ((double)most_sources > layout->classes.plain_additions) job->compensated = true;
}

static fgt1d_status make_groups(grouping *job) {
    fgt1d_layout *layout = job->layout;
    const fgt1d_team *team = &job->runtime->team;
    int64_t n = layout->sources.n;
    fgt1d_for_uneven_ranges(team, n, layout->chunk_length, mark_direct_sources, job);
    fgt1d_status status = fgt1d_check_cancelled(team);
    if (status) return status;
    fgt1d_for_uneven_ranges(team, n, layout->chunk_length, assign_groups, job);
    status = fgt1d_check_cancelled(team);
    if (status) return status;
    layout->n_groups = counts_to_starts(job->first_groups, job->n_levels * job->n_chunks);
    if (layout->n_groups < NO_GROUP)
        layout->groups = fgt1d_allocate(layout->n_groups, sizeof *layout->groups);
    if (!layout->groups) return fail_memory();
    fgt1d_for_uneven_ranges(team, n, layout->chunk_length, assign_groups, job);
    layout->has_direct_sources = job->has_direct_sources;
    layout->compensated = job->compensated;
    return fgt1d_check_cancelled(team);
}

fgt1d_status fgt1d_group_sorted(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                                const fgt1d_width_points *points) {
    fgt1d_status status = sort_all(layout, runtime, points);
    if (status) return status;
    int narrowest = level_of(class_of(layout->classes.first, points->delta_survey.lowest)),
        widest = level_of(class_of(layout->classes.first, points->delta_survey.highest));
    int64_t n = layout->sources.n, n_classes = (widest - narrowest + 1) * CLASSES_A_LEVEL;
    layout->most_direct_targets = most_direct_targets(layout);
    layout->chunk_length = max_count(divide_up(n, MOST_CHUNKS),
                                     max_count(SOURCES_A_CLASS * n_classes, SHORTEST_CHUNK));
    grouping job = {.layout = layout,
                    .runtime = runtime,
                    .narrowest_level = narrowest,
                    .n_levels = widest - narrowest + 1,
                    .n_chunks = divide_up(n, layout->chunk_length)};
    job.open = fgt1d_allocate(runtime->team.size * n_classes, sizeof *job.open);
    job.first_groups = fgt1d_allocate(job.n_levels * job.n_chunks, sizeof *job.first_groups);
    status = job.open && job.first_groups ? make_groups(&job) : fail_memory();
    fgt1d_free(job.open);
    fgt1d_free(job.first_groups);
    return status;
}
