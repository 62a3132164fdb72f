/* The public call for bandwidth rules, and those that need only the spread. The constants are R's
 * and SciPy's; 1.349 is the interquartile range of a standard normal, which bw.nrd rounds to 1.34.
 */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/bandwidth/pair_rules.h"
#include "stats/bandwidth/spread.h"
#include "transform/options.h"

/* The lesser of the deviation and the quartile range in the same units, if that is not zero. */
static double robust_spread(double deviation, double range, fgt1d_bandwidth_info *info) {
    if (range > 0) return fmin(deviation, range);
    info->warnings |= FGT1D_WARNING_ZERO_IQR;
    return deviation;
}

static fgt1d_status apply_pair_rule(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                                    fgt1d_rule rule, double deviation, fgt1d_bandwidth_info *info) {
    fgt1d_sorted_rows sorted;
    fgt1d_status status = fgt1d_sort_rows(&sorted, &call->runtime, sample->rows, &sample->x);
    fgt1d_pairs pairs = {.call = call, .sorted = sorted.rows, .total = sample->total};
    if (!status && rule == FGT1D_RULE_UCV) {
        status = fgt1d_unbiased_cross_validation(&pairs, deviation, info);
    } else if (!status) {
        double range =
            fgt1d_sorted_quartile_range(sorted.rows, sample->total, info->effective_samples);
        status = fgt1d_sheather_jones(&pairs, robust_spread(deviation, range / 1.349, info),
                                      rule == FGT1D_RULE_SJ, info);
    }
    fgt1d_pairs_destroy(&pairs);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}

static fgt1d_status apply_rule(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                               fgt1d_rule rule, fgt1d_bandwidth_info *info) {
    double n = info->effective_samples, range = 0,
           deviation = fgt1d_standard_deviation(&call->runtime, sample, n);
    if (rule >= FGT1D_RULE_SJ) return apply_pair_rule(call, sample, rule, deviation, info);
    if (rule == FGT1D_RULE_SCOTT || rule == FGT1D_RULE_SILVERMAN) {
        info->bandwidth = deviation * pow(rule == FGT1D_RULE_SCOTT ? n : 0.75 * n, -0.2);
        return FGT1D_OK;
    }
    fgt1d_status status = fgt1d_quartile_range(&call->runtime, sample, n, &range);
    info->bandwidth = (rule == FGT1D_RULE_NRD0 ? 0.9 : 1.06) * pow(n, -0.2) *
                      robust_spread(deviation, range / 1.34, info);
    return status;
}

typedef struct {
    fgt1d_rows rows;
    double period;
} direction_job;

static fgt1d_sums sum_directions(const void *context, int64_t begin, int64_t end) {
    const direction_job *job = context;
    fgt1d_sums sums = {0, 0};
    for (int64_t i = begin; i < end; i++) {
        double angle = job->rows.x[i] / job->period * (2 * M_PI);
        sums.first += weight_of(job->rows, i) * sin(angle);
        sums.second += weight_of(job->rows, i) * cos(angle);
    }
    return sums;
}

/* Turns the circle so that it is cut opposite the mean direction. */
static fgt1d_status apply_on_circle(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                                    fgt1d_rule rule, fgt1d_bandwidth_info *info) {
    direction_job job = {sample->rows, call->options.period};
    double *turned = fgt1d_allocate(job.rows.n, sizeof *turned);
    if (!turned) return fail_memory();
    fgt1d_sums sums = fgt1d_sum_ranges(&call->runtime, job.rows.n, sum_directions, &job);
    double mean = atan2(sums.first, sums.second) / (2 * M_PI) * job.period;
    for (int64_t i = 0; i < job.rows.n; i++) turned[i] = job.rows.x[i] - mean;
    fgt1d_sample centred;
    job.rows.x = turned;
    fgt1d_status status = fgt1d_sample_create(&centred, call, "samples", job.rows);
    if (!status) status = fgt1d_check_varied(&centred, "samples", info->effective_samples);
    if (!status) status = apply_rule(call, &centred, rule, info);
    fgt1d_sample_destroy(&centred);
    fgt1d_free(turned);
    return status;
}

static fgt1d_status choose(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                           fgt1d_rule rule, fgt1d_bandwidth_info *info) {
    fgt1d_bandwidth_info found = {.effective_samples = fgt1d_effective_samples(sample, call)};
    fgt1d_status status = fgt1d_check_varied(sample, "samples", found.effective_samples);
    if (status) return status;
    status = (call->options.period > 0 ? apply_on_circle : apply_rule)(call, sample, rule, &found);
    if (!status && !(found.bandwidth > 0 && isfinite(found.bandwidth)))
        status = fail_extreme_samples();
    return status ? status : fgt1d_write_sized(info, &found, sizeof found);
}

fgt1d_status fgt1d_bandwidth(int64_t n_samples, const double *samples, const double *weights,
                             fgt1d_rule rule, fgt1d_bandwidth_info *info,
                             const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_status status = fgt1d_open_stats(&call, options, n_samples, 0);
    if (!status && !fgt1d_rule_name(rule))
        status = fail(FGT1D_ERROR_OPTION, "rule", "is not a value of fgt1d_rule");
    fgt1d_sample sample = {0};
    if (!status)
        status = fgt1d_sample_create(&sample, &call, "samples",
                                     (fgt1d_rows){n_samples, samples, weights, NULL});
    if (!status) status = fgt1d_check_occupied(&sample, "samples", false);
    if (!status) status = choose(&call, &sample, rule, info);
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}
