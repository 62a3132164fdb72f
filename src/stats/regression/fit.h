/* Local fits of centred responses. Cells or else transforms give most, each kept only if its error
 * bound allows. They are tried on all the data, then on stretches, and the tree gives the rest. */
#ifndef FGT1D_STATS_REGRESSION_FIT_H
#define FGT1D_STATS_REGRESSION_FIT_H

#include "stats/regression/response.h"
#include "stats/tree.h"

typedef struct fgt1d_model {
    const fgt1d_stats_call *call;
    fgt1d_response response;
    fgt1d_sample sample;
    int degree, derivative; /* slopes are per bandwidth */
    double bandwidth;
    bool leave_one_out; /* then the targets are rows of the sample */
    /* If set, results are standard errors. Its weights are, for each point, the sum over its
     * observations of (residual times weight, over the heaviest) squared. */
    const fgt1d_tree *squares;
} fgt1d_model;

static inline double period_of(const fgt1d_model *model) { return model->call->options.period; }

/* Relative to the typical response, or to the fit if that is more. The factor is the promise of
 * fgt1d_smooth. */
static inline double fit_accuracy(const fgt1d_model *model) {
    return 100 * model->call->options.tolerance;
}

/* A line's sums hold squares of distances, in bandwidths. */
static inline fgt1d_status check_extent(const fgt1d_model *model, double extent) {
    return model->degree == 0 || fmax(extent, period_of(model)) / model->bandwidth <= 1e100
               ? FGT1D_OK
               : fail(FGT1D_ERROR_UNSUPPORTED, "x",
                      "and the targets must lie within 1e100 bandwidths for degree 1");
}

/* In bandwidths. Beyond it, the kernel and its first two moments are below FIT_TAIL. */
#define FIT_REACH 11.0
#define FIT_TAIL 1e-24

/* The sources are all of the sample within reach of the targets, and for standard errors squares
 * has a value for each. A fit whose error bound is too wide is left pending. */
fgt1d_status fgt1d_fit_by_transform(const fgt1d_model *model, const fgt1d_runtime *runtime,
                                    fgt1d_rows sources, const double *squares, fgt1d_rows targets,
                                    double *fits);

/* For ascending targets. Here and below, those on a circle are folded. */
fgt1d_status fgt1d_fit_sorted(const fgt1d_model *model, const fgt1d_tree *tree, fgt1d_rows targets,
                              double *fits);

/* The same when the targets are the tree's rows, which cells may have seen at another bandwidth. */
struct fgt1d_cells;
fgt1d_status fgt1d_fit_sorted_sample(const fgt1d_model *model, const fgt1d_tree *tree,
                                     struct fgt1d_cells *cells, fgt1d_rows sorted, double *fits);

/* These three take targets in any order. */
fgt1d_status fgt1d_sort_and_fit(const fgt1d_model *model, const fgt1d_tree *tree,
                                fgt1d_rows targets, double *fits);
fgt1d_status fgt1d_fit(const fgt1d_model *model, fgt1d_rows targets, double *fits);
fgt1d_status fgt1d_standard_errors(const fgt1d_model *model, fgt1d_rows targets, double *errors);

/* As fgt1d_smooth_outlier. */
fgt1d_status fgt1d_find_outlier(const fgt1d_model *model, int64_t *row);

/* Rough scores at descending bandwidths. They pass over places with few samples to a bandwidth. */
fgt1d_status fgt1d_screen_bandwidths(const fgt1d_model *model, fgt1d_rows sorted, int count,
                                     const double *bandwidths, double *scores);

/* Sets the bandwidth, score and warnings, for a sample that is not constant. */
fgt1d_status fgt1d_cross_validate(fgt1d_model *model, fgt1d_bandwidth_info *info);

/* For the bandwidth that cross-validation found: sets the step and a warning if it misleads. The
 * points are the distinct ones of the sorted rows. */
fgt1d_status fgt1d_diagnose_fit(const fgt1d_model *model, fgt1d_rows sorted, fgt1d_rows points,
                                bool at_lower_edge, fgt1d_bandwidth_info *info);

/* As fgt1d_smooth_gaps, for checked arguments. */
fgt1d_status fgt1d_find_gaps(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                             fgt1d_points targets, double bandwidth, unsigned char *in_gap,
                             int64_t *count);

#endif
