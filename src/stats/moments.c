#include "stats/moments.h"

#include "base/numbers.h"

/* Independent sums fill the widest vector, and a batch stays in the first cache. */
enum { LANES = 8, BATCH = 256 };

/* Returns the sum of the terms, and multiplies each by its s. */
static double sum_and_raise(double *restrict terms, const double *restrict s, int64_t n) {
    double sums[LANES] = {0};
    for (int64_t i = 0; i < n; i += LANES)
        for (int lane = 0; lane < LANES; lane++) {
            sums[lane] += terms[i + lane];
            terms[i + lane] *= s[i + lane];
        }
    return ((sums[0] + sums[1]) + (sums[2] + sums[3])) +
           ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

void fgt1d_power_moments(fgt1d_rows rows, double total, double level, int count, double *moments) {
    fgt1d_interval interval = interval_of(rows.x[0], rows.x[rows.n - 1]);
    double lost[MOST_MOMENTS] = {0}, terms[BATCH] = {0}, s[BATCH] = {0};
    for (int k = 0; k < count; k++) moments[k] = 0;
    for (int64_t at = 0; at < rows.n; at += BATCH) {
        fgt1d_rows batch = slice_of(rows, at, min_count(at + BATCH, rows.n));
        int64_t padded = round_up(batch.n, LANES);
        for (int64_t i = 0; i < batch.n; i++) s[i] = (batch.x[i] - interval.centre) / interval.half;
        for (int64_t i = 0; i < batch.n; i++) terms[i] = weight_of(batch, i) / total;
        for (int64_t i = 0; batch.y && i < batch.n; i++) terms[i] *= batch.y[i] - level;
        for (int64_t i = batch.n; i < padded; i++) terms[i] = 0;
        for (int k = 0; k < count; k++)
            add_exactly(&moments[k], &lost[k], sum_and_raise(terms, s, padded));
    }
    for (int k = 0; k < count; k++) moments[k] += lost[k];
}

/* Solves sum_j a_j s_j^k = moments[k] in place, by the method of Bjorck and Pereyra. */
static void match_moments(const double *s, double *a) {
    for (int k = 0; k < PROXIES - 1; k++)
        for (int i = PROXIES - 1; i > k; i--) a[i] -= s[k] * a[i - 1];
    for (int k = PROXIES - 2; k >= 0; k--) {
        for (int i = k + 1; i < PROXIES; i++) a[i] /= s[i] - s[i - k - 1];
        for (int i = k; i < PROXIES - 1; i++) a[i] -= a[i + 1];
    }
}

/* The fractions are matched to the positions as rounded, so an offset costs no digits. */
void fgt1d_make_proxies(fgt1d_rows rows, double total, double *positions, double *fractions) {
    fgt1d_interval interval = interval_of(rows.x[0], rows.x[rows.n - 1]);
    double s[PROXIES];
#pragma GCC unroll 12 /* so that the Chebyshev points are constants */
    for (int j = 0; j < PROXIES; j++) {
        positions[j] = interval.centre - interval.half * cos(M_PI * (j + 0.5) / PROXIES);
        s[j] = (positions[j] - interval.centre) / interval.half;
    }
    fgt1d_power_moments(rows, total, 0, PROXIES, fractions);
    match_moments(s, fractions);
}
