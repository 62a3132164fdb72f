/* Densities with a bandwidth for each sample, and Abramson's choice of those. */
#include "base/memory.h"
#include "stats/density/density.h"

#include <fgt1d/density.h>

/* The least that a transform meets, and the error that a fitted density has at any tolerance. */
static const double LEAST_TOLERANCE = 1e-14, FITTED_ERROR = 1e-10;

/* The error of a logarithm is then below the 1e-6 that is promised. */
static const double LEAST_SUM_IN_ERRORS = 2e6;

typedef struct {
    const fgt1d_stats_call *call;
    fgt1d_rows given; /* y holds the bandwidths */
    fgt1d_points targets;
    fgt1d_quantity quantity;
} width_job;

static bool is_on_whole_line(const fgt1d_stats_options *options) {
    return options->period == 0 && !has_bounds(options);
}

/* The transform's error is at most the tolerance times the mean of the kernels' peaks. */
static fgt1d_status sum_kernels(const width_job *job, const fgt1d_sample *sample, double tolerance,
                                double *values, double *mean_peak) {
    fgt1d_rows rows = sample->rows;
    double *peaks = fgt1d_allocate(2 * rows.n, sizeof *peaks);
    if (!peaks) return fail_memory();
    double *deltas = peaks + rows.n;
    for (int64_t j = 0; j < rows.n; j++) {
        peaks[j] = weight_of(rows, j) / sample->total / (SQRT_2PI * rows.y[j]);
        deltas[j] = delta_of(rows.y[j]);
    }
    *mean_peak = sum_exactly(peaks, rows.n);
    fgt1d_options options = fgt1d_transform_options(job->call, tolerance);
    fgt1d_status status = fgt1d_transform_widths(rows.n, rows.x, peaks, job->targets.n,
                                                 job->targets.x, deltas, values, &options);
    fgt1d_free(peaks);
    return status;
}

/* Replaces targets by the quantity there. */
static fgt1d_status fit_and_evaluate(const width_job *job, int64_t n, double *values) {
    static const fgt1d_density_function functions[] = {[FGT1D_DENSITY] = FGT1D_DENSITY_PDF,
                                                       [FGT1D_LOG_DENSITY] = FGT1D_DENSITY_LOG_PDF,
                                                       [FGT1D_CDF] = FGT1D_DENSITY_CDF};
    if (n == 0) return FGT1D_OK;
    fgt1d_density *density;
    fgt1d_status status =
        fgt1d_density_create(&density, job->given.n, job->given.x, job->given.weights, 0,
                             job->given.y, &job->call->options);
    if (!status)
        status = fgt1d_density_evaluate(density, functions[job->quantity], n, values, values);
    fgt1d_density_destroy(density);
    return status;
}

/* Sums that the transform's error could spoil are left to a fitted density. */
static fgt1d_status take_logarithms(const width_job *job, const fgt1d_sample *sample,
                                    double *values) {
    int64_t m = job->targets.n, n_thin = 0;
    double mean_peak = 0, *sums = fgt1d_allocate(2 * m, sizeof *sums);
    if (!sums) return fail_memory();
    fgt1d_status status = sum_kernels(job, sample, LEAST_TOLERANCE, sums, &mean_peak);
    double least = LEAST_SUM_IN_ERRORS * LEAST_TOLERANCE * mean_peak, *thin = sums + m;
    for (int64_t i = 0; !status && i < m; i++)
        if (sums[i] <= least) thin[n_thin++] = job->targets.x[i];
    if (!status) status = fit_and_evaluate(job, n_thin, thin);
    for (int64_t i = 0; !status && i < m; i++)
        values[i] = sums[i] <= least ? *thin++ : log(sums[i]);
    fgt1d_free(sums);
    return status;
}

static fgt1d_status estimate(const width_job *job, const fgt1d_sample *sample, double *values) {
    const fgt1d_stats_options *options = &job->call->options;
    int64_t m = job->targets.n;
    if (m == 0) return FGT1D_OK;
    if (is_on_whole_line(options) && job->quantity == FGT1D_LOG_DENSITY)
        return take_logarithms(job, sample, values);
    if (is_on_whole_line(options) && job->quantity == FGT1D_DENSITY) {
        fgt1d_status status = sum_kernels(job, sample, options->tolerance, values, &(double){0});
        for (int64_t i = 0; !status && i < m; i++) values[i] = values[i] > 0 ? values[i] : 0;
        return status;
    }
    double *found = fgt1d_allocate(m, sizeof *found);
    if (!found) return fail_memory();
    memcpy(found, job->targets.x, (size_t)m * sizeof *found);
    fgt1d_status status = fit_and_evaluate(job, m, found);
    if (!status) memcpy(values, found, (size_t)m * sizeof *found);
    fgt1d_free(found);
    return status;
}

