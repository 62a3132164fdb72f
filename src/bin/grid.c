#include "bin/grid.h"

#include <float.h>
#include <math.h>

/* Shares of the tolerance. docs/method.md derives the three bounds. */
static const double INTERPOLATION = 0.5, SWEEP = 0.4, SUMMATION = 0.1;

fgt1d_grid fgt1d_widest_grid(int terms, double tolerance, double delta) {
    /* Interpolating on a half-width r errs by 2 (r / 2)^P max|kernel^(P)| / P!, at the source and
     * again at the target. */
    double derivative = tgamma((terms + 1) / 2.0) / sqrt(M_PI);
    double half =
        2 * pow(INTERPOLATION * tolerance * tgamma(terms + 1) / (4.1 * derivative), 1.0 / terms);
    /* Wider cells would add to the rounding of their moments. */
    return (fgt1d_grid){terms, ldexp(1, ilogb(2 * fmin(half, 1.7) * sqrt(delta)))};
}

double fgt1d_proxy_tolerance(int terms, double tolerance) {
    double lebesgue_constant = 2 / M_PI * log(terms) + 0.975;
    return SWEEP * tolerance / (lebesgue_constant * lebesgue_constant);
}

int fgt1d_plain_additions(double tolerance) {
    /* n additions err by n / 2 roundings of the total, which the kernel's series at most triples.
     */
    return (int)fmin(fmax(SUMMATION * tolerance / (0.75 * DBL_EPSILON), 4), UINT16_MAX);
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
