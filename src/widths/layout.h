/* What the transform with a delta for each source makes of its points.
 *
 * A group is sources of one class in one cell, known by their moments. Where those are many they
 * make several groups, which threads can share; the points alone decide how. The groups of a level
 * give polynomials to the level's cells within reach. Each cell inherits the polynomial of the
 * narrowest wider cell around it, so a target reads only the narrowest cell that holds it.
 *
 * Where grids over all the points are small, groups and cells are found by index. Otherwise the
 * points are sorted, and a source with few targets within reach is summed directly. */
#ifndef FGT1D_WIDTHS_LAYOUT_H
#define FGT1D_WIDTHS_LAYOUT_H

#include "sort/order.h"
#include "widths/classes.h"

#define NO_GROUP UINT32_MAX
enum { MOST_DIRECT_TARGETS = 256 };

typedef struct fgt1d_group {
    double edge;          /* the left one of its cell */
    int64_t place_beyond; /* the first to the right of the cells that it reaches */
    int class_index;
} fgt1d_group;

typedef struct fgt1d_target_cell {
    double edge, per_unit;
    int64_t begin, end;              /* the places that it holds */
    uint32_t first_group, end_group; /* of its level, and within reach */
    uint32_t parent;
    int level;
} fgt1d_target_cell;

/* Start from zeros. */
typedef struct fgt1d_layout {
    fgt1d_classes classes;
    fgt1d_points sources, targets; /* the caller's, or else sorted */
    const double *deltas;          /* in the order of those sources */
    bool sorted, identical;
    fgt1d_order source_order, target_order; /* the identical case has no target_order */
    double *sorted_deltas;

    uint32_t *group_of;  /* each source's, or NO_GROUP if it is summed directly */
    fgt1d_group *groups; /* by level, and then from left to right */
    int64_t n_groups;
    int64_t chunk_length; /* of sorted sources; no group has sources in two chunks */
    bool has_direct_sources;
    int64_t most_direct_targets; /* on either side of such a source, and within its reach */
    bool compensated;            /* the sums of the moments */
    double *derivatives;

    /* Places ascend. They are the sorted targets, or else the cells of the narrowest level from
     * number first_place on. One more stands for all that lies outside those. */
    int64_t n_places;
    double first_place;
    int narrowest_level;
    uint32_t *cell_of;        /* each place's narrowest */
    fgt1d_target_cell *cells; /* parents first. Cell 0 is the whole line, and has no groups. */
    int64_t n_cells;
} fgt1d_layout;

/* Finite points, at least one of each kind, and positive deltas, all with their surveys. */
typedef struct fgt1d_width_points {
    fgt1d_points sources, targets;
    const double *deltas;
    fgt1d_survey source_survey, target_survey, delta_survey;
} fgt1d_width_points;

/* Reads the tolerance, the method and cumulative. The layout refers to the arrays, and must be
 * released even if this fails. */
fgt1d_status fgt1d_lay_out(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                           const fgt1d_width_points *points, const fgt1d_options *options);
void fgt1d_layout_release(fgt1d_layout *layout);
int64_t fgt1d_layout_bytes(const fgt1d_layout *layout);

/* The steps of fgt1d_lay_out. The first leaves no groups if the grids would be too large. */
fgt1d_status fgt1d_group_on_grids(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                                  const fgt1d_width_points *points);
fgt1d_status fgt1d_group_sorted(fgt1d_layout *layout, const fgt1d_runtime *runtime,
                                const fgt1d_width_points *points);
fgt1d_status fgt1d_find_target_cells(fgt1d_layout *layout, const fgt1d_runtime *runtime);

/* How far from its edge a group of this level may reach, in either direction. */
static inline double level_reach(const fgt1d_classes *classes, int level) {
    return (classes->cells_in_reach[CLASSES_A_LEVEL - 1] + 1) * cell_width(level);
}

/* The first of the groups before end that have the same level as the last of them. */
int64_t fgt1d_level_start(const fgt1d_layout *layout, int64_t end);

/* Of a sorted layout. */
static inline int64_t targets_below(const fgt1d_layout *layout, double y) {
    return first_above(layout->targets.x, 0, layout->targets.n, nextafter(y, -INFINITY));
}

/* Returns their total. */
static inline int64_t counts_to_starts(int64_t *counts, int64_t n) {
    int64_t total = 0;
    for (int64_t i = 0; i < n; i++) {
        int64_t count = counts[i];
        counts[i] = total;
        total += count;
    }
    return total;
}

/* For long loops within a task. */
static inline bool is_cancelled_at(const fgt1d_runtime *runtime, int64_t step) {
    return step % 4096 == 0 && fgt1d_is_cancelled(&runtime->team);
}

#endif
