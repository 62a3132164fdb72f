/* From an estimator's sums to the quantities that users ask for. */
#ifndef FGT1D_STATS_DENSITY_DENSITY_H
#define FGT1D_STATS_DENSITY_DENSITY_H

#include "stats/density/estimator.h"

#define SQRT_2PI 2.506628274631000502

typedef struct fgt1d_density_job {
    const fgt1d_estimator *estimator;
    const fgt1d_sample *sample; /* NULL for a stream */
    fgt1d_quantity quantity;
    bool leave_one_out;
    fgt1d_points targets; /* checked; in the steps below, also folded */
    double *values;
} fgt1d_density_job;

/* The true CDF never falls, so this moves no value out of its bound. */
static inline void keep_rising(double *values, int64_t n) {
    for (int64_t i = 1; i < n; i++)
        values[i] = values[i] > values[i - 1] ? values[i] : values[i - 1];
}

/* The error that the estimator may have. */
double fgt1d_error_allowed(const fgt1d_stats_call *call, fgt1d_quantity quantity,
                           bool leave_one_out);

/* Leaves the values as they were if it fails. */
fgt1d_status fgt1d_evaluate_density(const fgt1d_stats_call *call, fgt1d_density_job job);

/* Turns the sums in values into logarithms or leave-one-out values. Those that the estimator's
 * error could spoil, and pending ones, are summed over a tree. */
fgt1d_status fgt1d_resolve_thin(const fgt1d_stats_call *call, const fgt1d_density_job *job);

/* Whether that is sure to need no tree, and so cannot fail. */
bool fgt1d_is_never_thin(const fgt1d_density_job *job);

/* The arguments of a call for a mass. */
fgt1d_status fgt1d_check_interval(const fgt1d_stats_call *call, double low, double high,
                                  const double *mass);

#endif
