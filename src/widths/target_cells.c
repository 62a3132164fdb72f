/* Finds the cells that hold a place and lie within reach of a group of their level, and nests them.
 * A task takes the cells that begin in one part of the places. The parts change nothing. */
#include "base/error.h"
#include "base/memory.h"
#include "widths/layout.h"

enum { PARTS_A_THREAD = 4 };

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

/* The first of a level's groups that a cell with this edge has not left behind. */
static int64_t first_group_near(const fgt1d_group *groups, int64_t begin, int64_t end, double edge,
                                double reach) {
    while (begin < end) {
        int64_t middle = begin + (end - begin) / 2;
        if (edge - groups[middle].edge >= reach)
            begin = middle + 1;
        else
            end = middle;
    }
    return begin;
}

typedef struct {
    fgt1d_layout *layout;
    const fgt1d_runtime *runtime;
    int64_t n_parts, part_length;
    int64_t *first_cells; /* of each part, and one more; at first, their numbers of cells */
    /* For each part, the widest and narrowest cell that begin in it and end beyond it, or 0. */
    struct overhang {
        uint32_t widest, narrowest;
    } * overhangs;
} cells_job;

static void add_cell(const cells_job *job, fgt1d_range part, fgt1d_target_cell cell) {
    const fgt1d_layout *layout = job->layout;
    uint32_t index = layout->cell_of[cell.begin]++;
    if (!layout->cells) return;
    if (cell.end > part.end) {
        struct overhang *overhang = &job->overhangs[part.index];
        cell.parent = overhang->narrowest;
        overhang->narrowest = index;
        if (!overhang->widest) overhang->widest = index;
    }
    layout->cells[index] = cell;
}

/* Adds a part's cells of the level with these groups. */
static void add_level(const cells_job *job, fgt1d_range part, int64_t first, int64_t end) {
    const fgt1d_layout *layout = job->layout;
    fgt1d_group *groups = layout->groups;
    int level = level_of(groups[first].class_index);
    double reach = level_reach(&layout->classes, level);
    int64_t place = part.begin;
    if (place > 0) {
        double edge = edge_of_place(layout, level, place - 1);
        first = first_group_near(groups, first, end, edge, reach);
        place = cell_end(layout, place - 1, level, edge);
    }
    for (int64_t step = 1, last = first; place < part.end && !is_cancelled_at(job->runtime, step);
         step++) {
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
        add_cell(job, part,
                 (fgt1d_target_cell){.edge = edge,
                                     .per_unit = cells_per_unit(level),
                                     .begin = place,
                                     .end = next,
                                     .first_group = (uint32_t)first,
                                     .end_group = (uint32_t)last,
                                     .level = level});
        place = next;
    }
}

/* From the widest, so that of the cells that begin at one place the parents come first. */
static void add_levels(const cells_job *job, fgt1d_range part) {
    float_state_use_default();
    for (int64_t end = job->layout->n_groups; end > 0;) {
        if (fgt1d_is_cancelled(&job->runtime->team)) return;
        int64_t first = fgt1d_level_start(job->layout, end);
        add_level(job, part, first, end);
        end = first;
    }
}

/* This and the next are a counting sort by the cells' first places, with cell_of as the counters.
 */
static void count_cells(void *context, fgt1d_range part) {
    const cells_job *job = context;
    uint32_t *counts = job->layout->cell_of;
    memset(counts + part.begin, 0, (size_t)(part.end - part.begin) * sizeof *counts);
    add_levels(job, part);
    int64_t total = 0;
    for (int64_t place = part.begin; place < part.end; place++) total += counts[place];
    job->first_cells[part.index] = total;
}

static void list_cells(void *context, fgt1d_range part) {
    const cells_job *job = context;
    uint32_t *counts = job->layout->cell_of, next = (uint32_t)job->first_cells[part.index];
    for (int64_t place = part.begin; place < part.end; place++) {
        uint32_t count = counts[place];
        counts[place] = next;
        next += count;
    }
    job->overhangs[part.index] = (struct overhang){0};
    add_levels(job, part);
}

