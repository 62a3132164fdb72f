/* Cells of one width, and the polynomials that stand for the points within them.
 *
 * Cell k is [k, k + 1) width, and a point in it is at s in [-1/2, 1/2] from its centre. The width
 * is a power of two, so that k and s are exact at any offset. */
#ifndef FGT1D_BIN_GRID_H
#define FGT1D_BIN_GRID_H

#include "approx/budget.h"

#include <stdint.h>

enum { MAX_TERMS = 16, TERMS_STEP = 4 };

typedef struct fgt1d_grid {
    int terms; /* moments, proxies and coefficients in a cell: a multiple of the vector width */
    double width;
} fgt1d_grid;

/* The widest cells in which so many terms keep their share of the tolerance. */
fgt1d_grid fgt1d_widest_grid(int terms, fgt1d_budget budget, double delta);

/* What is then left for the sweep over the proxies. */
fgt1d_budget fgt1d_proxy_budget(int terms, fgt1d_budget budget);

/* How many points may be added to a cell before its sums must be compensated. */
int fgt1d_plain_additions(fgt1d_grid grid, fgt1d_budget budget, double delta);

/* The proxies are the Chebyshev points. Both ways lead through Chebyshev polynomials, where
 * rounding is harmless; the product of the two matrices would amplify it. Each is [from][to]. */
typedef struct fgt1d_basis {
    _Alignas(64) double moments_to_chebyshev[MAX_TERMS][MAX_TERMS];
    double chebyshev_to_strengths[MAX_TERMS][MAX_TERMS];
    double values_to_chebyshev[MAX_TERMS][MAX_TERMS];
    double chebyshev_to_powers[MAX_TERMS][MAX_TERMS];
    double proxies[MAX_TERMS]; /* their s, ascending */
} fgt1d_basis;

void fgt1d_fill_basis(fgt1d_basis *basis, int terms);

#endif
