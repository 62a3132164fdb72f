/* Copies the samples, sorted within bands of nearly one bandwidth. */
#include "base/memory.h"
#include "stats/density/fitted/fitted.h"

/* Variances are then within 2.2% of their band's, which CELL_TERMS terms absorb. */
enum { BANDS_PER_OCTAVE = 32 };

static int64_t band_of(double bandwidth, double log_narrowest) {
    return (int64_t)(BANDS_PER_OCTAVE * (log2(bandwidth) - log_narrowest));
}

static fgt1d_band band_between(const fgt1d_density *density, int64_t begin, int64_t end) {
    double low = bandwidth_at(density, begin), high = low;
    for (int64_t i = begin; density->bandwidths && i < end; i++) {
        low = density->bandwidths[i] < low ? density->bandwidths[i] : low;
        high = density->bandwidths[i] > high ? density->bandwidths[i] : high;
    }
    double middle = low == high ? low : sqrt((low * low + high * high) / 2);
    return (fgt1d_band){.root = end,
                        .narrowest = low,
                        .widest = high,
                        .bandwidth = middle,
                        .excess = (high - low) * (high + low) / (2 * middle * middle),
                        .log_peak = log(density->narrowest / middle),
                        .flat = domain_of(&density->options, low).flat};
}

/* A counting sort, which keeps each band ascending. */
static fgt1d_status copy_by_band(fgt1d_density *density, const fgt1d_runtime *runtime,
                                 fgt1d_rows sorted) {
    fgt1d_survey range = {.lowest = density->narrowest, .highest = density->narrowest};
    if (sorted.y) range = fgt1d_survey_array(runtime, sorted.y, sorted.n);
    density->narrowest = range.lowest;
    double log_narrowest = log2(range.lowest);
    int64_t slots = band_of(range.highest, log_narrowest) + 2,
            *next = fgt1d_allocate_zeros(slots + 1, sizeof *next);
    density->bands = fgt1d_allocate(min_count(slots, sorted.n), sizeof *density->bands);
    fgt1d_status status = next && density->bands ? FGT1D_OK : fail_memory();
    for (int64_t i = 0; !status && sorted.y && i < sorted.n; i++)
        next[band_of(sorted.y[i], log_narrowest) + 1]++;
    for (int64_t k = 1; !status && k < slots; k++) next[k] += next[k - 1];
    if (!status) status = fgt1d_check_cancelled(&runtime->team);
    for (int64_t i = 0; !status && i < sorted.n; i++) {
        int64_t to = sorted.y ? next[band_of(sorted.y[i], log_narrowest)]++ : i;
        density->x[to] = sorted.x[i];
        if (sorted.weights) density->weights[to] = sorted.weights[i];
        if (sorted.y) density->bandwidths[to] = sorted.y[i];
    }
    for (int64_t k = 0, begin = 0; !status && begin < sorted.n; k++) {
        int64_t end = sorted.y ? next[k] : sorted.n;
        if (end > begin) density->bands[density->n_bands++] = band_between(density, begin, end);
        begin = end;
    }
    fgt1d_free(next);
    return status;
}

/* In the sorted order, so that the caller's order changes no bit. */
static void sum_weights(fgt1d_density *density) {
    double sum = density->weights ? 0 : (double)density->n, lost = 0;
    for (int64_t i = 0; density->weights && i < density->n; i++) {
        int64_t block = i / WEIGHT_BLOCK;
        if (i % WEIGHT_BLOCK == 0) {
            density->weight_before[block] = sum + lost;
            density->block_weights[block] = 0;
        }
        density->block_weights[block] += density->weights[i];
        add_exactly(&sum, &lost, density->weights[i]);
    }
    density->total = sum + lost;
    density->log_total = log(density->total);
}

fgt1d_status fgt1d_fit_density(fgt1d_density *density, const fgt1d_stats_call *call,
                               const fgt1d_sample *sample, double bandwidth) {
    fgt1d_rows rows = sample->rows;
    int64_t n = rows.n, blocks = rows.weights ? divide_up(n, WEIGHT_BLOCK) : 0,
            doubles = n * (1 + !!rows.weights + !!rows.y) + 2 * blocks;
    *density = (fgt1d_density){
        .options = call->options,
        .domain = domain_of(&call->options, 0),
        .n = n,
        .scale = sample->scale,
        .narrowest = bandwidth,
        .squares_weights = rows.weights && call->options.weight_kind == FGT1D_WEIGHTS_IMPORTANCE,
        .bytes = (int64_t)sizeof *density + doubles * (int64_t)sizeof(double)};
    fgt1d_sorted_rows sorted;
    fgt1d_status status = fgt1d_sort_rows(&sorted, &call->runtime, rows, &sample->x);
    if (!status) density->x = fgt1d_allocate(doubles, sizeof(double));
    if (!status && !density->x) status = fail_memory();
    if (!status) {
        if (rows.weights) density->weights = density->x + n;
        if (rows.weights) density->weight_before = density->x + 2 * n;
        if (rows.weights) density->block_weights = density->weight_before + blocks;
        if (rows.y) density->bandwidths = density->x + doubles - n;
        status = copy_by_band(density, &call->runtime, sorted.rows);
    }
    fgt1d_sorted_rows_destroy(&sorted);
    if (status) return status;
    sum_weights(density);
    return fgt1d_make_cells(density, &call->runtime);
}

int64_t fgt1d_sample_at(const fgt1d_density *density, double fraction) {
    double weight = fraction * density->total;
    if (!density->weights) return min_count((int64_t)weight, density->n - 1);
    int64_t blocks = divide_up(density->n, WEIGHT_BLOCK),
            block = first_above(density->weight_before, 1, blocks, weight) - 1,
            i = block * WEIGHT_BLOCK, last = min_count(i + WEIGHT_BLOCK, density->n) - 1;
    weight -= density->weight_before[block];
    while (i < last && weight >= density->weights[i]) weight -= density->weights[i++];
    return i;
}
