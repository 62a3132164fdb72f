/* Cells of one width, and how many terms stand for the points within them.
 *
 * Cell k is centred on k width. Its sources are known by their moments, sum alpha s^p, and its
 * targets see a polynomial in s, where s is the offset from the centre in units of a power of two.
 * The width has so few bits that k width is exact, and so is s. */
#ifndef FGT1D_BIN_GRID_H
#define FGT1D_BIN_GRID_H

#include "approx/budget.h"

#include <math.h>

enum { FEWEST_TERMS = 4, MAX_TERMS = 16 };

typedef struct fgt1d_grid {
    int terms; /* moments or coefficients in a cell: 4, 8 or 16 */
    double width;
} fgt1d_grid;

/* How binning meets one tolerance at one delta. docs/method.md derives the bounds. */
typedef struct fgt1d_binning_budget {
    fgt1d_budget whole;
    double root; /* sqrt(delta) */
    int most_terms;
    fgt1d_approximation approximation; /* between cells; without tables if none is good enough */
} fgt1d_binning_budget;

fgt1d_binning_budget fgt1d_binning_budget_of(const fgt1d_options *options, double delta);

/* The widest cells in which so many terms keep their share of the tolerance. */
fgt1d_grid fgt1d_widest_grid(const fgt1d_binning_budget *budget, int terms);

/* The widest that are at most so wide. */
fgt1d_grid fgt1d_grid_within(int terms, double width);

/* How many points may be added to a cell before its sums must be compensated. */
int fgt1d_plain_additions(const fgt1d_binning_budget *budget, fgt1d_grid grid);

/* The unit of s. */
static inline double grid_unit(fgt1d_grid grid) { return ldexp(1, ilogb(grid.width)); }

/* With a width that is a power of two, s is exact even for the largest k. */
static inline fgt1d_grid dyadic_grid(fgt1d_grid grid) {
    return (fgt1d_grid){grid.terms, grid_unit(grid)};
}

#endif
