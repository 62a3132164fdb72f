/* The frame around every public call of the statistics, and the checks that they share. */
#ifndef FGT1D_STATS_CALL_H
#define FGT1D_STATS_CALL_H

#include "runtime/call.h"
#include "runtime/survey.h"

#include <fgt1d/stats.h>

typedef struct fgt1d_stats_call {
    fgt1d_runtime runtime;
    fgt1d_stats_options options;
} fgt1d_stats_call;

/* The call must be closed whether or not this succeeds. */
fgt1d_status fgt1d_open_stats(fgt1d_stats_call *call, const fgt1d_stats_options *options,
                              int64_t n_samples, int64_t n_targets);

fgt1d_options fgt1d_transform_options(const fgt1d_stats_call *call, double tolerance);

/* For all but a plain density or CDF, which pass the tolerance on undivided. */
fgt1d_status fgt1d_check_shared_tolerance(const fgt1d_stats_call *call);

/* Its square must fit a double. */
#define LEAST_BANDWIDTH 1e-150
#define GREATEST_BANDWIDTH 1e150

fgt1d_status fgt1d_check_bandwidth(double bandwidth);
fgt1d_status fgt1d_check_bandwidths(const fgt1d_stats_call *call, const double *bandwidths,
                                    int64_t n);
fgt1d_status fgt1d_check_array(const fgt1d_stats_call *call, const char *name, const double *array,
                               int64_t n, fgt1d_survey *survey);

static inline bool has_bounds(const fgt1d_stats_options *options) {
    return isfinite(options->lower) || isfinite(options->upper);
}

static inline double delta_of(double bandwidth) { return 0.5 * bandwidth * bandwidth; }

/* Then summing over the tree alone is quick, and gives more digits than are promised. The
 * sizes are tuning, and every result keeps its bound at any. */
static inline bool is_small_problem(int64_t n_samples, int64_t n_targets) {
    return n_samples <= 512 && n_targets <= 1024;
}

#endif
