/* `fgt1d kde`, `smooth` and `bandwidth`. */
#include "chunks.h"
#include "commands.h"
#include "digits.h"
#include "progress.h"
#include "results.h"
#include "summaries.h"
#include "targets.h"
#include "warnings.h"
#include "widths.h"

#include <math.h>

static bool choose_bandwidth(job *run, int curve) {
    const arguments *given = &run->given;
    const series *x = &run->samples.columns[0], *y = &run->samples.columns[1 + curve];
    if (given->bandwidth > 0) return true;
    progress_phase("choosing the bandwidth");
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    fgt1d_status status =
        given->command == FOR_SMOOTH
            ? fgt1d_smooth_bandwidth(count_of(x), x->values, y->values, weights_of(run),
                                     given->degree, &info, &given->stats)
            : fgt1d_bandwidth(count_of(x), x->values, weights_of(run), given->rule, &info,
                              &given->stats);
    run->rule = given->command == FOR_SMOOTH ? "cv" : fgt1d_rule_name(given->rule);
    if (status == FGT1D_ERROR_DATA && given->command != FOR_BANDWIDTH)
        return FAIL("%s (--bandwidth takes a number too)", fgt1d_last_error()->message);
    if (!succeeded(status)) return false;
    run->bandwidth = info.bandwidth;
    warn_of_bandwidth(run, &info);
    return true;
}

static bool note_bandwidth(const job *run, int curve) {
    char digits[DIGITS_SIZE];
    spell_shortest(digits, run->bandwidth);
    bool several = count_curves(run) > 1;
    print_message("bandwidth %s%s (%s)%s%s", digits,
                  run->samples.summary.is_time[0] ? " seconds" : "",
                  run->rule ? run->rule : "given", several ? " for " : "",
                  several ? run->given.sources.columns[1 + curve] : "");
    return true;
}

static bool choose_bandwidths(job *run) {
    if (run->given.widths == WIDTHS_GIVEN) return true;
    double least = INFINITY;
    for (int k = 0; k < count_curves(run); k++) {
        if (!choose_bandwidth(run, k) || !note_bandwidth(run, k)) return false;
        least = fmin(least, run->response_bandwidths[k] = run->bandwidth);
    }
    run->bandwidth = least;
    return true;
}

static bool choose_widths(job *run) {
    if (!find_widths(run)) return false;
    if (run->widths.values)
        print_message("a bandwidth for each sample, from %.6g to %.6g%s", run->bandwidth,
                      run->widths.widest, run->samples.summary.is_time[0] ? " seconds" : "");
    return true;
}

/* One curve. errors is NULL without --stderr. */
typedef struct {
    const series *x, *y, *targets;
    const double *weights, *widths;
    double bandwidth, *values, *errors;
} curve_request;

/* The check of the flags comes here too, so that it judges the very call that will be made. */
static fgt1d_status call_library(const arguments *given, curve_request curve) {
    int64_t n = count_of(curve.x), m = count_of(curve.targets);
    const double *x = curve.x->values, *y = curve.y->values, *weights = curve.weights,
                 *at = curve.targets->values;
    double h = curve.bandwidth, *values = curve.values;
    const fgt1d_stats_options *options = &given->stats;
    if (given->command == FOR_SMOOTH)
        return given->leave_one_out
                   ? fgt1d_smooth_leave_one_out(n, x, y, weights, h, given->degree, values, options)
                   : fgt1d_smooth_columns(n, x, 1, y, weights, m, at, h, given->degree,
                                          given->options.derivative, values, curve.errors, options);
    if (given->widths)
        return fgt1d_kde_widths(n, x, weights, m, at, curve.widths, given->quantity, values,
                                options);
    return given->leave_one_out
               ? fgt1d_kde_leave_one_out(n, x, weights, h, given->quantity, values, options)
               : fgt1d_kde(n, x, weights, m, at, h, given->quantity, values, options);
}

static bool evaluate(const job *run, const series *targets, const series *values,
                     const series *errors) {
    const series *columns = run->samples.columns;
    for (int k = 0; targets->count > 0 && k < count_curves(run); k++) {
        size_t first = (size_t)k * targets->count;
        curve_request curve = {columns,
                               &columns[1 + k],
                               targets,
                               weights_of(run),
                               run->widths.values,
                               count_curves(run) > 1 ? run->response_bandwidths[k] : run->bandwidth,
                               values->values + first,
                               errors->values ? errors->values + first : NULL};
        if (!succeeded(call_library(&run->given, curve))) return false;
    }
    return !run->density || !errors->values ||
           succeeded(fgt1d_density_evaluate(run->density, FGT1D_DENSITY_STDERR, count_of(targets),
                                            targets->values, errors->values));
}

static void blank_gaps(const job *run, const series *results) {
    for (size_t i = 0; run->in_gap && i < results->count; i++)
        if (run->in_gap[i % run->targets->count]) results->values[i] = NAN;
}

static bool estimate(job *run) {
    if (!survey_samples(run) || !find_targets(run)) return false;
    progress_phase("computing");
    if (!evaluate(run, run->targets, &run->values, &run->errors)) return false;
    blank_gaps(run, &run->values);
    blank_gaps(run, &run->errors);
    return evaluate(run, &run->view.targets, &run->view.values, &run->view.errors) &&
           warn_of_outliers(run);
}

static bool estimate_from_file(job *run) {
    bool has_curve = run->given.summary == SUMMARY_NONE || run->given.plot;
    return load_samples(run) && choose_bandwidths(run) && choose_widths(run) &&
           fit_and_summarize(run) && (!has_curve || estimate(run)) && write_results(run);
}

static bool estimate_from_stream(job *run) {
    return estimate_in_chunks(run, estimate) && note_bandwidth(run, 0) && write_results(run);
}

/* The plot of a bandwidth is the density that it gives. */
static bool apply_rule(job *run) {
    return load_samples(run) && choose_bandwidth(run, 0) && (!run->given.plot || estimate(run)) &&
           write_results(run);
}

static int check_options(const arguments *given) {
    double point = fmin(fmax(0, given->stats.lower), given->stats.upper), values[2], errors[2];
    double points[2] = {point, point};
    const series column = {points, 2, 2};
    curve_request curve = {&column,          &column,
                           &column,          NULL,
                           (double[]){1, 1}, given->bandwidth > 0 ? given->bandwidth : 1,
                           values,           given->with_errors ? errors : NULL};
    return judge_options(call_library(given, curve), STATUS_USAGE);
}

static int run_statistic(command_id command, int argc, char **argv) {
    arguments given;
    if (!parse_arguments(command, argc, argv, &given)) return STATUS_USAGE;
    int status = check_options(&given);
    if (status != STATUS_OK) return status;
    if (command == FOR_BANDWIDTH) return run_job(&given, apply_rule);
    bool streams = command == FOR_KDE && given.bandwidth > 0 && !targets_are_samples(&given) &&
                   !needs_fitted_density(&given) && !given.widths;
    return run_job(&given, streams ? estimate_from_stream : estimate_from_file);
}

int run_kde(int argc, char **argv) { return run_statistic(FOR_KDE, argc, argv); }
int run_smooth(int argc, char **argv) { return run_statistic(FOR_SMOOTH, argc, argv); }
int run_bandwidth(int argc, char **argv) { return run_statistic(FOR_BANDWIDTH, argc, argv); }
