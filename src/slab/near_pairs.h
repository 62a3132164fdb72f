/* The transform of sorted points that have few others within reach: the kernel itself, at each such
 * pair. Points go in tiles, and a tile takes the pairs 1, 2, ... places apart until none is near.
 */
#ifndef FGT1D_SLAB_NEAR_PAIRS_H
#define FGT1D_SLAB_NEAR_PAIRS_H

#include "approx/chebyshev.h"
#include "bin/grid.h"
#include "runtime/isa.h"

enum {
    PAIR_TILE = 64,
    MAX_PLACES = 48, /* apart; cells cost less long before that */
    /* Arrays reach this far before the first point and after the last tile: positions with NaNs,
     * and strengths with zeros. */
    PAIR_PADDING = MAX_PLACES + 8,
    PAIR_WORKSPACE = MAX_PLACES * (MAX_PLACES + PAIR_TILE) /* doubles */
};

/* At a distance d in units of sqrt(delta), the kernel is exp(-d^2 / 4) times a polynomial factor,
 * up to its sign on either side and the cumulative kernel's step. */
typedef struct fgt1d_pair_kernel {
    fgt1d_kernel kernel;
    double signs[2];
    double reach;        /* in the caller's units */
    double scale;        /* 1 / sqrt(delta) */
    double binary_scale; /* that over sqrt(4 ln 2), which makes the Gaussian 2^(-z^2) */
    int exponential_terms, factor_terms;
    double exponential[MAX_INTERPOLATED_TERMS]; /* 2^f for |f| <= 1/2 */
    /* In powers of d or, for the cumulative kernel, of (2 d - 6) / (d + 6). */
    double factor[MAX_INTERPOLATED_TERMS];
} fgt1d_pair_kernel;

/* In the caller's units: pairs further apart are left out. */
double fgt1d_pair_reach(const fgt1d_binning_budget *budget);

/* The most places whose rounding the tolerance can afford. */
int fgt1d_most_places(const fgt1d_binning_budget *budget);

void fgt1d_fill_pair_kernel(fgt1d_pair_kernel *kernel, const fgt1d_binning_budget *budget);

/* The positions and strengths are padded, and the vectors a stride apart. */
typedef struct fgt1d_pair_problem {
    int64_t n, n_vectors, stride;
    const double *x, *strengths;
    const uint8_t *places; /* by tile */
    const uint32_t *order; /* where each point's value goes */
    int64_t value_stride;
    double *values, *workspace;
} fgt1d_pair_problem;

void fgt1d_sum_near_pairs(const fgt1d_pair_kernel *kernel, const fgt1d_isa *isa,
                          const fgt1d_pair_problem *problem);

typedef struct fgt1d_pair_loops {
    /* Finds how many places apart each tile has a near pair. Returns their sum, or -1 if one has
     * more than the most. */
    int64_t (*count_places)(const double *x, int64_t n, double reach, int most, uint8_t *places);
    /* All but the step. */
    void (*sum)(const fgt1d_pair_kernel *kernel, const fgt1d_pair_problem *problem);
} fgt1d_pair_loops;
DECLARE_LOOPS(pair_loops)

#endif
