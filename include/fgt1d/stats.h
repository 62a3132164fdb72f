/* Kernel density, bandwidth rules and kernel regression with a Gaussian kernel, in near-linear time
 * and with error bounds. The bandwidth h is the kernel's standard deviation.
 *
 * Samples come in any order. weights may be NULL for equal ones; none may be negative, and a sample
 * of weight 0 counts as absent. Threads and errors are as in <fgt1d/fgt1d.h>. */
#ifndef FGT1D_STATS_H
#define FGT1D_STATS_H

#include <fgt1d/fgt1d.h>

#include <math.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The kind matters only to bandwidths and to leaving one out. */
typedef enum fgt1d_weight_kind {
    FGT1D_WEIGHTS_IMPORTANCE = 0, /* only ratios matter, and n is (sum w)^2 / sum w^2 */
    FGT1D_WEIGHTS_COUNTS = 1      /* a sample stands for w observations, and n is sum w */
} fgt1d_weight_kind;

/* Start from FGT1D_STATS_OPTIONS_INIT. A NULL pointer to options means the defaults. */
typedef struct fgt1d_stats_options {
    size_t size;      /* set by the initializer, so that the struct can grow */
    double tolerance; /* each function says what it bounds; below 1, and at least 1e-14 for a plain
                         density or CDF, 1e-12 for the rest */
    int threads;      /* these two are as in fgt1d_options */
    fgt1d_pinning pinning;
    /* A period or bounds, but not both. Regression takes no bounds. */
    double period;       /* above 0: the data lie on a circle of this length */
    double lower, upper; /* a finite one reflects the kernel, and no sample may lie beyond it */
    fgt1d_weight_kind weight_kind;
    int reserved; /* 0 */
} fgt1d_stats_options;

/* clang-format off */
#define FGT1D_STATS_OPTIONS_INIT \
    {sizeof(fgt1d_stats_options), 1e-10, 0, FGT1D_PINNING_AUTO, 0.0, -HUGE_VAL, HUGE_VAL, \
     FGT1D_WEIGHTS_IMPORTANCE, 0}
/* clang-format on */

typedef enum fgt1d_quantity {
    /* Never negative, and within tolerance times the kernel's peak, 1 / (h sqrt(2 pi)) on a line.
     * It is 0 beyond a bound. */
    FGT1D_DENSITY = 0,
    /* Within 1e-6, or to rounding where that is more, however small the density. */
    FGT1D_LOG_DENSITY = 1,
    /* Within tolerance. On a circle it is the integral from 0, which grows by 1 with each turn. */
    FGT1D_CDF = 2
} fgt1d_quantity;

/* Writes the quantity at the targets to values. The samples as targets are the cheapest case. */
FGT1D_API fgt1d_status fgt1d_kde(int64_t n_samples, const double *samples, const double *weights,
                                 int64_t n_targets, const double *targets, double bandwidth,
                                 fgt1d_quantity quantity, double *values,
                                 const fgt1d_stats_options *options);

/* The same with a bandwidth for each sample. The kernel's peak, in the density's error bound, is
 * then the weighted mean of the samples' peaks. */
FGT1D_API fgt1d_status fgt1d_kde_widths(int64_t n_samples, const double *samples,
                                        const double *weights, int64_t n_targets,
                                        const double *targets, const double *bandwidths,
                                        fgt1d_quantity quantity, double *values,
                                        const fgt1d_stats_options *options);

/* Writes Abramson's bandwidth for each sample, h (pilot / geometric mean)^(-1/2), within 2e-6 of
 * itself. The pilot is the density at the samples with the bandwidth h, and its mean is weighted. A
 * sample of weight 0 gets h. */
FGT1D_API fgt1d_status fgt1d_adaptive_bandwidths(int64_t n_samples, const double *samples,
                                                 const double *weights, double bandwidth,
                                                 double *bandwidths,
                                                 const fgt1d_stats_options *options);

/* The density or its logarithm at each sample, as estimated from the others. Of a sample whose
 * weight is a count above 1, one observation is left out. */
FGT1D_API fgt1d_status fgt1d_kde_leave_one_out(int64_t n_samples, const double *samples,
                                               const double *weights, double bandwidth,
                                               fgt1d_quantity quantity, double *values,
                                               const fgt1d_stats_options *options);

