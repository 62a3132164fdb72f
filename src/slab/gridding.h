/* Gaussian gridding, for about one point to a sqrt(delta), which is too few for cells and too many
 * for near pairs. In those units, with g(d) = exp(-d^2 / 2) and knots t that are h apart,
 *
 *     exp(-(x - y)^2 / 4) = h / sqrt(pi) sum_t g(x - t) g(t - y)
 *
 * So each source is spread over the knots around it, and each target gathers from its own. */
#ifndef FGT1D_SLAB_GRIDDING_H
#define FGT1D_SLAB_GRIDDING_H

#include "bin/cells.h"

enum { MAX_GRIDDING_KNOTS = 24 };

typedef struct fgt1d_gridding {
    int knots;            /* of one point: 8, 16 or 24; or 0 if it cannot meet the budget */
    int64_t most_sources; /* of a slab, since knots are summed plainly */
    /* A cell lies between two knots, and its row is the first knot of its points. */
    fgt1d_grid grid;
    double spacing; /* h */
    /* sqrt(h / sqrt(pi)) g, from a cell's centre to each of those knots */
    double weights[MAX_GRIDDING_KNOTS];
} fgt1d_gridding;

/* All but the weights. */
fgt1d_gridding fgt1d_gridding_for(const fgt1d_binning_budget *budget);
void fgt1d_fill_gridding_weights(fgt1d_gridding *gridding);

/* In doubles. */
static inline int64_t gridding_length(const fgt1d_gridding *gridding, const fgt1d_cells *cells) {
    return cells->window.cells + gridding->knots;
}

/* All points lie in the cells' window. The values may replace the strengths. */
typedef struct fgt1d_gridding_problem {
    const fgt1d_cells *cells;
    fgt1d_points sources, targets;
    const double *strengths;
    double *values, *knots;
} fgt1d_gridding_problem;

void fgt1d_sum_by_gridding(const fgt1d_gridding *gridding, const fgt1d_isa *isa,
                           const fgt1d_gridding_problem *problem);

typedef struct fgt1d_gridding_loops {
    void (*spread)(const fgt1d_gridding *gridding, const fgt1d_cells *cells, fgt1d_points sources,
                   const double *strengths, double *knots);
    void (*gather)(const fgt1d_gridding *gridding, const fgt1d_cells *cells, fgt1d_points targets,
                   const double *knots, double *values);
} fgt1d_gridding_loops;
DECLARE_LOOPS(gridding_loops)

#endif
