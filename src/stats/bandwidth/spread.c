#include "stats/bandwidth/spread.h"

#include "runtime/sums.h"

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
    /* Once the centre is within the spread, the difference below cancels nothing. The first pass
     * finds the mean, and each later one gains up to 16 digits of it. */
    for (int pass = 0; pass < 4 && 2 * sums.first * sums.first >= sums.second; pass++) {
        job.centre += sums.first;
        sums = fgt1d_sum_ranges(runtime, sample->rows.n, sum_deviations, &job);
    }
    return sqrt((sums.second - sums.first * sums.first) / (1 - 1 / n)) / job.scale;
}
