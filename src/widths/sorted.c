/* Finds the groups of sorted sources, where each class has one group open at a time. */
#include "base/error.h"
#include "base/memory.h"
#include "widths/layout.h"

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

/* Sets each source's group to NO_GROUP, or for now to 0. */
static void mark_direct_sources(fgt1d_layout *layout, const fgt1d_runtime *runtime) {
    const double *x = layout->targets.x;
    int64_t m = layout->targets.n, below = 0;
    /* Tuning. A group of one costs as much as the most, but sources that outnumber the targets
     * share their groups, and the cumulative kernel's terms are dear. */
    enum { FEWEST = 16, MOST = 256 };
    layout->most_direct_targets =
        layout->classes.cumulative
            ? FEWEST
            : max_count(min_count(MOST * m / layout->sources.n, MOST), FEWEST);
    for (int64_t j = 0; j < layout->sources.n && !is_cancelled_at(runtime, j); j++) {
        double y = layout->sources.x[j], reach = layout->classes.reach * sqrt(layout->deltas[j]);
        while (below < m && x[below] < y) below++;
        int64_t left = below - layout->most_direct_targets - 1,
                right = below + layout->most_direct_targets;
        bool direct = (left < 0 || y - x[left] > reach) && (right >= m || x[right] - y > reach);
        layout->group_of[j] = direct ? NO_GROUP : 0;
        layout->n_direct += direct;
    }
}

typedef struct {
    double edge;
    int64_t group;
} open_group;

typedef struct {
    int first_class, n_classes;
    open_group *open;    /* for each class */
    int64_t *next_group; /* for each level */
} grouping;

/* Without groups to fill, it only counts those of each level. */
static void assign_groups(fgt1d_layout *layout, const fgt1d_runtime *runtime, grouping state) {
    for (int c = 0; c < state.n_classes; c++) state.open[c].edge = NAN;
    for (int64_t j = 0; j < layout->sources.n && !is_cancelled_at(runtime, j); j++) {
        if (layout->group_of[j] == NO_GROUP) continue;
        int class_index = class_of(layout->classes.first, layout->deltas[j]);
        double edge = cell_edge(level_of(class_index), layout->sources.x[j]);
        open_group *open = &state.open[class_index - state.first_class];
        if (edge != open->edge) {
            *open =
                (open_group){edge, state.next_group[level_of(class_index - state.first_class)]++};
            if (layout->groups)
                layout->groups[open->group] = (fgt1d_group){edge, 0, layout->n_places, class_index};
        }
        if (!layout->groups) continue;
        layout->groups[open->group].sources++;
        layout->group_of[j] = (uint32_t)open->group;
    }
}

static fgt1d_status make_groups(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                                grouping state) {
    mark_direct_sources(layout, runtime);
    assign_groups(layout, runtime, state);
    for (int i = 0; i < level_of(state.n_classes); i++) {
        int64_t count = state.next_group[i];
        state.next_group[i] = layout->n_groups;
        layout->n_groups += count;
    }
    if (layout->n_groups < NO_GROUP)
        layout->groups = fgt1d_allocate(layout->n_groups, sizeof *layout->groups);
    if (!layout->groups) return fail_memory();
    assign_groups(layout, runtime, state);
    return fgt1d_check_cancelled(&runtime->team);
}

fgt1d_status fgt1d_group_sorted(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                                const fgt1d_width_points *points) {
    fgt1d_status status = sort_all(layout, runtime, points);
    if (status) return status;
    int narrowest = level_of(class_of(layout->classes.first, points->delta_survey.lowest)),
        widest = level_of(class_of(layout->classes.first, points->delta_survey.highest));
    grouping state = {.first_class = narrowest * CLASSES_A_LEVEL,
                      .n_classes = (widest - narrowest + 1) * CLASSES_A_LEVEL};
    state.open = fgt1d_allocate(state.n_classes, sizeof *state.open);
    state.next_group = fgt1d_allocate_zeros(widest - narrowest + 1, sizeof *state.next_group);
    status = state.open && state.next_group ? make_groups(layout, runtime, state) : fail_memory();
    fgt1d_free(state.open);
    fgt1d_free(state.next_group);
    return status;
}
