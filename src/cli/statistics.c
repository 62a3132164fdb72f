/* `fgt1d kde`, `smooth` and `bandwidth`. */
#include "chunks.h"
#include "commands.h"
#include "digits.h"
#include "outliers.h"
#include "progress.h"
#include "results.h"
#include "targets.h"
#include "warnings.h"

#include <math.h>

static bool choose_bandwidth(job *run) {
    const arguments *given = &run->given;
    const series *x = &run->samples.columns[0], *y = &run->samples.columns[1];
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

static bool note_bandwidth(const job *run) {
    char digits[DIGITS_SIZE];
    spell_shortest(digits, run->bandwidth);
    print_message("bandwidth %s%s (%s)", digits, run->samples.summary.is_time[0] ? " seconds" : "",
                  run->rule ? run->rule : "given");
    return true;
}

/* The check of the flags comes here too, so that it judges the very call that will be made. */
static fgt1d_status call_library(const arguments *given, const series *columns,
                                 const double *weights, const series *targets, double bandwidth,
                                 double *values) {
    int64_t n = count_of(&columns[0]), m = count_of(targets);
    const double *x = columns[0].values, *y = columns[1].values, *at = targets->values;
    const fgt1d_stats_options *options = &given->stats;
    if (given->command == FOR_SMOOTH)
        return given->leave_one_out ? fgt1d_smooth_leave_one_out(n, x, y, weights, bandwidth,
                                                                 given->degree, values, options)
                                    : fgt1d_smooth(n, x, y, weights, m, at, bandwidth,
                                                   given->degree, values, options);
    return given->leave_one_out
               ? fgt1d_kde_leave_one_out(n, x, weights, bandwidth, given->quantity, values, options)
               : fgt1d_kde(n, x, weights, m, at, bandwidth, given->quantity, values, options);
}

static bool evaluate(const job *run, const series *targets, const series *values) {
    return targets->count == 0 ||
           succeeded(call_library(&run->given, run->samples.columns, weights_of(run), targets,
                                  run->bandwidth, values->values));
}

static bool estimate(job *run) {
    if (!survey_samples(run) || !find_targets(run)) return false;
    progress_phase("computing");
    if (!evaluate(run, run->targets, &run->values)) return false;
    for (size_t i = 0; run->in_gap && i < run->values.count; i++)
        if (run->in_gap[i]) run->values.values[i] = NAN;
    return evaluate(run, &run->view.targets, &run->view.values) &&
           (run->given.command != FOR_SMOOTH || check_responses(run));
}

static bool estimate_from_file(job *run) {
    return load_samples(run) && choose_bandwidth(run) && note_bandwidth(run) && estimate(run) &&
           write_results(run);
}

static bool estimate_from_stream(job *run) {
    return estimate_in_chunks(run, estimate) && note_bandwidth(run) && write_results(run);
}

/* The plot of a bandwidth is the density that it gives. */
static bool apply_rule(job *run) {
    return load_samples(run) && choose_bandwidth(run) && (!run->given.plot || estimate(run)) &&
           write_results(run);
}

static int check_options(const arguments *given) {
    double point = fmin(fmax(0, given->stats.lower), given->stats.upper), values[2];
    double points[2] = {point, point};
    const series columns[2] = {{points, 2, 2}, {points, 2, 2}};
    double bandwidth = given->bandwidth > 0 ? given->bandwidth : 1;
    return judge_options(call_library(given, columns, NULL, columns, bandwidth, values),
                         STATUS_USAGE);
}

static int run_statistic(command_id command, int argc, char **argv) {
    arguments given;
    if (!parse_arguments(command, argc, argv, &given)) return STATUS_USAGE;
    int status = check_options(&given);
    if (status != STATUS_OK) return status;
    if (command == FOR_BANDWIDTH) return run_job(&given, apply_rule);
    bool streams = command == FOR_KDE && given.bandwidth > 0 && !targets_are_samples(&given);
    return run_job(&given, streams ? estimate_from_stream : estimate_from_file);
}

int run_kde(int argc, char **argv) { return run_statistic(FOR_KDE, argc, argv); }
int run_smooth(int argc, char **argv) { return run_statistic(FOR_SMOOTH, argc, argv); }
int run_bandwidth(int argc, char **argv) { return run_statistic(FOR_BANDWIDTH, argc, argv); }
