#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/sums.h"
#include "stats/bandwidth/spread.h"

#include <stdatomic.h>

/* The stretch of cumulative weight that a quartile is the mean over. */
typedef struct {
    double start, width;
    double slack; /* smaller overlaps are rounding, and would make a range of zero a tiny one */
} window;

static window window_of(double total, double n, double fraction) {
    double width = total / n;
    return (window){(n - 1) * fraction * width, width, fmax(1e-9 * width, 1e-14 * total)};
}

/* Kept in two parts, so that an offset costs the range no digits. */
typedef struct {
    double sample, beyond;
} quartile;

static double range_between(quartile low, quartile high) {
    return (high.sample - low.sample) + (high.beyond - low.beyond);
}

static quartile mean_over(fgt1d_rows sorted, window at) {
    int64_t i = sorted.weights ? 0 : (int64_t)at.start;
    double passed = (double)i - at.start, lost = 0;
    do add_exactly(&passed, &lost, weight_of(sorted, i++));
    while (i < sorted.n && passed + lost <= at.slack);
    quartile found = {sorted.x[i - 1], 0};
    for (; i < sorted.n && at.width - (passed + lost) > at.slack; i++) {
        found.beyond += (at.width - (passed + lost)) / at.width * (sorted.x[i] - sorted.x[i - 1]);
        add_exactly(&passed, &lost, weight_of(sorted, i));
    }
    return found;
}

double fgt1d_sorted_quartile_range(fgt1d_rows sorted, double total, double n) {
    return range_between(mean_over(sorted, window_of(total, n, 0.25)),
                         mean_over(sorted, window_of(total, n, 0.75)));
}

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

/* Sorts only what lies between the sieve's values. False if they miss the window. */
static bool select_between(const fgt1d_runtime *runtime, sieve job, window at, quartile *found) {
    _Atomic int64_t count = 0;
    job.count = &count;
    fgt1d_sums low = fgt1d_sum_ranges(runtime, job.rows.n, sift, &job);
    int64_t n = count;
    at.start -= low.first;
    if (n > job.room || at.start < 0) return false;
    double covered = low.second;
    for (int64_t i = 0; i < n; i++) covered += job.weights[i];
    job.x[n] = job.low;
    job.weights[n++] = low.second;
    /* Ties at the upper value cost another pass, so they are weighed only if they are needed. */
    if (covered < at.start + 2 * at.width && job.low < job.high) {
        job.x[n] = job.low = job.high;
        covered += job.weights[n++] = fgt1d_sum_ranges(runtime, job.rows.n, sift, &job).second;
    }
    if (covered < at.start + 2 * at.width) return false;
    fgt1d_sorted_rows sorted;
    bool done = !fgt1d_sort_rows(&sorted, runtime, (fgt1d_rows){n, job.x, job.weights, NULL}, NULL);
    if (done) *found = mean_over(sorted.rows, at);
    fgt1d_sorted_rows_destroy(&sorted);
    return done;
}

/* Guesses from drawn rows where the quartiles lie. False if that fails, or memory is short. */
static bool select_range(const fgt1d_runtime *runtime, const fgt1d_sample *sample, double n,
                         double *range) {
    fgt1d_rows rows = sample->rows;
    /* Five standard deviations of a quartile's fraction among the draws. */
    double margin = 2.2 * sqrt((double)rows.n / fmin(n, (double)rows.n) / DRAWS), drawn = 0;
    sieve job = {.rows = rows, .room = rows.n / 4};
    job.x = margin < 0.1 ? fgt1d_allocate(2 * (DRAWS + job.room + 2), sizeof *job.x) : NULL;
    if (!job.x) return false;
    job.weights = job.x + job.room + 2;
    double *x = job.weights + job.room + 2, *weights = x + DRAWS;
    /* Steps of the golden ratio fall in with no period of the data. */
    for (uint64_t i = 0; i < DRAWS; i++) {
        double place = (double)(i * UINT64_C(0x9e3779b97f4a7c15) >> 40) * 0x1p-24;
        int64_t row = (int64_t)(place * (double)rows.n);
        x[i] = rows.x[row];
        drawn += weights[i] = weight_of(rows, row);
    }
    fgt1d_sorted_rows draws;
    quartile found[2];
    bool caught = !fgt1d_sort_rows(&draws, runtime, (fgt1d_rows){DRAWS, x, weights, NULL}, NULL);
    for (int k = 0; caught && k < 2; k++) {
        double fraction = k ? 0.75 : 0.25;
        job.low = mean_over(draws.rows, (window){(fraction - margin) * drawn, 0, 0}).sample;
        job.high = mean_over(draws.rows, (window){(fraction + margin) * drawn, 0, 0}).sample;
        caught = select_between(runtime, job, window_of(sample->total, n, fraction), &found[k]);
    }
    if (caught) *range = range_between(found[0], found[1]);
    fgt1d_sorted_rows_destroy(&draws);
    fgt1d_free(job.x);
    return caught;
}

fgt1d_status fgt1d_quartile_range(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                                  double n, double *range) {
    if (sample->rows.n >= FEWEST_WORTH_DRAWING && sample->x.falls &&
        select_range(runtime, sample, n, range))
        return FGT1D_OK;
    fgt1d_sorted_rows sorted;
    fgt1d_status status = fgt1d_sort_rows(&sorted, runtime, sample->rows, &sample->x);
    if (!status) *range = fgt1d_sorted_quartile_range(sorted.rows, sample->total, n);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}
