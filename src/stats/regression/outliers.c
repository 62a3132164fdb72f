/* Whether a few far responses, such as markers of missing values, pull a fit away from the rest.
 * The thresholds are judgements, which test_fit_warnings.c holds to seeded samples. */
#include "base/sampling.h"
#include "stats/regression/fit.h"

#include <stdlib.h>

enum { DRAWS = 512 }; /* they tell a share of the rows to about 2% */

typedef struct {
    double x, y, weight;
} draw;

typedef struct {
    double low, high;
} span;

static int by_response(const void *a, const void *b) {
    double first = ((const draw *)a)->y, second = ((const draw *)b)->y;
    return (first > second) - (first < second);
}

static double length(span of) { return of.high - of.low; }
static double beyond(span of, double y) { return y < of.low ? of.low - y : y - of.high; }

/* Leaves out at most this share of the weight at each end. */
static span central(const draw *draws, int64_t n, double share) {
    double total = 0, below = 0;
    for (int64_t i = 0; i < n; i++) total += draws[i].weight;
    span found = {draws[0].y, draws[0].y};
    for (int64_t i = 0; i < n; below += draws[i++].weight) {
        if (below <= share * total) found.low = draws[i].y;
        if (total - below > share * total) found.high = draws[i].y;
    }
    return found;
}

/* The extent of the draws within so many of the middle's lengths of it. */
static span within_fences(const draw *draws, int64_t n, span middle, double fence) {
    span found = middle;
    for (int64_t i = 0; i < n; i++)
        if (beyond(middle, draws[i].y) <= fence * length(middle))
            found = (span){fmin(found.low, draws[i].y), fmax(found.high, draws[i].y)};
    return found;
}

/* Both fences stand near 6.5 standard deviations of a normal. That of the quartiles serves where
 * outliers are over a tenth of the draws. A tenth more at each end lets a local line overshoot. */
static span find_bulk(const draw *draws, int64_t n) {
    span half = central(draws, n, 0.25), core = within_fences(draws, n, half, 6),
         bulk = within_fences(draws, n, central(draws, n, 0.1), 2);
    /* Where most responses are tied, as in rainfall, the others are the signal. */
    if (length(half) == 0) return (span){-INFINITY, INFINITY};
    if (30 * length(core) < length(bulk)) bulk = core;
    return (span){bulk.low - length(bulk) / 10, bulk.high + length(bulk) / 10};
}

static int64_t farthest_row(fgt1d_rows rows, span bulk) {
    int64_t farthest = -1;
    double most = 0;
    for (int64_t i = 0; i < rows.n; i++) {
        if (beyond(bulk, rows.y[i]) <= most || weight_of(rows, i) == 0) continue;
        most = beyond(bulk, rows.y[i]);
        farthest = i;
    }
    return farthest;
}

fgt1d_status fgt1d_find_outlier(const fgt1d_model *model, int64_t *row) {
    fgt1d_rows rows = model->sample.rows;
    int64_t n = min_count(rows.n, DRAWS), pulled = 0;
    draw draws[DRAWS] = {{0}};
    for (int64_t i = 0; i < n; i++) {
        int64_t j = sampled_index(rows.n, n, i);
        draws[i] = (draw){rows.x[j], rows.y[j], weight_of(rows, j)};
    }
    qsort(draws, (size_t)n, sizeof *draws, by_response);
    span bulk = find_bulk(draws, n);
    int64_t farthest = farthest_row(model->sample.given, bulk);
    if (farthest >= 0) {
        double x[DRAWS], fits[DRAWS];
        for (int64_t i = 0; i < n; i++) x[i] = draws[i].x;
        fgt1d_status status = fgt1d_fit(model, (fgt1d_rows){n, x, NULL, NULL}, fits);
        if (status) return status;
        for (int64_t i = 0; i < n; i++)
            pulled += beyond(bulk, draws[i].y) <= 0 && beyond(bulk, fits[i]) > 0;
    }
    /* A true peak pulls only the rows on its flanks. */
    *row = 4 * pulled >= n ? farthest : -1;
    return FGT1D_OK;
}
