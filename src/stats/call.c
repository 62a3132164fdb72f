#include "stats/call.h"

#include "transform/options.h"

static fgt1d_status check_domain(const fgt1d_stats_options *options) {
    if (isnan(options->lower) || isnan(options->upper))
        return fail(FGT1D_ERROR_OPTION, isnan(options->lower) ? "lower" : "upper", "is NaN");
    if (options->lower >= options->upper)
        return fail(FGT1D_ERROR_OPTION, "lower", "must be below upper");
    if (options->period > 0 && has_bounds(options))
        return fail(FGT1D_ERROR_OPTION, "period", "goes with no bounds");
    /* A density is at least the inverse of this length, which must be finite. */
    if (options->period > 0 ? options->period < 1e-300 : options->upper - options->lower < 1e-300)
        return fail(FGT1D_ERROR_OPTION, options->period > 0 ? "period" : "upper",
                    "leaves an interval shorter than 1e-300");
    return FGT1D_OK;
}

static fgt1d_status read_options(fgt1d_stats_call *call, const fgt1d_stats_options *given) {
    fgt1d_stats_options *options = &call->options;
    *options = (fgt1d_stats_options)FGT1D_STATS_OPTIONS_INIT;
    if (!given) return FGT1D_OK;
    fgt1d_status status = fgt1d_read_sized(options, given, sizeof *options,
                                           "has a bad size: start from FGT1D_STATS_OPTIONS_INIT");
    if (status) return status;
    if (options->reserved)
        return fail(FGT1D_ERROR_UNSUPPORTED, "options", "sets a field of a later version");
    if ((unsigned)options->weight_kind > FGT1D_WEIGHTS_COUNTS)
        return fail(FGT1D_ERROR_OPTION, "weight_kind", "is not a value of fgt1d_weight_kind");
    fgt1d_options in_common = fgt1d_transform_options(call, options->tolerance), checked;
    in_common.period = options->period;
    status = fgt1d_read_options(&in_common, &checked);
    return status ? status : check_domain(options);
}

fgt1d_status fgt1d_open_stats(fgt1d_stats_call *call, const fgt1d_stats_options *options,
                              int64_t n_samples, int64_t n_targets) {
    open_call(&call->runtime);
    const fgt1d_isa *isa = NULL;
    fgt1d_status status = fgt1d_check_count("n_samples", n_samples);
    if (!status) status = fgt1d_check_count("n_targets", n_targets);
    if (!status) status = read_options(call, options);
    if (!status) status = fgt1d_read_isa(&isa);
    if (status) return status;
    fgt1d_options threading = fgt1d_transform_options(call, call->options.tolerance);
    choose_threads(&call->runtime, isa, &threading, n_samples + n_targets);
    return FGT1D_OK;
}

fgt1d_options fgt1d_transform_options(const fgt1d_stats_call *call, double tolerance) {
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.tolerance = tolerance;
    options.threads = call->options.threads;
    options.pinning = call->options.pinning;
    return options;
}

fgt1d_status fgt1d_check_shared_tolerance(const fgt1d_stats_call *call) {
    return call->options.tolerance >= 1e-12
               ? FGT1D_OK
               : fail(FGT1D_ERROR_TOLERANCE, "tolerance",
                      "must be at least 1e-12, except for a density or CDF on the whole line");
}

fgt1d_status fgt1d_check_bandwidth(double bandwidth) {
    if (!isfinite(bandwidth)) return fail_not_finite("bandwidth", -1);
    if (bandwidth <= 0) return fail(FGT1D_ERROR_DELTA, "bandwidth", "must be positive");
    return bandwidth >= LEAST_BANDWIDTH && bandwidth <= GREATEST_BANDWIDTH
               ? FGT1D_OK
               : fail(FGT1D_ERROR_UNSUPPORTED, "bandwidth",
                      "must be from 1e-150 to 1e150: give the data in other units");
}

fgt1d_status fgt1d_check_bandwidths(const fgt1d_stats_call *call, const double *bandwidths,
                                    int64_t n) {
    fgt1d_survey survey;
    fgt1d_status status = fgt1d_check_array(call, "bandwidths", bandwidths, n, &survey);
    if (status || n == 0) return status;
    if (!fgt1d_check_bandwidth(survey.lowest) && !fgt1d_check_bandwidth(survey.highest))
        return FGT1D_OK;
    int64_t i = 0;
    while (!(status = fgt1d_check_bandwidth(bandwidths[i]))) i++;
    fgt1d_record_error(status, "bandwidths", i,
                       bandwidths[i] <= 0 ? "must be positive" : "must be from 1e-150 to 1e150");
    return status;
}

fgt1d_status fgt1d_check_array(const fgt1d_stats_call *call, const char *name, const double *array,
                               int64_t n, fgt1d_survey *survey) {
    if (n > 0 && !array) return fail_null(name);
    return fgt1d_survey_argument(&call->runtime, name, array, n, survey);
}