static fgt1d_status check_request(const width_job *job, const double *values) {
    const fgt1d_stats_options *options = &job->call->options;
    if ((unsigned)job->quantity > FGT1D_CDF)
        return fail(FGT1D_ERROR_OPTION, "quantity", "is not a value of fgt1d_quantity");
    bool is_fitted = job->quantity == FGT1D_CDF ||
                     (job->quantity == FGT1D_DENSITY && !is_on_whole_line(options));
    if (is_fitted && options->tolerance < FITTED_ERROR)
        return fail(FGT1D_ERROR_TOLERANCE, "tolerance",
                    "must be at least 1e-10 for a CDF, bounds or a period with a bandwidth for "
                    "each sample");
    if (job->targets.n > 0 && !values) return fail_null("values");
    fgt1d_survey survey;
    fgt1d_status status = fgt1d_check_bandwidths(job->call, job->given.y, job->given.n);
    return status
               ? status
               : fgt1d_check_array(job->call, "targets", job->targets.x, job->targets.n, &survey);
}

fgt1d_status fgt1d_kde_widths(int64_t n_samples, const double *samples, const double *weights,
                              int64_t n_targets, const double *targets, const double *bandwidths,
                              fgt1d_quantity quantity, double *values,
                              const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_sample sample = {0};
    width_job job = {
        &call, {n_samples, samples, weights, bandwidths}, {n_targets, targets}, quantity};
    fgt1d_status status = fgt1d_open_stats(&call, options, n_samples, n_targets);
    if (!status) status = fgt1d_sample_create(&sample, &call, "samples", job.given);
    if (!status) status = fgt1d_check_occupied(&sample, "samples", false);
    if (!status) status = check_request(&job, values);
    if (!status) status = estimate(&job, &sample, values);
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}

/* h_j = h (pilot_j / geometric mean)^(-1/2), within the range that a bandwidth may have. */
static void apply_square_root_law(const fgt1d_sample *sample, const double *log_pilot,
                                  double bandwidth, double *bandwidths) {
    fgt1d_rows rows = sample->given;
    double mean = 0, lost = 0;
    for (int64_t j = 0; j < rows.n; j++)
        if (weight_of(rows, j) > 0)
            add_exactly(&mean, &lost, weight_of(rows, j) / sample->total * log_pilot[j]);
    for (int64_t j = 0; j < rows.n; j++) {
        double factor = weight_of(rows, j) > 0 ? exp((mean + lost - log_pilot[j]) / 2) : 1;
        bandwidths[j] = fmin(fmax(bandwidth * factor, LEAST_BANDWIDTH), GREATEST_BANDWIDTH);
    }
}

fgt1d_status fgt1d_adaptive_bandwidths(int64_t n_samples, const double *samples,
                                       const double *weights, double bandwidth, double *bandwidths,
                                       const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_sample sample = {0};
    double *log_pilot = NULL;
    fgt1d_status status = fgt1d_open_stats(&call, options, n_samples, 0);
    if (!status)
        status = fgt1d_sample_create(&sample, &call, "samples",
                                     (fgt1d_rows){n_samples, samples, weights, NULL});
    if (!status && n_samples > 0 && !bandwidths) status = fail_null("bandwidths");
    if (!status) {
        call.options.tolerance = 1e-12; /* the least that a logarithm takes */
        log_pilot = fgt1d_allocate(n_samples, sizeof *log_pilot);
        status = log_pilot ? fgt1d_kde(n_samples, samples, weights, n_samples, samples, bandwidth,
                                       FGT1D_LOG_DENSITY, log_pilot, &call.options)
                           : fail_memory();
    }
    if (!status) apply_square_root_law(&sample, log_pilot, bandwidth, bandwidths);
    fgt1d_free(log_pilot);
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}
