#include "job.h"

#include "commands.h"
#include "output.h"
#include "progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_typed_in(const char *path) {
    return path && strcmp(path, "-") == 0 && isatty(STDIN_FILENO);
}

int run_job(const arguments *given, bool (*work)(job *)) {
    if (given->plot && same_output(given->plot, given->output)) {
        print_message("--plot and the results cannot both go to %s", given->plot);
        return STATUS_USAGE;
    }
    if (!output_check(given->output) || (given->plot && !output_check(given->plot)))
        return STATUS_FAILED;

    job run = {.given = *given, .extent = NO_INTERVAL, .bandwidth = given->bandwidth};
    run.given.sources.threads = run.given.targets.threads = given->options.threads;
    run.given.sources.progress = run.given.targets.progress = progress_report;
    if (!is_typed_in(given->sources.path) && !is_typed_in(given->targets.path)) progress_start();
    progress_phase("reading");
    bool ok = work(&run);
    progress_stop();
    table_free(&run.samples);
    table_free(&run.at);
    free(run.clusters.list);
    free(run.histogram);
    free(run.widths.adapted.values);
    free(run.in_gap);
    free(run.view.targets.values);
    free(run.view.values.values);
    free(run.view.errors.values);
    free(run.errors.values);
    fgt1d_density_destroy(run.density);
    free(run.summary[0].values);
    free(run.summary[1].values);
    free(run.grid.values);
    free(run.values.values);
    return ok ? STATUS_OK : STATUS_FAILED;
}

int judge_options(fgt1d_status status, int status_if_refused) {
    if (succeeded(status)) return STATUS_OK;
    return status == FGT1D_ERROR_MEMORY ? STATUS_FAILED : status_if_refused;
}

bool allocate_series(series *list, size_t count) {
    bool fits = count <= SIZE_MAX / sizeof(double);
    *list = (series){fits ? malloc(count * sizeof(double)) : NULL, count, count};
    return list->values || FAIL("out of memory for %zu values", count);
}

bool allocate_results(const job *run, const series *targets, series *values, series *errors) {
    size_t count = (size_t)count_curves(run) * targets->count;
    return allocate_series(values, count) &&
           (!run->given.with_errors || allocate_series(errors, count));
}

bool load_samples(job *run) {
    return table_load(&run->samples, &run->given.sources) && check_duration(run);
}

bool check_duration(const job *run) {
    flag given = run->given.duration;
    return !given.name || run->samples.summary.is_time[0] ||
           FAIL("%s %s is a duration, but the positions are numbers, not times; give a number in "
                "their own unit, or read them with --time-format",
                given.name, given.value);
}

const char *position_name(const job *run) {
    const char *of_targets = run->at.summary.names[0], *of_samples = run->samples.summary.names[0];
    return *of_targets ? of_targets : *of_samples ? of_samples : "x";
}

bool targets_are_phases(const job *run) {
    const arguments *given = &run->given;
    double period = given->options.period;
    /* A range such as -12h:12h or 0:48h is no date in 1970. */
    return period > 0 && given->grid_points > 0 &&
           (!given->has_range ||
            (given->range.low >= -2 * period && given->range.high <= 2 * period));
}

const input_summary *times_of_targets(const job *run) {
    const input_summary *summary =
        run->given.targets.path ? &run->at.summary : &run->samples.summary;
    return summary->is_time[0] && !targets_are_phases(run) ? summary : NULL;
}
