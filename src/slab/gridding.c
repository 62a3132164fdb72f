#include "slab/gridding.h"

#include <float.h>

/* Shares of the tolerance. The rest is more than the weights' series and rounding need. */
static const double QUADRATURE_SHARE = 0.5, SUMMATION_SHARE = 0.4;

/* docs/method.md derives it. */
static double quadrature_error(int knots, double h) {
    double radius = knots * h / 2;
    double aliasing = 2.01 * exp(-M_PI * M_PI / (h * h)),
           tail = h / sqrt(M_PI) * exp(-radius * radius / 2) / (1 - exp(-radius * h));
    return aliasing + 4 * tail;
}

fgt1d_gridding fgt1d_gridding_for(const fgt1d_binning_budget *budget) {
    /* With a period, a pair also meets by way of its images, which get the rest. */
    double tolerance = budget->whole.tolerance / budget->whole.magnified;
    for (int knots = 8; budget->whole.kernel == KERNEL_GAUSSIAN && knots <= MAX_GRIDDING_KNOTS;
         knots += 8) {
        /* This spacing gives both errors one exponent. The grid rounds it down by up to 3%. */
        fgt1d_grid grid = fgt1d_grid_within(1, 1.012 * sqrt(sqrt(8) * M_PI / knots) * budget->root);
        double spacing = grid.width / budget->root;
        if (quadrature_error(knots, spacing) > QUADRATURE_SHARE * tolerance) continue;
        return (fgt1d_gridding){.knots = knots,
                                .most_sources =
                                    (int64_t)(SUMMATION_SHARE * tolerance / (DBL_EPSILON / 2)),
                                .grid = grid,
                                .spacing = spacing};
    }
    return (fgt1d_gridding){0};
}

void fgt1d_fill_gridding_weights(fgt1d_gridding *gridding) {
    double h = gridding->spacing, factor = sqrt(h / sqrt(M_PI));
    for (int j = 0, middle = gridding->knots / 2; j < middle; j++)
        gridding->weights[middle + j] = gridding->weights[middle - 1 - j] =
            factor * exp(-(j + 0.5) * (j + 0.5) * h * h / 2);
}

void fgt1d_sum_by_gridding(const fgt1d_gridding *gridding, const fgt1d_isa *isa,
                           const fgt1d_gridding_problem *problem) {
    const fgt1d_cells *cells = problem->cells;
    memset(problem->knots, 0, (size_t)gridding_length(gridding, cells) * sizeof(double));
    gridding_loops(isa)->spread(gridding, cells, problem->sources, problem->strengths,
                                problem->knots);
    gridding_loops(isa)->gather(gridding, cells, problem->targets, problem->knots, problem->values);
}
