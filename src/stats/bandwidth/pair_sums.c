#include "stats/bandwidth/pair_sums.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/sums.h"
#include "stats/moments.h"

/* The proxies of a cell of this many finest widths err by less than a hundredth of the least
 * tolerance of each derivative. */
static const double CELL_WIDTH = 0.5;

typedef struct {
    int64_t begin, end, first_proxy;
} cell;

typedef struct {
    const fgt1d_pairs *pairs;
    const cell *cells;
} cells_job;

static fgt1d_status fill_cells(const void *context, int64_t begin, int64_t end) {
    const cells_job *job = context;
    const fgt1d_pairs *pairs = job->pairs;
    for (const cell *at = job->cells + begin; at < job->cells + end; at++) {
        double *positions = pairs->positions + at->first_proxy;
        fgt1d_make_proxies(slice_of(pairs->sorted, at->begin, at->end), pairs->total, positions,
                           pairs->fractions + at->first_proxy);
        for (int j = 0; j < PROXIES; j++) positions[j] *= pairs->scale;
    }
    return FGT1D_OK;
}

/* Whether the cell holds a thousand doubles, well above the subnormals, for proxies to lie apart.
 */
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
    cell *cells = pairs->positions ? fgt1d_allocate(rows.n / PROXIES, sizeof *cells) : NULL;
    if (!cells) return fail_memory();
    pairs->fractions = pairs->positions + rows.n;
    pairs->sums = pairs->fractions + rows.n;
    fgt1d_status status = fgt1d_try_ranges(&pairs->call->runtime, find_cells(pairs, cells), 1,
                                           fill_cells, &(cells_job){pairs, cells});
    fgt1d_free(cells);
    return status;
}

static fgt1d_sums sum_products(const void *context, int64_t begin, int64_t end) {
    const fgt1d_pairs *pairs = context;
    double sum = 0;
    for (int64_t i = begin; i < end; i++) sum += pairs->fractions[i] * pairs->sums[i];
    return (fgt1d_sums){sum, 0};
}

fgt1d_status fgt1d_prepare_proxies(fgt1d_pairs *pairs, double width) {
    if (!(width > 0 && isfinite(width))) return fail_extreme_samples();
    /* A search that has come this far down tends to go on. */
    if (width < pairs->finest) fgt1d_pairs_expect(pairs, width / 4);
    fgt1d_status status = fgt1d_check_cancelled(&pairs->call->runtime.team);
    return !status && pairs->n == 0 ? make_proxies(pairs) : status;
}

fgt1d_status fgt1d_pair_sum(fgt1d_pairs *pairs, int derivative, double width, double *sum) {
    fgt1d_status status = fgt1d_prepare_proxies(pairs, width);
    if (status) return status;

    /* Near the least tolerance that the transform takes for each derivative. */
    fgt1d_options options = fgt1d_transform_options(pairs->call, derivative == 0   ? 1e-13
                                                                 : derivative <= 2 ? 1e-12
                                                                                   : 1e-10);
    options.derivative = derivative;
    options.period = fmin(pairs->call->options.period * pairs->scale, 1e308);
    width *= pairs->scale;
    status = fgt1d_transform(pairs->n, pairs->positions, pairs->fractions, pairs->n,
                             pairs->positions, delta_of(width), pairs->sums, &options);
    if (status) return status;
    *sum = pow(width, derivative) *
           fgt1d_sum_ranges(&pairs->call->runtime, pairs->n, sum_products, pairs).first;
    return FGT1D_OK;
}

void fgt1d_pairs_destroy(fgt1d_pairs *pairs) { fgt1d_free(pairs->positions); }
