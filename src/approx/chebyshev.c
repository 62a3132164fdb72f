#include "approx/chebyshev.h"

#include <math.h>

/* The interpolant is the remainder after division by the polynomial whose roots are the points. */
void fgt1d_economize(double *series, int terms, int kept, double half, int count, int stride) {
    /* T_P(s / half), scaled to lead with s^P, is sum_j divisor[j] s^(P - 2j). */
    double divisor[MAX_INTERPOLATED_TERMS / 2 + 1] = {1};
    for (int j = 1; 2 * j <= kept; j++)
        divisor[j] = -divisor[j - 1] * (half * half) * ((kept - 2 * j + 2) * (kept - 2 * j + 1)) /
                     (4 * j * (kept - j));
    for (long n = terms - 1; n >= kept; n--)
        for (long j = 1; 2 * j <= kept; j++) {
            const double *restrict top = series + n * stride;
            double *restrict lower = series + (n - 2 * j) * stride;
            for (int i = 0; i < count; i++) lower[i] -= divisor[j] * top[i];
        }
}

int fgt1d_interpolate_in_powers(double (*function)(double), double error,
                                double powers[MAX_INTERPOLATED_TERMS]) {
    enum { N = MAX_INTERPOLATED_TERMS };
    /* cosines[i] = cos(pi i / 2N) over a whole turn, from the quarter where the sine is exact. */
    double cosines[4 * N + 1], chebyshev[N] = {0};
    for (int i = 0; i <= N; i++) {
        cosines[i] = cosines[4 * N - i] = sin(M_PI * (N - i) / (2 * N));
        cosines[2 * N - i] = cosines[2 * N + i] = -cosines[i];
    }
    for (int j = 1; j < 2 * N; j += 2) {
        double value = function(cosines[j]);
        for (int p = 0; p < N; p++)
            chebyshev[p] += value * cosines[p * j % (4 * N)] * (p ? 2 : 1) / N;
    }
    int terms = N;
    while (terms > 1 && (error -= fabs(chebyshev[terms - 1])) > 0) terms--;

    /* T_{p+1} = 2 s T_p - T_{p-1} in integers, from T_0 = 1 and T_{-1} = s. */
    double polynomials[2][N + 1] = {{1}, {0, 1}};
    for (int q = 0; q < N; q++) powers[q] = 0;
    for (int p = 0; p < terms; p++) {
        double *now = polynomials[p % 2], *other = polynomials[1 - p % 2];
        for (int q = 0; q <= p; q++) powers[q] += chebyshev[p] * now[q];
        for (int q = 0; q <= p + 1; q++) other[q] = (q ? 2 * now[q - 1] : 0) - other[q];
    }
    return terms;
}
