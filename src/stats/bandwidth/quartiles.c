#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/sums.h"
#include "stats/bandwidth/spread.h"
#include "stats/ties.h"

#include <stdatomic.h>

/* The stretch of cumulative weight that a quartile is the mean over. */
typedef struct {
    double start, width;
    double slack; /* smaller overlaps are rounding, and would make a range of zero a tiny one */
} window;

static window window_of(double total, double n, double fraction) {
    double width = total / n;
    /* Well above the rounding of the width, and of a start near the total. */
    return (window){(n - 1) * fraction * width, width, fmax(1e-9 * width, 1e-14 * total)};
}

/* Kept in two parts, so that an offset costs the range no digits. */
typedef struct {
    double sample, beyond;
    double last; /* of the samples that it is the mean of */
} quartile;

static double range_between(quartile low, quartile high, double deviation) {
    if (fgt1d_differ_by_rounding(low.sample, high.last, deviation)) return 0;
    return (high.sample - low.sample) + (high.beyond - low.beyond);
}

static quartile mean_over(fgt1d_rows sorted, window at) {
    int64_t i = sorted.weights ? 0 : (int64_t)at.start;
    double passed = (double)i - at.start, lost = 0;
    do add_exactly(&passed, &lost, weight_of(sorted, i++));
    while (i < sorted.n && passed + lost <= at.slack);
    quartile found = {.sample = sorted.x[i - 1]};
    for (; i < sorted.n && at.width - (passed + lost) > at.slack; i++) {
        found.beyond += (at.width - (passed + lost)) / at.width * (sorted.x[i] - sorted.x[i - 1]);
        add_exactly(&passed, &lost, weight_of(sorted, i));
    }
    found.last = sorted.x[i - 1];
    return found;
}

double fgt1d_sorted_quartile_range(fgt1d_rows sorted, double total, double n, double deviation) {
    return range_between(mean_over(sorted, window_of(total, n, 0.25)),
                         mean_over(sorted, window_of(total, n, 0.75)), deviation);
}

/* So many place a quartile within 1.2% of the weight, which leaves little to sort. */
enum { DRAWS = 1 << 15, FEWEST_WORTH_DRAWING = 4 * DRAWS };

/* The rows strictly between two values, as far as there is room. */
typedef struct {
    fgt1d_rows rows;
    double low, high;
    double *x, *weights;
    int64_t room;
    _Atomic int64_t *count;
} sieve;

/* Also sums the weight below the lower value, and that at it. */
static fgt1d_sums sift(const void *context, int64_t begin, int64_t end) {
    const sieve *job = context;
    int64_t inside[LONGEST_RANGE] = {0}, count = 0;
    double low = job->low, high = job->high, below = 0, at = 0;
    for (int64_t i = begin; i < end; i++) {
        double x = job->rows.x[i];
        uint64_t weight = bits_of(weight_of(job->rows, i));
        below += from_bits(weight & -(uint64_t)(x < low));
        at += from_bits(weight & -(uint64_t)(x == low));
        inside[count] = i;
        count += (x > low) & (x < high);
    }
    int64_t place = atomic_fetch_add(job->count, count);
    for (int64_t k = 0; k < count && place + k < job->room; k++) {
        job->x[place + k] = job->rows.x[inside[k]];
        job->weights[place + k] = weight_of(job->rows, inside[k]);
    }
    return (fgt1d_sums){below, at};
}

/* Sorts only what lies between the sieve's values. Counts the quartile unless they miss it. */
static fgt1d_status select_between(const fgt1d_runtime *runtime, sieve job, window at,
                                   quartile *found, int *n_found) {
    _Atomic int64_t count = 0;
    job.count = &count;
    fgt1d_sums low = fgt1d_sum_ranges(runtime, job.rows.n, sift, &job);
    int64_t n = count;
    at.start -= low.first;
    if (n > job.room || at.start < 0) return FGT1D_OK;
    double covered = low.second;
    for (int64_t i = 0; i < n; i++) covered += job.weights[i];
    job.x[n] = job.low;
    job.weights[n++] = low.second;
    /* Ties at the upper value cost another pass, so they are weighed only if they are needed. */
    if (covered < at.start + 2 * at.width && job.low < job.high) {
        job.x[n] = job.low = job.high;
        covered += job.weights[n++] = fgt1d_sum_ranges(runtime, job.rows.n, sift, &job).second;
    }
    if (covered < at.start + 2 * at.width) return FGT1D_OK;
    fgt1d_sorted_rows sorted;
    fgt1d_status status =
        fgt1d_sort_rows(&sorted, runtime, (fgt1d_rows){n, job.x, job.weights, NULL}, NULL);
    if (!status) found[(*n_found)++] = mean_over(sorted.rows, at);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}

/* Guesses from drawn rows where the quartiles lie, to within this fraction of the weight. */
static fgt1d_status select_quartiles(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                                     double n, double margin, quartile *found, int *n_found) {
    sieve job = {.rows = sample->rows, .room = sample->rows.n / 4};
    job.x = fgt1d_allocate(2 * (job.room + 2), sizeof *job.x);
    if (!job.x) return fail_memory();
    job.weights = job.x + job.room + 2;
    fgt1d_sorted_rows draws;
    fgt1d_status status = fgt1d_sort_draws(&draws, runtime, job.rows, DRAWS);
    double drawn = status ? 0 : total_weight(draws.rows);
    for (int k = 0; !status && k < 2 && *n_found == k; k++) {
        double fraction = k ? 0.75 : 0.25;
        job.low = mean_over(draws.rows, (window){(fraction - margin) * drawn, 0, 0}).sample;
        job.high = mean_over(draws.rows, (window){(fraction + margin) * drawn, 0, 0}).sample;
        status =
            select_between(runtime, job, window_of(sample->total, n, fraction), found, n_found);
    }
    fgt1d_sorted_rows_destroy(&draws);
    fgt1d_free(job.x);
    return status;
}

fgt1d_status fgt1d_quartile_range(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                                  double n, double deviation, double *range) {
    /* Five standard deviations, 5 sqrt(1/4 3/4 / draws), of a quartile's place among the draws. */
    double rows = (double)sample->rows.n, margin = 2.2 * sqrt(rows / fmin(n, rows) / DRAWS);
    quartile found[2];
    int n_found = 0;
    fgt1d_status status = FGT1D_OK;
    /* Twice a wider margin would come near the sieve's room. */
    if (rows >= FEWEST_WORTH_DRAWING && sample->x.falls && margin < 0.1)
        status = select_quartiles(runtime, sample, n, margin, found, &n_found);
    if (n_found == 2) *range = range_between(found[0], found[1], deviation);
    if (status || n_found == 2) return status;
    fgt1d_sorted_rows sorted;
    status = fgt1d_sort_rows(&sorted, runtime, sample->rows, &sample->x);
    if (!status) *range = fgt1d_sorted_quartile_range(sorted.rows, sample->total, n, deviation);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}
