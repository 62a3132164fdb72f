/* The vector loops. Offsets within a cell are from its centre, in units of its width. */
#ifndef FGT1D_WIDTHS_LOOPS_H
#define FGT1D_WIDTHS_LOOPS_H

#include "widths/layout.h"

/* Points that a loop takes at once. Its arrays stay in the first cache. */
enum { WIDTH_BLOCK = 256 };

/* Class c of cell first_cell + k has the slot first_slot + k CLASSES_A_LEVEL + c. */
typedef struct fgt1d_level_grid {
    double first_cell;
    int64_t first_slot;
} fgt1d_level_grid;

typedef struct fgt1d_source_arrays {
    const double *y, *deltas, *strengths;
    const uint32_t *group_of;
} fgt1d_source_arrays;

/* Consecutive sorted targets, and their compensated sums. Beyond the n, x repeats the last. */
typedef struct fgt1d_direct_block {
    int n;
    double x[WIDTH_BLOCK], sums[WIDTH_BLOCK], lost[WIDTH_BLOCK];
} fgt1d_direct_block;

struct fgt1d_width_loops {
    /* Writes the slots of these sources to group_of. The grids start at the narrowest level. */
    void (*find_slots)(const fgt1d_layout *layout, const fgt1d_level_grid *grids, int64_t begin,
                       int64_t end);
    /* Adds the block of sources from begin on to their groups' moments. In a compensated layout
     * each group's moments are followed by what their sums have lost. */
    void (*add_moments)(const fgt1d_layout *layout, const fgt1d_source_arrays *sources,
                        int64_t begin, int n, double *moments);
    /* The derivatives at a cell's centre that are due to its own level, from moments over p!. */
    void (*translate)(const fgt1d_layout *layout, const fgt1d_target_cell *cell,
                      const double *moments, double *derivatives);
    /* Writes the values of the block of targets from begin on. steps is NULL, or is added to each
     * place. */
    void (*evaluate)(const fgt1d_layout *layout, const double *polynomials, const double *steps,
                     int64_t begin, int n, double *values);
    /* Adds those of these sorted sources that have no group, but for the cumulative kernel's step.
     */
    void (*add_directly)(const fgt1d_layout *layout, const double *strengths, int64_t begin,
                         int64_t end, fgt1d_direct_block *block);
};
DECLARE_LOOPS(width_loops)

static inline int64_t moments_a_group(const fgt1d_layout *layout) {
    return layout->compensated ? 2 * layout->classes.terms : layout->classes.terms;
}

#endif
