/* Finds the cells that hold a place and lie within reach of a group of their level, and nests them.
 */
#include "base/error.h"
#include "base/memory.h"
#include "widths/layout.h"

#include <stdlib.h>

static double place_at(const fgt1d_layout *layout, int64_t i) {
    return layout->sorted ? layout->targets.x[i]
                          : (layout->first_place + (double)i) * cell_width(layout->narrowest_level);
}

/* The first place from begin on that is at least so far to the right of an edge. It takes the
 * logarithm of the places passed. Differences, unlike sums, are exact where it matters. */
static int64_t first_place_from(const fgt1d_layout *layout, int64_t begin, double edge,
                                double distance) {
    int64_t step = 1, end = layout->n_places;
    for (bool passed = false; begin < end;) {
        int64_t probe = passed ? begin + (end - begin) / 2 : min_count(begin + step, end) - 1;
        if (place_at(layout, probe) - edge >= distance)
            end = probe, passed = true;
        else
            begin = probe + 1, step *= passed ? 1 : 2;
    }
    return begin;
}

/* The same for the end of the cell with this edge, which rounding must not move. */
static int64_t cell_end(const fgt1d_layout *layout, int64_t begin, int level, double edge) {
    /* The edge before 0 has places whose distance from it rounds up to the width. */
    if (edge == -cell_width(level)) return first_place_from(layout, begin + 1, 0, 0);
    return first_place_from(layout, begin + 1, edge, cell_width(level));
}

/* cell_edge, but even the tiniest negative place stays left of 0. */
static double edge_of_place(const fgt1d_layout *layout, int level, int64_t i) {
    double x = place_at(layout, i), edge = cell_edge(level, x);
    return edge > x ? -cell_width(level) : edge;
}

/* Adds the cells of the level with these groups. Without an array to fill, it only counts them. */
static void add_level(fgt1d_layout *layout, const fgt1d_runtime *runtime, int64_t first,
                      int64_t end) {
    fgt1d_group *groups = layout->groups;
    int level = level_of(groups[first].class_index);
    double reach = level_reach(&layout->classes, level);
    int64_t last = first, place = 0;
    for (int64_t step = 1; place < layout->n_places && !is_cancelled_at(runtime, step); step++) {
        double edge = edge_of_place(layout, level, place);
        while (first < end && edge - groups[first].edge >= reach)
            groups[first++].place_beyond = place;
        if (first == end) return;
        while (last < end && groups[last].edge - edge < reach) last++;
        int64_t next = cell_end(layout, place, level, edge);
        if (last <= first) {
            /* This aims a whole cell short, so that rounding cannot skip part of one in reach. */
            place = first_place_from(layout, next, groups[first].edge, -reach);
            continue;
        }
        if (layout->cells)
            layout->cells[layout->n_cells] = (fgt1d_target_cell){.edge = edge,
                                                                 .per_unit = cells_per_unit(level),
                                                                 .begin = place,
                                                                 .end = next,
                                                                 .first_group = (uint32_t)first,
                                                                 .end_group = (uint32_t)last,
                                                                 .level = level};
        layout->n_cells++;
        place = next;
    }
}

static void add_levels(fgt1d_layout *layout, const fgt1d_runtime *runtime) {
    layout->n_cells = 1;
    for (int64_t first = 0, end = 0; first < layout->n_groups; first = end) {
        int level = level_of(layout->groups[first].class_index);
        while (end < layout->n_groups && level_of(layout->groups[end].class_index) == level) end++;
        if (!fgt1d_is_cancelled(&runtime->team)) add_level(layout, runtime, first, end);
    }
}

static int parents_first(const void *left, const void *right) {
    const fgt1d_target_cell *a = left, *b = right;
    return a->begin != b->begin ? (a->begin > b->begin) - (a->begin < b->begin)
                                : b->level - a->level;
}

/* Walks along the places, with the chain of parents as the stack of the cells around one. */
static void nest_cells(fgt1d_layout *layout) {
    fgt1d_target_cell *cells = layout->cells;
    uint32_t inner = 0, next = 1;
    for (int64_t place = 0; place <= layout->n_places; place++) {
        while (cells[inner].end <= place) inner = cells[inner].parent;
        for (; next < layout->n_cells && cells[next].begin == place; inner = next++)
            cells[next].parent = inner;
        layout->cell_of[place] = inner;
    }
}

fgt1d_status fgt1d_find_target_cells(fgt1d_layout *layout, const fgt1d_runtime *runtime) {
    add_levels(layout, runtime);
    if (layout->n_cells < UINT32_MAX)
        layout->cells = fgt1d_allocate(layout->n_cells, sizeof *layout->cells);
    layout->cell_of = fgt1d_allocate(layout->n_places + 1, sizeof *layout->cell_of);
    if (!layout->cells || !layout->cell_of) return fail_memory();
    layout->cells[0] = (fgt1d_target_cell){.end = layout->n_places + 1};
    add_levels(layout, runtime);
    fgt1d_status status = fgt1d_check_cancelled(&runtime->team);
    if (status) return status;
    qsort(layout->cells + 1, (size_t)layout->n_cells - 1, sizeof *layout->cells, parents_first);
    nest_cells(layout);
    return FGT1D_OK;
}
