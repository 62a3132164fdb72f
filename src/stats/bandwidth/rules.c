/* The public call for bandwidth rules, and those that need only the spread. The constants are R's
 * and SciPy's; 1.349 is the interquartile range of a standard normal, which bw.nrd rounds to 1.34.
 */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/bandwidth/diagnose.h"
#include "stats/bandwidth/pair_rules.h"
#include "stats/bandwidth/spread.h"
#include "transform/options.h"

/* A rule that needs no sort is diagnosed from so many draws. They show any step that matters to it,
 * since that leaves at most some hundreds of common values. */
enum { DRAWS = 4096 };

typedef struct {
    double deviation, range; /* between the quartiles */
} spreads;

/* The lesser of the deviation and the quartile range in its units, if that is not zero. */
static double robust_spread(spreads spread, double normal_range) {
    return spread.range > 0 ? fmin(spread.deviation, spread.range / normal_range)
                            : spread.deviation;
}

static double rule_of_thumb(fgt1d_rule rule, spreads spread, double n) {
    if (rule == FGT1D_RULE_SCOTT || rule == FGT1D_RULE_SILVERMAN)
        return spread.deviation * pow(rule == FGT1D_RULE_SCOTT ? n : 0.75 * n, -0.2);
    return (rule == FGT1D_RULE_NRD0 ? 0.9 : 1.06) * pow(n, -0.2) * robust_spread(spread, 1.34);
}

static fgt1d_status apply_pair_rule(fgt1d_pairs pairs, fgt1d_rule rule, spreads spread,
                                    fgt1d_evidence *evidence, fgt1d_bandwidth_info *info) {
    double coincidence = evidence->ties.coincidence;
    fgt1d_status status;
    info->bandwidth = evidence->nrd0;
    if (rule == FGT1D_RULE_ISJ)
        status = fgt1d_improved_sheather_jones(&pairs, spread.deviation, coincidence, info);
    else if (rule == FGT1D_RULE_UCV)
        status = fgt1d_unbiased_cross_validation(&pairs, spread.deviation, coincidence, info);
    else
        status =
            fgt1d_sheather_jones(&pairs, robust_spread(spread, 1.349), rule == FGT1D_RULE_SJ, info);
    if (!status) status = fgt1d_pair_sum(&pairs, 0, info->bandwidth, &evidence->pair_sum);
    fgt1d_pairs_destroy(&pairs);
    return status;
}

/* sorted is the whole sample, or for a rule of thumb perhaps draws from it. */
static fgt1d_status apply_to_sorted(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                                    fgt1d_rows sorted, fgt1d_rule rule,
                                    fgt1d_bandwidth_info *info) {
    const fgt1d_runtime *runtime = &call->runtime;
    double n = info->effective_samples;
    bool needs_range =
        rule != FGT1D_RULE_SCOTT && rule != FGT1D_RULE_SILVERMAN && rule < FGT1D_RULE_UCV;
    spreads spread = {fgt1d_standard_deviation(runtime, sample, n), 0};
    fgt1d_evidence evidence = {.sorted = sorted};
    fgt1d_status status =
        fgt1d_find_ties(runtime, sample, sorted, spread.deviation, &evidence.ties);
    if (sorted.n == sample->rows.n)
        spread.range = fgt1d_sorted_quartile_range(sorted, sample->total, n, spread.deviation);
    else if (!status && needs_range)
        status = fgt1d_quartile_range(runtime, sample, n, spread.deviation, &spread.range);
    if (status) return status;
    if (needs_range && spread.range == 0) info->warnings = FGT1D_WARNING_ZERO_IQR;
    evidence.nrd0 = rule_of_thumb(FGT1D_RULE_NRD0, spread, n);
    if (rule < FGT1D_RULE_SJ)
        info->bandwidth = rule_of_thumb(rule, spread, n);
    else
        status =
            apply_pair_rule((fgt1d_pairs){.call = call, .sorted = sorted, .total = sample->total},
                            rule, spread, &evidence, info);
    if (!status) fgt1d_diagnose(&evidence, rule, info);
    return status;
}

static fgt1d_status apply_rule(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                               fgt1d_rule rule, fgt1d_bandwidth_info *info) {
    fgt1d_sorted_rows sorted;
    fgt1d_status status = rule >= FGT1D_RULE_SJ || sample->rows.n <= DRAWS
                              ? fgt1d_sort_rows(&sorted, &call->runtime, sample->rows, &sample->x)
                              : fgt1d_sort_draws(&sorted, &call->runtime, sample->rows, DRAWS);
    if (!status) status = apply_to_sorted(call, sample, sorted.rows, rule, info);
    fgt1d_sorted_rows_destroy(&sorted);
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