/* The estimate's mass from low up to high, which on a line may be infinite: an upper tail is the
 * mass from x to HUGE_VAL. It is never negative, and within 1e-9 of itself down to 1e-300, whatever
 * the tolerance. Each call takes one pass over the samples. */
FGT1D_API fgt1d_status fgt1d_kde_mass(int64_t n_samples, const double *samples,
                                      const double *weights, double low, double high,
                                      double bandwidth, double *mass,
                                      const fgt1d_stats_options *options);

/* A density or CDF of samples that arrive in chunks. Memory follows the cells that they occupy, as
 * for a fgt1d_accumulator, and not their number. */
typedef struct fgt1d_kde_stream fgt1d_kde_stream;

/* FGT1D_LOG_DENSITY is refused, since a far tail needs the samples themselves. On failure *stream
 * is NULL. */
FGT1D_API fgt1d_status fgt1d_kde_stream_create(fgt1d_kde_stream **stream, double bandwidth,
                                               fgt1d_quantity quantity,
                                               const fgt1d_stats_options *options);

/* Adds all of a chunk, or on failure none of it. The weights of all chunks must total from 1e-290
 * to 1e300. No other thread may use the stream meanwhile. */
FGT1D_API fgt1d_status fgt1d_kde_stream_add(fgt1d_kde_stream *stream, int64_t n_samples,
                                            const double *samples, const double *weights);

/* The estimate from the samples added so far. Several threads may evaluate at once. */
FGT1D_API fgt1d_status fgt1d_kde_stream_evaluate(const fgt1d_kde_stream *stream, int64_t n_targets,
                                                 const double *targets, double *values);

/* Frees the stream, which no other thread may be using. NULL is allowed. */
FGT1D_API void fgt1d_kde_stream_destroy(fgt1d_kde_stream *stream);

typedef enum fgt1d_rule {
    FGT1D_RULE_NRD0 = 0,      /* R's bw.nrd0 */
    FGT1D_RULE_NRD = 1,       /* R's bw.nrd */
    FGT1D_RULE_SCOTT = 2,     /* SciPy's gaussian_kde */
    FGT1D_RULE_SILVERMAN = 3, /* the same */
    FGT1D_RULE_SJ = 4,        /* R's bw.SJ, without its binning error */
    FGT1D_RULE_SJ_DPI = 5,    /* the same with method = "dpi" */
    FGT1D_RULE_UCV = 6,       /* R's bw.ucv, without its binning error */
    FGT1D_RULE_ISJ = 7        /* Botev, Grotowski and Kroese's, unbinned: for several modes */
} fgt1d_rule;

/* "nrd0", "nrd", "scott", "silverman", "sj", "sj-dpi", "ucv" or "isj"; NULL for any other value. */
FGT1D_API const char *fgt1d_rule_name(fgt1d_rule rule);

/* Why a bandwidth may mislead. These are bits, but a call names one cause. */
typedef enum fgt1d_warning {
    FGT1D_WARNING_ZERO_IQR = 1,   /* the standard deviation stood in for the interquartile range */
    FGT1D_WARNING_LOWER_EDGE = 2, /* ties drew cross-validation to the least bandwidth searched */
    FGT1D_WARNING_UPPER_EDGE = 4, /* only a note: the data call for the widest one searched */
    FGT1D_WARNING_ROUNDED = 8,    /* it is below half the data's step, and that of nrd0 is not */
    FGT1D_WARNING_DISCRETE = 16,  /* it is below half the data's step, and so is that of nrd0 */
    FGT1D_WARNING_TIES = 32,      /* repeated values drew it far below that of nrd0 */
    FGT1D_WARNING_OVERSMOOTHED = 64, /* it is far wider than the bulk of the data */
    FGT1D_WARNING_CORRELATED = 128,  /* neighbouring errors of a regression move together */
    FGT1D_WARNING_NO_ROOT = 256      /* the equation of isj has none, so nrd0 stood in */
} fgt1d_warning;

/* A static description of one bit, with its cause and remedy, for any value. */
FGT1D_API const char *fgt1d_warning_string(fgt1d_warning warning);

