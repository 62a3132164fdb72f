/* Local fits of dense data, in one pass over the sources and one over the targets.
 *
 * The sources leave their moments in cells. Those give the sums of a fit as polynomials on each
 * cell, and so the fit itself as one, with a bound on its error there. */
#ifndef FGT1D_STATS_REGRESSION_CELLS_H
#define FGT1D_STATS_REGRESSION_CELLS_H

#include "stats/regression/fit.h"

/* A block of cells is at most a bandwidth wide, and has a longer series. */
enum { CELL_TERMS = 8, BLOCK_CELLS = 8, BLOCK_TERMS = 24 };

/* Of the weights, and of the weighted responses. */
enum { OF_WEIGHT, OF_RESPONSE, FAMILIES };

/* Sums of strength times s^k, for s from -1/2 to 1/2 across the cell. */
typedef struct {
    double of[FAMILIES][CELL_TERMS];
} cell_moments;

/* Cell k starts at (first + k) width. The width is a power of two, so that s is exact. */
typedef struct fgt1d_cells {
    double width, first;
    int64_t count; /* whole blocks of them */
    cell_moments *moments;
    double *sizes;   /* the sum of each cell's weighted responses, without their signs */
    double unit;     /* of weight, which makes the sample's total 1 */
    double rounding; /* of those sums, relative to their sizes */
} fgt1d_cells;

/* Polynomials in s. The leverage is the part that a unit of weight has in the fit at its own x. */
typedef struct {
    double fit[CELL_TERMS], leverage[CELL_TERMS];
} cell_polynomials;

/* Bounds on their errors, or NaN. Unless one is left out, that of a fit has been found small. */
typedef struct {
    double fit, leverage;
} cell_errors;

typedef struct {
    cell_polynomials *polynomials;
    cell_errors *errors;
} cell_fits;

/* Fills them in for every cell. */
fgt1d_status fgt1d_expand_fits(const fgt1d_model *model, const fgt1d_runtime *runtime,
                               const fgt1d_cells *cells, cell_fits fits);

/* The sources are all of the sample within reach of the targets, and lie from lowest to highest.
 * Fits whose bound is too wide are left pending, and counted. Where cells would not pay, all are
 * counted and none is written.
 *
 * cells starts from zeros, is kept for later calls with the same sources, and must be destroyed. */
fgt1d_status fgt1d_fit_by_cells(const fgt1d_model *model, const fgt1d_runtime *runtime,
                                fgt1d_cells *cells, fgt1d_rows sources, const fgt1d_survey *extent,
                                fgt1d_rows targets, double *fits, int64_t *n_pending);
void fgt1d_cells_destroy(fgt1d_cells *cells);

typedef struct fgt1d_cell_fit_loops {
    /* Adds the rows to the moments and the sizes. */
    void (*add_rows)(const fgt1d_cells *cells, fgt1d_rows rows);
    /* to[q] += sum of from[p] matrix[p stride + q] over p below count, for q below BLOCK_TERMS. */
    void (*apply)(const double *matrix, int64_t stride, const double *from, int count, double *to);
    /* Returns how many it left pending. */
    int64_t (*evaluate)(const fgt1d_model *model, const fgt1d_cells *cells, cell_fits from,
                        fgt1d_rows targets, double *fits);
} fgt1d_cell_fit_loops;

DECLARE_LOOPS(cell_fit_loops)

#endif
