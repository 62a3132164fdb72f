/* Densities with a bandwidth for each sample, and Abramson's choice of those. */
#include "base/memory.h"
#include "periodic/periodic.h"
#include "stats/density/density.h"
#include "stats/density/width_sums.h"

#include <fgt1d/density.h>

#include <float.h>

static const double LEAST_TOLERANCE = 1e-14; /* of a transform */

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

static double transform_tolerance(const width_job *job) {
    double tolerance = job->call->options.tolerance;
    if (job->quantity == FGT1D_LOG_DENSITY) return LEAST_TOLERANCE;
    if (is_on_whole_line(&job->call->options)) return tolerance;
    /* A CDF is then the difference of two sums. */
    return fmax(tolerance / (2 * MOST_COPIES), LEAST_TOLERANCE);
}

/* The targets within the domain, and then the place where the CDF is 0. */
static void place_targets(const width_job *job, const fgt1d_domain *domain, double *places) {
    int64_t m = job->targets.n;
    if (domain->circular) fgt1d_fold(&job->call->runtime, job->targets, domain->length, places);
    for (int64_t i = 0; !domain->circular && i < m; i++)
        places[i] = fmin(fmax(job->targets.x[i], domain->ends[LOWER]), domain->ends[UPPER]);
    places[m] = domain->circular ? 0 : fmax(domain->ends[LOWER], -DBL_MAX);
}

/* Sums that their error could spoil are left to a fitted density. thin has room for the targets. */
static fgt1d_status take_logarithms(const width_job *job, const fgt1d_width_sums *found,
                                    double *thin, double *values) {
    int64_t m = job->targets.n, n_thin = 0;
    double least = LEAST_SUM_IN_ERRORS * found->error;
    for (int64_t i = 0; i < m; i++)
        if (found->sums[i] <= least) thin[n_thin++] = job->targets.x[i];
    fgt1d_status status = FGT1D_OK;
    fgt1d_density *density = NULL;
    if (n_thin > 0)
        status = fgt1d_density_create(&density, job->given.n, job->given.x, job->given.weights, 0,
                                      job->given.y, &job->call->options);
    if (density)
        status = fgt1d_density_evaluate(density, FGT1D_DENSITY_LOG_PDF, n_thin, thin, thin);
    fgt1d_density_destroy(density);
    for (int64_t i = 0; !status && i < m; i++)
        values[i] = found->sums[i] <= least ? *thin++ : log(found->sums[i]);
    return status;
}

static double finished_sum(const width_job *job, const fgt1d_domain *domain,
                           const fgt1d_width_sums *found, int64_t i) {
    int64_t m = job->targets.n;
    double target = job->targets.x[i], sum = found->sums[i];
    if (job->quantity != FGT1D_CDF)
        return sum > 0 && (domain->circular || is_inside(domain, target)) ? sum : 0;
    if (found->targets.n > m) sum -= found->sums[m];
    if (domain->circular) return sum + rint((target - found->targets.x[i]) / domain->length);
    return target >= domain->ends[UPPER] ? 1 : fmin(fmax(sum, 0), 1);
}

static fgt1d_status estimate(const width_job *job, const fgt1d_sample *sample, double *values) {
    int64_t m = job->targets.n;
    if (m == 0) return FGT1D_OK;
    double *places = fgt1d_allocate(2 * (m + 1), sizeof *places);
    if (!places) return fail_memory();
    fgt1d_domain domain = domain_of(&job->call->options, 0);
    fgt1d_width_sums found = {.call = job->call,
                              .sample = sample,
                              .cumulative = job->quantity == FGT1D_CDF,
                              .tolerance = transform_tolerance(job),
                              .targets = job->targets,
                              .sums = places + m + 1};
    if (!is_on_whole_line(&job->call->options)) {
        place_targets(job, &domain, places);
        found.targets = (fgt1d_points){m + 1, places};
    }
    fgt1d_status status = fgt1d_sum_widths(&found);
    for (int64_t i = 0; !status && i < m; i++)
        found.sums[i] = finished_sum(job, &domain, &found, i);
    if (!status && found.cumulative &&
        !fgt1d_survey_array(&job->call->runtime, job->targets.x, m).falls)
        keep_rising(found.sums, m);
    if (!status && job->quantity == FGT1D_LOG_DENSITY)
        status = take_logarithms(job, &found, places, values);
    else if (!status)
        memcpy(values, found.sums, (size_t)m * sizeof *values);
    fgt1d_free(places);
    return status;
}

static fgt1d_status check_request(const width_job *job, const double *values) {
    const fgt1d_stats_options *options = &job->call->options;
    if ((unsigned)job->quantity > FGT1D_CDF)
        return fail(FGT1D_ERROR_OPTION, "quantity", "is not a value of fgt1d_quantity");
    if (job->targets.n > 0 && !values) return fail_null("values");
    fgt1d_survey survey;
    fgt1d_status status = fgt1d_check_bandwidths(job->call, job->given.y, job->given.n);
    if (!status && (job->quantity == FGT1D_LOG_DENSITY || !is_on_whole_line(options)))
        status = fgt1d_check_shared_tolerance(job->call);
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