/* Gives the overhanging cells their parents, and leaves in cell_of, at each part's first place, the
 * narrowest cell that reaches into it. */
static void nest_overhangs(const cells_job *job) {
    const fgt1d_layout *layout = job->layout;
    fgt1d_target_cell *cells = layout->cells;
    uint32_t inner = 0;
    for (int64_t part = 0; part < job->n_parts; part++) {
        layout->cell_of[part * job->part_length] = inner;
        int64_t end = min_count((part + 1) * job->part_length, layout->n_places);
        while (cells[inner].end <= end) inner = cells[inner].parent;
        struct overhang overhang = job->overhangs[part];
        if (!overhang.widest) continue;
        cells[overhang.widest].parent = inner;
        inner = overhang.narrowest;
    }
    layout->cell_of[layout->n_places] = 0;
}

/* Walks along the places, with the chain of parents as the stack of the cells around one. */
static void nest_cells(void *context, fgt1d_range part) {
    const cells_job *job = context;
    fgt1d_target_cell *cells = job->layout->cells;
    uint32_t *cell_of = job->layout->cell_of, inner = cell_of[part.begin],
             next = (uint32_t)job->first_cells[part.index];
    int64_t end = job->first_cells[part.index + 1];
    for (int64_t place = part.begin; place < part.end; place++) {
        while (cells[inner].end <= place) inner = cells[inner].parent;
        for (; next < end && cells[next].begin == place; inner = next++)
            if (cells[next].end <= part.end) cells[next].parent = inner;
        cell_of[place] = inner;
    }
}

static fgt1d_status make_cells(cells_job *job) {
    fgt1d_layout *layout = job->layout;
    const fgt1d_team *team = &job->runtime->team;
    fgt1d_for_uneven_ranges(team, layout->n_places, job->part_length, count_cells, job);
    fgt1d_status status = fgt1d_check_cancelled(team);
    if (status) return status;
    layout->n_cells = 1 + counts_to_starts(job->first_cells, job->n_parts);
    for (int64_t part = 0; part < job->n_parts; part++) job->first_cells[part]++;
    job->first_cells[job->n_parts] = layout->n_cells;
    if (layout->n_cells < UINT32_MAX)
        layout->cells = fgt1d_allocate(layout->n_cells, sizeof *layout->cells);
    if (!layout->cells) return fail_memory();
    layout->cells[0] = (fgt1d_target_cell){.end = layout->n_places + 1};
    fgt1d_for_uneven_ranges(team, layout->n_places, job->part_length, list_cells, job);
    status = fgt1d_check_cancelled(team);
    if (status) return status;
    nest_overhangs(job);
    fgt1d_for_uneven_ranges(team, layout->n_places, job->part_length, nest_cells, job);
    return FGT1D_OK;
}

fgt1d_status fgt1d_find_target_cells(fgt1d_layout *layout, const fgt1d_runtime *runtime) {
    int64_t parts = runtime->team.size > 1 ? PARTS_A_THREAD * runtime->team.size : 1;
    cells_job job = {
        .layout = layout, .runtime = runtime, .part_length = layout->n_places / parts + 1};
    job.n_parts = divide_up(layout->n_places, job.part_length);
    job.first_cells = fgt1d_allocate(job.n_parts + 1, sizeof *job.first_cells);
    job.overhangs = fgt1d_allocate(job.n_parts, sizeof *job.overhangs);
    layout->cell_of = fgt1d_allocate(layout->n_places + 1, sizeof *layout->cell_of);
    fgt1d_status status =
        job.first_cells && job.overhangs && layout->cell_of ? make_cells(&job) : fail_memory();
    fgt1d_free(job.first_cells);
    fgt1d_free(job.overhangs);
    return status;
}
