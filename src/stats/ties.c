#include "stats/ties.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <float.h>

/* What cancellation leaves in place of 0, as in 0.1 + 0.2 - 0.3: tiny, and of 13 bits at most. */
static bool is_residue(double x) { return fabs(x) < 1e-9 && bits_of(x) << 24 == 0; }

static bool rounds_to(double x, double single) { return fabs(x) <= FLT_MAX && (float)x == single; }

/* 1e-12 allows for a difference of numbers a thousand times as large. The spread keeps apart data
 * that merely lie far from 0, such as times. */
bool fgt1d_differ_by_rounding(double a, double b, double spread) {
    return (b - a <= 1e-12 * fabs(a) || rounds_to(a, b) || rounds_to(b, a) ||
            (is_residue(a) && is_residue(b))) &&
           b - a <= 1e-6 * spread;
}

/* To the nearest repeated value of at least a quarter of this one's weight, or 0. Lighter ones are
 * passed over, so that the step is still found when some values were recorded more finely. */
static double distance_to_peer(fgt1d_rows repeated, int64_t i) {
    const double *x = repeated.x, *weights = repeated.weights;
    for (int64_t k = 1; k <= i || i + k < repeated.n; k++) {
        double below = k <= i && weights[i - k] >= weights[i] / 4 ? x[i] - x[i - k] : INFINITY,
               above = i + k < repeated.n && weights[i + k] >= weights[i] / 4 ? x[i + k] - x[i]
                                                                              : INFINITY;
        if (isfinite(below) || isfinite(above)) return fmin(below, above);
    }
    return 0;
}

/* The median of those distances, if half the weight that has one is within 25% of it. That allows
 * for a second rounding after a change of units; of random values, a sixth would be. */
static fgt1d_status find_step(const fgt1d_runtime *runtime, fgt1d_rows repeated, double *distances,
                              double *step) {
    for (int64_t i = 0; i < repeated.n; i++) distances[i] = distance_to_peer(repeated, i);
    fgt1d_sorted_rows sorted;
    fgt1d_status status = fgt1d_sort_rows(
        &sorted, runtime, (fgt1d_rows){repeated.n, distances, repeated.weights, NULL}, NULL);
    fgt1d_rows rows = sorted.rows;
    if (!status) rows = slice_of(rows, first_above(rows.x, 0, rows.n, 0), rows.n);
    if (!status && rows.n > 0) {
        double half = total_weight(rows) / 2, passed = weight_of(rows, 0);
        int64_t middle = 0;
        while (passed < half) passed += weight_of(rows, ++middle);
        double median = rows.x[middle];
        rows = slice_of(rows, first_above(rows.x, 0, rows.n, 0.75 * median),
                        first_above(rows.x, 0, rows.n, 1.25 * median));
        if (total_weight(rows) > half) *step = median;
    }
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}

fgt1d_status fgt1d_find_ties(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                             fgt1d_rows sorted, double spread, fgt1d_ties *ties) {
    *ties = (fgt1d_ties){0};
    /* Only the pages that repeated values reach are ever touched. */
    double *x = fgt1d_allocate(3 * sorted.n, sizeof *x);
    if (!x) return fail_memory();
    double *fractions = x + sorted.n, total = total_weight(sorted);
    int64_t n = 0;
    for (int64_t begin = 0, end = 0; begin < sorted.n; begin = end) {
        double weight = weight_of(sorted, end++);
        while (end < sorted.n && fgt1d_differ_by_rounding(sorted.x[begin], sorted.x[end], spread))
            weight += weight_of(sorted, end++);
        double fraction = weight / total;
        ties->coincidence += fraction * fraction;
        if (end - begin == 1 && weight <= sample->observation) continue;
        x[n] = sorted.x[begin];
        ties->fraction += fractions[n++] = fraction;
    }
    fgt1d_status status = FGT1D_OK;
    /* Three values or fewer show no step, and nobody takes their peaks for a shape. */
    if (ties->fraction > 0.5 && n > 3)
        status = find_step(runtime, (fgt1d_rows){n, x, fractions, NULL}, fractions + sorted.n,
                           &ties->step);
    fgt1d_free(x);
    return status;
}