/* Start from FGT1D_BANDWIDTH_INFO_INIT. */
typedef struct fgt1d_bandwidth_info {
    size_t size;
    double bandwidth;
    double effective_samples; /* n, as fgt1d_weight_kind defines it */
    double score;             /* the minimum that cross-validation found; 0 for other rules */
    uint64_t warnings;        /* bits of fgt1d_warning */
    double step; /* that the data are rounded to, if a warning is due to it; otherwise 0 */
} fgt1d_bandwidth_info;

/* clang-format off */
#define FGT1D_BANDWIDTH_INFO_INIT {sizeof(fgt1d_bandwidth_info), 0.0, 0.0, 0.0, 0, 0.0}
/* clang-format on */

/* Applies a rule. Data that are constant up to rounding, and a single effective sample, are
 * FGT1D_ERROR_DATA. Circular data are measured from their mean direction. Bounds and the tolerance
 * do not change the result. */
FGT1D_API fgt1d_status fgt1d_bandwidth(int64_t n_samples, const double *samples,
                                       const double *weights, fgt1d_rule rule,
                                       fgt1d_bandwidth_info *info,
                                       const fgt1d_stats_options *options);

/* Kernel regression of y on x at the targets: local constant for degree 0, local linear for 1.
 * However thin the data, the error is within 100 times the tolerance, relative to the typical
 * spread of y or to the fit's distance from the typical y, whichever is more. Where all x are
 * equal, degree 1 is degree 0. With a period, the samples repeat at every multiple of it. */
FGT1D_API fgt1d_status fgt1d_smooth(int64_t n_samples, const double *x, const double *y,
                                    const double *weights, int64_t n_targets, const double *targets,
                                    double bandwidth, int degree, double *values,
                                    const fgt1d_stats_options *options);

/* The same for n_columns responses, stored one after another, as are the results.
 *
 * With derivative 1, which needs degree 1, the values are the local line's slopes. Their error
 * bound is that of a fit, over the bandwidth.
 *
 * standard_errors, unless it is NULL, gets those of the values. They take the errors of y to be
 * independent, of any sizes, and leave out the bias of smoothing. */
FGT1D_API fgt1d_status fgt1d_smooth_columns(int64_t n_samples, const double *x, int64_t n_columns,
                                            const double *y, const double *weights,
                                            int64_t n_targets, const double *targets,
                                            double bandwidth, int degree, int derivative,
                                            double *values, double *standard_errors,
                                            const fgt1d_stats_options *options);

/* Whether outliers in y, such as markers of missing values, pull the fit out of the range of the
 * other responses at a quarter of the samples or more. *index is the farthest one's, or else -1. */
FGT1D_API fgt1d_status fgt1d_smooth_outlier(int64_t n_samples, const double *x, const double *y,
                                            const double *weights, double bandwidth, int degree,
                                            int64_t *index, const fgt1d_stats_options *options);

/* A target is in a gap if it is more than so many bandwidths from every sample, beyond the ends
 * too. The kernel has fallen to 1% there, so a fit is an extrapolation that the data do not
 * support. */
#define FGT1D_GAP_BANDWIDTHS 3

/* Counts the targets in gaps. in_gap, unless it is NULL, gets 1 for each of those and 0 for the
 * rest. */
FGT1D_API fgt1d_status fgt1d_smooth_gaps(int64_t n_samples, const double *x, const double *weights,
                                         int64_t n_targets, const double *targets, double bandwidth,
                                         unsigned char *in_gap, int64_t *count,
                                         const fgt1d_stats_options *options);

/* The fit at each x from the other samples. Counts are treated as by fgt1d_kde_leave_one_out. */
FGT1D_API fgt1d_status fgt1d_smooth_leave_one_out(int64_t n_samples, const double *x,
                                                  const double *y, const double *weights,
                                                  double bandwidth, int degree, double *values,
                                                  const fgt1d_stats_options *options);

/* The bandwidth whose leave-one-out fits have the least weighted mean square error, the score. */
FGT1D_API fgt1d_status fgt1d_smooth_bandwidth(int64_t n_samples, const double *x, const double *y,
                                              const double *weights, int degree,
                                              fgt1d_bandwidth_info *info,
                                              const fgt1d_stats_options *options);

#ifdef __cplusplus
}
#endif

#endif
