/* The public calls for densities. */
#include "base/memory.h"
#include "stats/density/density.h"

static fgt1d_status check_request(const fgt1d_stats_call *call, double bandwidth,
                                  fgt1d_quantity quantity, bool leave_one_out) {
    if ((unsigned)quantity > FGT1D_CDF)
        return fail(FGT1D_ERROR_OPTION, "quantity", "is not a value of fgt1d_quantity");
    if (leave_one_out && quantity == FGT1D_CDF)
        return fail(FGT1D_ERROR_UNSUPPORTED, "quantity", "cannot be the CDF when leaving one out");
    bool plain = quantity != FGT1D_LOG_DENSITY && !leave_one_out && call->options.period == 0 &&
                 !has_bounds(&call->options);
    fgt1d_status status = fgt1d_check_bandwidth(bandwidth);
    return status || plain ? status : fgt1d_check_shared_tolerance(call);
}

static fgt1d_status check_targets(const fgt1d_stats_call *call, const fgt1d_density_job *job,
                                  fgt1d_rows checked) {
    fgt1d_survey survey;
    if (job->targets.n > 0 && !job->values) return fail_null("values");
    if (job->targets.x == checked.x && job->targets.n == checked.n) return FGT1D_OK;
    return fgt1d_check_array(call, "targets", job->targets.x, job->targets.n, &survey);
}

static fgt1d_status estimate(fgt1d_rows rows, double bandwidth, fgt1d_density_job job,
                             const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_status status = fgt1d_open_stats(&call, options, rows.n, job.targets.n);
    if (!status) status = check_request(&call, bandwidth, job.quantity, job.leave_one_out);
    if (status) return close_call(&call.runtime, status);

    fgt1d_sample sample;
    fgt1d_estimator estimator =
        fgt1d_estimator_of(&call, bandwidth, job.quantity == FGT1D_CDF,
                           fgt1d_error_allowed(&call, job.quantity, job.leave_one_out));
    job.sample = &sample;
    job.estimator = &estimator;
    status = fgt1d_sample_create(&sample, &call, "samples", rows);
    if (!status) status = fgt1d_check_occupied(&sample, "samples", job.leave_one_out);
    if (!status) status = check_targets(&call, &job, rows);
    if (!status) status = fgt1d_estimator_take(&estimator, &sample);
    if (!status) status = fgt1d_evaluate_density(&call, job);
    fgt1d_estimator_destroy(&estimator);
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}

fgt1d_status fgt1d_kde(int64_t n_samples, const double *samples, const double *weights,
                       int64_t n_targets, const double *targets, double bandwidth,
                       fgt1d_quantity quantity, double *values,
                       const fgt1d_stats_options *options) {
    fgt1d_density_job job = {.quantity = quantity, .targets = {n_targets, targets}};
    job.values = values;
    return estimate((fgt1d_rows){n_samples, samples, weights, NULL}, bandwidth, job, options);
}

fgt1d_status fgt1d_kde_leave_one_out(int64_t n_samples, const double *samples,
                                     const double *weights, double bandwidth,
                                     fgt1d_quantity quantity, double *values,
                                     const fgt1d_stats_options *options) {
    fgt1d_density_job job = {
        .quantity = quantity, .leave_one_out = true, .targets = {n_samples, samples}};
    job.values = values;
    return estimate((fgt1d_rows){n_samples, samples, weights, NULL}, bandwidth, job, options);
}

struct fgt1d_kde_stream {
    fgt1d_stats_options options;
    fgt1d_quantity quantity;
    fgt1d_estimator estimator;
};

fgt1d_status fgt1d_kde_stream_create(fgt1d_kde_stream **stream, double bandwidth,
                                     fgt1d_quantity quantity, const fgt1d_stats_options *options) {
    if (!stream) return fail_null("stream");
    *stream = NULL;
    fgt1d_stats_call call;
    fgt1d_status status = fgt1d_open_stats(&call, options, 0, 0);
    if (!status) status = check_request(&call, bandwidth, quantity, false);
    if (!status && quantity == FGT1D_LOG_DENSITY)
        status = fail(FGT1D_ERROR_UNSUPPORTED, "quantity", "of a stream cannot be the log-density");
    if (status) return close_call(&call.runtime, status);

    fgt1d_kde_stream *made = fgt1d_allocate(1, sizeof *made);
    if (!made) return close_call(&call.runtime, fail_memory());
    *made = (fgt1d_kde_stream){call.options, quantity,
                               fgt1d_estimator_of(&call, bandwidth, quantity == FGT1D_CDF,
                                                  fgt1d_error_allowed(&call, quantity, false))};
    status = fgt1d_estimator_accumulate(&made->estimator, (fgt1d_rows){0}, 0);
    if (status)
        fgt1d_kde_stream_destroy(made);
    else
        *stream = made;
    return close_call(&call.runtime, status);
}

/* Chunks share no scale, so the weights go in as the caller gave them. */
static fgt1d_status add_sample(fgt1d_kde_stream *stream, const fgt1d_sample *sample,
                               const double *weights) {
    double total = sample->total / sample->scale;
    if (!(stream->estimator.total + total <= 1e300))
        return fail(FGT1D_ERROR_UNSUPPORTED, "weights", "of a stream must total at most 1e300");
    fgt1d_rows rows = sample->rows;
    double *unscaled = NULL;
    if (weights && sample->scale != 1) {
        unscaled = fgt1d_allocate(rows.n, sizeof *unscaled);
        if (!unscaled) return fail_memory();
        for (int64_t i = 0; i < rows.n; i++) unscaled[i] = rows.weights[i] / sample->scale;
        rows.weights = unscaled;
    }
    fgt1d_status status = fgt1d_estimator_accumulate(&stream->estimator, rows, total);
    fgt1d_free(unscaled);
    return status;
}

fgt1d_status fgt1d_kde_stream_add(fgt1d_kde_stream *stream, int64_t n_samples,
                                  const double *samples, const double *weights) {
    if (!stream) return fail_null("stream");
    fgt1d_stats_call call;
    fgt1d_status status = fgt1d_open_stats(&call, &stream->options, n_samples, 0);
    fgt1d_sample sample = {0};
    if (!status)
        status = fgt1d_sample_create(&sample, &call, "samples",
                                     (fgt1d_rows){n_samples, samples, weights, NULL});
    if (!status && sample.rows.n > 0) status = add_sample(stream, &sample, weights);
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}

fgt1d_status fgt1d_kde_stream_evaluate(const fgt1d_kde_stream *stream, int64_t n_targets,
                                       const double *targets, double *values) {
    if (!stream) return fail_null("stream");
    fgt1d_stats_call call;
    fgt1d_density_job job = {.estimator = &stream->estimator,
                             .quantity = stream->quantity,
                             .targets = {n_targets, targets}};
    job.values = values;
    fgt1d_status status = fgt1d_open_stats(&call, &stream->options, 0, n_targets);
    if (!status) status = check_targets(&call, &job, (fgt1d_rows){0});
    if (!status && stream->estimator.total == 0)
        status = fail(FGT1D_ERROR_DATA, "stream", "is empty, or its weights are all zero");
    if (!status && stream->estimator.total < 1e-290)
        status = fail(FGT1D_ERROR_UNSUPPORTED, "weights", "of a stream must total at least 1e-290");
    if (!status) status = fgt1d_evaluate_density(&call, job);
    return close_call(&call.runtime, status);
}

void fgt1d_kde_stream_destroy(fgt1d_kde_stream *stream) {
    if (stream) fgt1d_estimator_destroy(&stream->estimator);
    fgt1d_free(stream);
}
