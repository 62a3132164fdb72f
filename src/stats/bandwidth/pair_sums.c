#include "stats/bandwidth/pair_sums.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/sums.h"
#include "stats/moments.h"

/* So many proxies in a cell of this many finest widths err by less than a hundredth of the least
 * tolerance of each derivative. */
enum { PROXIES = 12 };
static const double CELL_WIDTH = 0.5;

typedef struct {
    int64_t begin, end, first_proxy;
} cell;

typedef struct {
    const fgt1d_pairs *pairs;
    const cell *cells;
    double chebyshev[PROXIES];
} cells_job;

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
static void fill_cell(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const cells_job *job = context;
    const fgt1d_pairs *pairs = job->pairs;
    cell at = job->cells[task];
    fgt1d_rows rows = slice_of(pairs->sorted, at.begin, at.end);
    fgt1d_interval interval = interval_of(rows.x[0], rows.x[rows.n - 1]);
    double s[PROXIES];
    for (int j = 0; j < PROXIES; j++) {
        double position = interval.centre + interval.half * job->chebyshev[j];
        s[j] = (position - interval.centre) / interval.half;
        pairs->positions[at.first_proxy + j] = position * pairs->scale;
    }
    fgt1d_power_moments(rows, pairs->total, 0, PROXIES, pairs->fractions + at.first_proxy);
    match_moments(s, pairs->fractions + at.first_proxy);
}

/* Whether doubles are dense enough there for the proxies to lie apart. */
static bool has_room(double first, double last) {
    return last - first > fmax(0x1p-42 * fmax(fabs(first), fabs(last)), 0x1p-960);
}

/* Lists the dense cells, and lets the other points, with their ties, stand for themselves. */
static int64_t find_cells(fgt1d_pairs *pairs, cell *cells) {
    fgt1d_rows rows = pairs->sorted;
    int64_t n_cells = 0;
    pairs->n = 0;
    for (int64_t begin = 0, end; begin < rows.n; begin = end) {
        double first = rows.x[begin], limit = first + CELL_WIDTH * pairs->finest;
        bool dense = begin + PROXIES < rows.n && rows.x[begin + PROXIES] <= limit;
        end = dense ? first_above(rows.x, begin, rows.n, limit) : begin + 1;
        if (dense && has_room(first, rows.x[end - 1])) {
            cells[n_cells++] = (cell){begin, end, pairs->n};
            pairs->n += PROXIES;
            continue;
        }
        double weight = 0, lost = 0;
        for (end = begin; end < rows.n && rows.x[end] == first; end++)
            add_exactly(&weight, &lost, weight_of(rows, end));
        pairs->positions[pairs->n] = first * pairs->scale;
        pairs->fractions[pairs->n++] = (weight + lost) / pairs->total;
    }
    return n_cells;
}

static fgt1d_status make_proxies(fgt1d_pairs *pairs) {
    fgt1d_rows rows = pairs->sorted;
    pairs->scale = ldexp(1, -ilogb(fmax(pairs->finest, 0x1p-1000)));
    if (!isfinite(fmax(-rows.x[0], rows.x[rows.n - 1]) * pairs->scale))
        return fail(FGT1D_ERROR_UNSUPPORTED, "samples", "must span at most 1e300 bandwidths");
    /* Only the pages that proxies reach are ever touched. */
    if (!pairs->positions) pairs->positions = fgt1d_allocate(3 * rows.n, sizeof(double));
    cell *cells = fgt1d_allocate(rows.n / PROXIES, sizeof *cells);
    bool ready = pairs->positions && cells;
    if (ready) {
        pairs->fractions = pairs->positions + rows.n;
        pairs->sums = pairs->fractions + rows.n;
        cells_job job = {.pairs = pairs, .cells = cells};
        for (int j = 0; j < PROXIES; j++) job.chebyshev[j] = -cos(M_PI * (j + 0.5) / PROXIES);
        for_each_uneven(&pairs->call->runtime.team, find_cells(pairs, cells), fill_cell, &job);
    }
    fgt1d_free(cells);
    return ready ? FGT1D_OK : fail_memory();
}

static fgt1d_sums sum_products(const void *context, int64_t begin, int64_t end) {
    const fgt1d_pairs *pairs = context;
    double sum = 0;
    for (int64_t i = begin; i < end; i++) sum += pairs->fractions[i] * pairs->sums[i];
    return (fgt1d_sums){sum, 0};
}

double fgt1d_pair_sum(fgt1d_pairs *pairs, int derivative, double width) {
    if (!pairs->status && !(width > 0 && isfinite(width)))
        pairs->status = fail(FGT1D_ERROR_UNSUPPORTED, "samples",
                             "must keep further from the limits of a double");
    bool too_narrow = width < pairs->finest;
    if (too_narrow) pairs->finest = width / 4;
    if (!pairs->status && (too_narrow || pairs->n == 0)) pairs->status = make_proxies(pairs);
    if (pairs->status) return NAN;

    fgt1d_options options = fgt1d_transform_options(pairs->call, derivative == 0   ? 1e-13
                                                                 : derivative <= 2 ? 1e-12
                                                                                   : 1e-10);
    options.derivative = derivative;
    options.period = fmin(pairs->call->options.period * pairs->scale, 1e308);
    width *= pairs->scale;
    pairs->status = fgt1d_transform(pairs->n, pairs->positions, pairs->fractions, pairs->n,
                                    pairs->positions, delta_of(width), pairs->sums, &options);
    if (pairs->status) return NAN;
    return pow(width, derivative) *
           fgt1d_sum_ranges(&pairs->call->runtime, pairs->n, sum_products, pairs).first;
}

void fgt1d_pairs_destroy(fgt1d_pairs *pairs) { fgt1d_free(pairs->positions); }
