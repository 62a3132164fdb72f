/* The weighted sum of kernels on a domain: one transform of the samples, and one of those near an
 * edge for each image. Its samples are either given once, or accumulated. */
#ifndef FGT1D_STATS_DENSITY_ESTIMATOR_H
#define FGT1D_STATS_DENSITY_ESTIMATOR_H

#include "stats/density/domain.h"
#include "stats/sample.h"

typedef struct fgt1d_sources {
    fgt1d_rows rows;
    double *owned;
    fgt1d_accumulator *accumulator; /* in place of the rows */
} fgt1d_sources;

typedef struct fgt1d_estimator {
    fgt1d_domain domain;
    double bandwidth, total;
    double error; /* bounds that of the sum, over the total weight */
    fgt1d_options options;
    fgt1d_sources all, near[ENDS]; /* near an edge, by their depth */
} fgt1d_estimator;

/* Holds nothing yet. The error is the one given, or the least that the transform allows. */
fgt1d_estimator fgt1d_estimator_of(const fgt1d_stats_call *call, double bandwidth, bool cumulative,
                                   double error);
void fgt1d_estimator_destroy(fgt1d_estimator *estimator);

/* Takes the only sample, which must outlive the estimator. */
fgt1d_status fgt1d_estimator_take(fgt1d_estimator *estimator, const fgt1d_sample *sample);

/* Adds rows of this total weight, or on failure nothing. */
fgt1d_status fgt1d_estimator_accumulate(fgt1d_estimator *estimator, fgt1d_rows rows, double total);

/* The sum of kernels of peak 1, or of their integrals from the lower end (on a circle, plus a
 * constant), at targets within the domain. It is not for a flat one. Without images, a failure
 * leaves the sums as they were. */
fgt1d_status fgt1d_estimator_sum(const fgt1d_estimator *estimator, fgt1d_points targets,
                                 double *sums);

#endif
