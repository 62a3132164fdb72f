/* One run of a command over a file of samples. A function that returns false has said why. */
#ifndef FGT1D_CLI_JOB_H
#define FGT1D_CLI_JOB_H

#include "arguments.h"
#include "clusters.h"
#include "input/table.h"
#include "library.h"
#include "plot/histogram.h"

#include <fgt1d/density.h>

/* Holds everything that a run allocates, so that one place frees it. */
typedef struct {
    arguments given;
    table samples, at;
    /* What survey_samples has seen. It fills in only those that the run needs. */
    interval extent;
    clusters clusters;
    histogram *histogram;
    double bandwidth; /* with several responses or widths, the least of theirs */
    struct {
        const double *values; /* a bandwidth for each row, or NULL */
        series adapted;       /* holds them, unless the samples do */
        double widest, typical;
        interval covered; /* by the kernels, out to a grid's margin */
    } widths;
    double response_bandwidths[MOST_RESPONSES];
    const char *rule; /* what chose the bandwidth; NULL if the user did */
    struct {
        double wider_bandwidth; /* that a warning advised; otherwise 0 */
        char remark[128];       /* for the plot; may be empty */
    } diagnosis;
    /* These hold one curve after another. The standard errors are empty without --stderr. */
    series values, errors;
    fgt1d_density *density; /* for kde with --stderr or a summary; otherwise NULL */
    series summary[2];      /* its two columns */
    series grid;
    const series *targets;
    int64_t n_in_gaps;     /* of the targets of a fit; not counted for GAPS_FIT */
    unsigned char *in_gap; /* for each of them with GAPS_BLANK; otherwise NULL */
    struct {
        interval window;
        series targets, values, errors; /* empty where the plot draws the result itself */
    } view;
} job;

/* Checks that the results can be written, does the work, and returns the exit status. */
int run_job(const arguments *given, bool (*work)(job *));

/* The exit status for the library's verdict on the flags, which a call with a point or two gets
 * before a large file is read. */
int judge_options(fgt1d_status status, int status_if_refused);

bool allocate_series(series *list, size_t count);

/* Room for every curve at these targets, and with --stderr for their errors. */
bool allocate_results(const job *run, const series *targets, series *values, series *errors);

bool load_samples(job *run);

/* Refuses a duration for a column of plain numbers, whose unit is unknown. */
bool check_duration(const job *run);

/* Whether the targets are a grid of places within the period. */
bool targets_are_phases(const job *run);

/* The summary of the column whose times the targets are, or NULL if they are plain numbers. */
const input_summary *times_of_targets(const job *run);

/* The name of the targets' column. */
const char *position_name(const job *run);

static inline int64_t count_of(const series *list) { return (int64_t)list->count; }

static inline int count_curves(const job *run) {
    return run->given.n_responses > 1 ? run->given.n_responses : 1;
}

/* NULL without --weights. */
static inline const double *weights_of(const job *run) {
    return run->given.weighted ? run->samples.columns[run->samples.n_columns - 1].values : NULL;
}

#endif
