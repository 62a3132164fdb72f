#include "bin/grid.h"

#include <float.h>
#include <math.h>

/* Shares of the tolerance; the sweep has the rest. Near the limits of a kernel the sweep needs the
 * most, and narrower cells cost least. docs/method.md derives the bounds. */
static double interpolation_share(fgt1d_budget budget) {
    return budget.kernel == KERNEL_GAUSSIAN && budget.tolerance > 1e-13 ? 0.5 : 0.05;
}
static const double SUMMATION_SHARE = 0.12;

fgt1d_grid fgt1d_widest_grid(int terms, fgt1d_budget budget, double delta) {
    /* Interpolating on a half-width r errs by 2 (r / 2)^P max|kernel^(P)| / P!, at the source and
     * again at the target. A periodic kernel's second image adds under 2%. */
    double allowed = interpolation_share(budget) * budget.tolerance /
                     (4.1 * fgt1d_derivative_bound(budget.kernel, terms));
    double half = 2 * pow(allowed * tgamma(terms + 1), 1.0 / terms);
    /* Wider cells would add to the rounding of their moments. */
    return (fgt1d_grid){terms, ldexp(1, ilogb(2 * fmin(half, 1.7) * sqrt(delta)))};
}

fgt1d_budget fgt1d_proxy_budget(int terms, fgt1d_budget budget) {
    /* The interpolation weights at any point have a 1-norm of at most this, and a 2-norm of at most
     * sqrt(2). */
    double lebesgue_constant = 2 / M_PI * log(terms) + 0.975;
    budget.tolerance *= 1 - interpolation_share(budget) - SUMMATION_SHARE;
    budget.magnified *= lebesgue_constant * lebesgue_constant;
    budget.noise_magnified *= 2;
    return budget;
}

int fgt1d_plain_additions(fgt1d_grid grid, fgt1d_budget budget, double delta) {
    /* Each addition may round a moment's total, and the kernel's series weighs the moments. */
    double half = grid.width / (2 * sqrt(delta)),
           weight = exp(half * fgt1d_derivative_bound(budget.kernel, 1));
    return (int)fmin(fmax(SUMMATION_SHARE * budget.tolerance / (weight * DBL_EPSILON / 2), 1),
                     UINT16_MAX);
}

void fgt1d_fill_basis(fgt1d_basis *basis, int terms) {
    /* cosines[i] = cos(pi i / 2P), over a whole turn, from the quarter where the sine is exact. */
    double cosines[4 * MAX_TERMS + 1];
    for (int i = 0; i <= terms; i++) {
        cosines[i] = cosines[4 * terms - i] = sin(M_PI * (terms - i) / (2 * terms));
        cosines[2 * terms - i] = cosines[2 * terms + i] = -cosines[i];
    }
    for (int j = 0; j < terms; j++) {
        int angle = 2 * (terms - 1 - j) + 1;
        basis->proxies[j] = cosines[angle] / 2;
        for (int p = 0; p < terms; p++)
            basis->chebyshev_to_strengths[p][j] = basis->values_to_chebyshev[j][p] =
                cosines[p * angle % (4 * terms)] * (p ? 2 : 1) / terms;
    }
    /* T_p(2s) = 4s T_{p-1}(2s) - T_{p-2}(2s), in integers. */
    double(*powers)[MAX_TERMS] = basis->chebyshev_to_powers;
    for (int p = 0; p < terms; p++)
        for (int q = 0; q < terms; q++) {
            powers[p][q] =
                p < 2 ? (p == q) * (p + 1) : (q ? 4 * powers[p - 1][q - 1] : 0) - powers[p - 2][q];
            basis->moments_to_chebyshev[q][p] = powers[p][q];
        }
}
