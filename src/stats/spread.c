#include "stats/spread.h"

#include "core/memory.h"
#include "core/numbers.h"
#include "stats/ranges.h"

typedef struct {
    const fgt1d_sample *sample;
    double scale, centre; /* the centre is scaled, so that no difference overflows */
} deviation_job;

static fgt1d_sums sum_deviations(const void *context, int64_t begin, int64_t end) {
    const deviation_job *job = context;
    fgt1d_rows rows = job->sample->rows;
    double per_weight = 1 / job->sample->total;
    fgt1d_sums sums = {0, 0};
    for (int64_t i = begin; i < end; i++) {
        double deviation = rows.x[i] * job->scale - job->centre,
               term = weight_of(rows, i) * per_weight * deviation;
        sums.first += term;
        sums.second += term * deviation;
    }
    return sums;
}

double fgt1d_standard_deviation(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                                double n) {
    double largest = fmax(fmax(-sample->x.lowest, sample->x.highest), 0x1p-1000);
    deviation_job job = {sample, ldexp(1, -ilogb(largest)), 0};
    fgt1d_sums sums = {0, 0};
    /* Once the centre is within the spread, the difference below cancels nothing. */
    for (int pass = 0; pass < 4 && 2 * sums.first * sums.first >= sums.second; pass++) {
        job.centre += sums.first;
        sums = fgt1d_over_ranges(runtime, sample->rows.n, sum_deviations, &job);
    }
    return sqrt((sums.second - sums.first * sums.first) / (1 - 1 / n)) / job.scale;
}

/* Kept in two parts, so that an offset costs the range no digits. */
typedef struct {
    double sample, beyond;
} quartile;

static double range_between(quartile low, quartile high) {
    return (high.sample - low.sample) + (high.beyond - low.beyond);
}

static quartile between(double below, double above, double rank) {
    double fraction = rank - floor(rank);
    return (quartile){below, fraction > 0 ? fraction * (above - below) : 0};
}

static quartile sorted_quartile(fgt1d_rows rows, double total, double n, double share) {
    double rank = (n - 1) * share;
    if (!rows.weights) return between(rows.x[(int64_t)rank], rows.x[(int64_t)rank + 1], rank);
    /* Smaller overlaps are rounding, and would turn a range of zero into a tiny one. */
    double width = total / n, slack = fmax(1e-9 * width, 1e-14 * total), passed = -rank * width,
           lost = 0;
    int64_t i = 0;
    do add_exactly(&passed, &lost, rows.weights[i++]);
    while (i < rows.n && passed + lost <= slack);
    quartile found = {rows.x[i - 1], 0};
    for (; i < rows.n && width - (passed + lost) > slack; i++) {
        found.beyond += (width - (passed + lost)) / width * (rows.x[i] - rows.x[i - 1]);
        add_exactly(&passed, &lost, rows.weights[i]);
    }
    return found;
}

double fgt1d_sorted_quartile_range(fgt1d_rows sorted, double total, double n) {
    return range_between(sorted_quartile(sorted, total, n, 0.25),
                         sorted_quartile(sorted, total, n, 0.75));
}

/* A quartile lies within so many places of its rank among the draws: five standard deviations. */
enum { DRAWS = 1 << 15, DOUBT = 400, FEWEST_WORTH_DRAWING = 4 * DRAWS };

static bool sort_values(fgt1d_order *order, const fgt1d_runtime *runtime, const double *x,
                        int64_t n) {
    fgt1d_survey survey = fgt1d_survey_array(runtime, x, n);
    return fgt1d_order_create(order, runtime, x, n, &survey, true);
}

/* Sorts only what lies between two draws. False if they miss the quartile, or memory is short. */
static bool select_quartile(const fgt1d_runtime *runtime, fgt1d_rows rows, const double *draws,
                            double share, quartile *found) {
    double low = draws[(int)(share * DRAWS) - DOUBT], high = draws[(int)(share * DRAWS) + DOUBT];
    int64_t room = rows.n / 16, inside = 0, below = 0, to_low = 0, to_high = 0;
    double *kept = fgt1d_allocate(room, sizeof *kept), rank = (double)(rows.n - 1) * share;
    if (!kept) return false;
    for (int64_t i = 0; i < rows.n && inside < room; i++) {
        double x = kept[inside] = rows.x[i];
        below += x < low;
        to_low += x <= low;
        to_high += x <= high;
        inside += (x > low) & (x < high);
    }
    fgt1d_order order = {0};
    bool caught = inside < room && below <= (int64_t)rank && (int64_t)rank + 1 < to_high &&
                  (inside == 0 || sort_values(&order, runtime, kept, inside));
    if (caught) {
        double pair[2];
        for (int64_t k = 0, place = (int64_t)rank - to_low; k < 2; k++, place++)
            pair[k] = place < 0 ? low : place < inside ? order.sorted[place] : high;
        *found = between(pair[0], pair[1], rank);
    }
    fgt1d_order_destroy(&order);
    fgt1d_free(kept);
    return caught;
}

static bool select_range(const fgt1d_runtime *runtime, fgt1d_rows rows, double *range) {
    double *draws = fgt1d_allocate(DRAWS, sizeof *draws);
    if (!draws) return false;
    /* Steps of the golden ratio fall in with no period of the data. */
    for (uint64_t i = 0; i < DRAWS; i++) {
        double place = (double)(i * UINT64_C(0x9e3779b97f4a7c15) >> 40) * 0x1p-24;
        draws[i] = rows.x[(int64_t)(place * (double)rows.n)];
    }
    fgt1d_order order = {0};
    quartile low, high;
    bool found = sort_values(&order, runtime, draws, DRAWS) &&
                 select_quartile(runtime, rows, order.sorted, 0.25, &low) &&
                 select_quartile(runtime, rows, order.sorted, 0.75, &high);
    if (found) *range = range_between(low, high);
    fgt1d_order_destroy(&order);
    fgt1d_free(draws);
    return found;
}

fgt1d_status fgt1d_quartile_range(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                                  double n, double *range) {
    fgt1d_rows rows = sample->rows;
    if (!rows.weights && rows.n >= FEWEST_WORTH_DRAWING && sample->x.falls &&
        select_range(runtime, rows, range))
        return FGT1D_OK;
    fgt1d_sorted_rows sorted;
    fgt1d_status status = fgt1d_sort_rows(&sorted, runtime, rows, &sample->x);
    if (!status) *range = fgt1d_sorted_quartile_range(sorted.rows, sample->total, n);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}
