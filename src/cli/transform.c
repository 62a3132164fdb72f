#include "commands.h"
#include "own_sum.h"
#include "progress.h"
#include "results.h"
#include "targets.h"
#include "widths.h"

#include <stdlib.h>

static int check_options(const arguments *given, int status_if_refused) {
    double point = 0, strength = 1, value;
    const fgt1d_options *options = &given->options;
    return judge_options(
        given->widths
            ? fgt1d_transform_widths(1, &point, &strength, 1, &point, &(double){1}, &value, options)
            : fgt1d_transform(1, &point, &strength, 1, &point, given->delta, &value, options),
        status_if_refused);
}

/* The flags are judged with a harmless sum, so that a bad one in the file counts as bad data. */
static int prepare_options(arguments *given, own_sum *sum) {
    *sum = (own_sum){given->sum != NULL, {{1, 0, 1, 0}}};
    given->options.n_modes = sum->count;
    given->options.modes = sum->modes;
    int status = check_options(given, STATUS_USAGE);
    if (status != STATUS_OK || !given->sum) return status;
    if (!read_own_sum(given->sum, sum)) return STATUS_FAILED;
    given->options.n_modes = sum->count;
    return check_options(given, STATUS_FAILED);
}

static bool sum_with_widths(job *run, const double *weights) {
    const series *x = &run->samples.columns[0];
    series deltas;
    if (!allocate_series(&deltas, x->count)) return false;
    for (size_t j = 0; j < x->count; j++)
        deltas.values[j] = 0.5 * run->widths.values[j] * run->widths.values[j];
    fgt1d_status status = fgt1d_transform_widths(
        count_of(x), x->values, weights, count_of(run->targets), run->targets->values,
        deltas.values, run->values.values, &run->given.options);
    free(deltas.values);
    return succeeded(status);
}

static bool sum_kernels(job *run) {
    const series *x = &run->samples.columns[0];
    series ones = {0};
    progress_phase("computing");
    if (!run->given.weighted && !allocate_series(&ones, x->count)) return false;
    for (size_t j = 0; j < ones.count; j++) ones.values[j] = 1;
    const double *weights = run->given.weighted ? weights_of(run) : ones.values;
    bool ok =
        run->widths.values
            ? sum_with_widths(run, weights)
            : succeeded(fgt1d_transform(count_of(x), x->values, weights, count_of(run->targets),
                                        run->targets->values, run->given.delta, run->values.values,
                                        &run->given.options));
    free(ones.values);
    return ok;
}

static bool transform_file(job *run) {
    return load_samples(run) && find_widths(run) && survey_samples(run) && find_targets(run) &&
           sum_kernels(run) && write_results(run);
}

int run_transform(int argc, char **argv) {
    arguments given;
    if (!parse_arguments(FOR_TRANSFORM, argc, argv, &given)) return STATUS_USAGE;
    own_sum sum;
    int status = prepare_options(&given, &sum);
    return status == STATUS_OK ? run_job(&given, transform_file) : status;
}
