/* The public calls for regression. */
#include "base/memory.h"
#include "stats/regression/fit.h"
#include "transform/options.h"

static fgt1d_status open_regression(fgt1d_stats_call *call, const fgt1d_stats_options *options,
                                    int64_t n_samples, int64_t n_targets) {
    fgt1d_status status = fgt1d_open_stats(call, options, n_samples, n_targets);
    if (!status && (call->options.period > 0 || has_bounds(&call->options)))
        return fail(FGT1D_ERROR_UNSUPPORTED, "options", "of a regression take no period or bounds");
    return status;
}

/* The model must be closed whether or not this succeeds. */
static fgt1d_status open_model(fgt1d_model *model, fgt1d_stats_call *call, fgt1d_rows rows,
                               int64_t n_targets, const fgt1d_stats_options *options) {
    model->call = call;
    fgt1d_status status = open_regression(call, options, rows.n, n_targets);
    if (status) return status;
    if ((unsigned)model->degree > 1) return fail(FGT1D_ERROR_OPTION, "degree", "must be 0 or 1");
    status = fgt1d_check_shared_tolerance(call);
    if (!status) status = fgt1d_centre_response(&model->response, call, rows);
    rows.y = model->response.centred;
    if (!status) status = fgt1d_sample_create(&model->sample, call, "x", rows);
    return status ? status : fgt1d_check_occupied(&model->sample, "x", model->leave_one_out);
}

static fgt1d_status close_model(fgt1d_model *model, fgt1d_stats_call *call, fgt1d_status status) {
    fgt1d_sample_destroy(&model->sample);
    fgt1d_free(model->response.centred);
    return close_call(&call->runtime, status);
}

static fgt1d_status write_fits(const fgt1d_model *model, fgt1d_rows targets, double *values) {
    fgt1d_survey survey, sample = model->sample.x;
    fgt1d_status status = fgt1d_check_bandwidth(model->bandwidth);
    if (!status) status = fgt1d_check_array(model->call, "targets", targets.x, targets.n, &survey);
    if (status || targets.n == 0) return status;
    if (!values) return fail_null("values");
    status = check_extent(model, fmax(survey.highest, sample.highest) -
                                     fmin(survey.lowest, sample.lowest));
    if (status) return status;
    double *fits = fgt1d_allocate(targets.n, sizeof *fits);
    if (!fits) return fail_memory();
    const fgt1d_response *response = &model->response;
    bool varies = response->largest > 0;
    if (varies) status = fgt1d_fit(model, targets, &survey, fits);
    for (int64_t i = 0; !status && i < targets.n; i++)
        values[i] = (response->level + (varies ? fits[i] : 0)) / response->scale;
    fgt1d_free(fits);
    return status;
}

fgt1d_status fgt1d_smooth(int64_t n_samples, const double *x, const double *y,
                          const double *weights, int64_t n_targets, const double *targets,
                          double bandwidth, int degree, double *values,
                          const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_model model = {.degree = degree, .bandwidth = bandwidth};
    fgt1d_status status =
        open_model(&model, &call, (fgt1d_rows){n_samples, x, weights, y}, n_targets, options);
    if (!status) status = write_fits(&model, (fgt1d_rows){n_targets, targets, NULL, NULL}, values);
    return close_model(&model, &call, status);
}

fgt1d_status fgt1d_smooth_gaps(int64_t n_samples, const double *x, const double *weights,
                               int64_t n_targets, const double *targets, double bandwidth,
                               unsigned char *in_gap, int64_t *count,
                               const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_sample sample = {0};
    fgt1d_survey survey;
    fgt1d_status status = open_regression(&call, options, n_samples, n_targets);
    if (!status) status = fgt1d_check_bandwidth(bandwidth);
    if (!status && !count) status = fail_null("count");
    if (!status)
        status =
            fgt1d_sample_create(&sample, &call, "x", (fgt1d_rows){n_samples, x, weights, NULL});
    if (!status) status = fgt1d_check_occupied(&sample, "x", false);
    if (!status) status = fgt1d_check_array(&call, "targets", targets, n_targets, &survey);
    if (!status)
        status = fgt1d_find_gaps(&call.runtime, &sample, (fgt1d_points){n_targets, targets},
                                 bandwidth, in_gap, count);
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}

fgt1d_status fgt1d_smooth_leave_one_out(int64_t n_samples, const double *x, const double *y,
                                        const double *weights, double bandwidth, int degree,
                                        double *values, const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_model model = {.degree = degree, .bandwidth = bandwidth, .leave_one_out = true};
    fgt1d_status status =
        open_model(&model, &call, (fgt1d_rows){n_samples, x, weights, y}, n_samples, options);
    if (!status) status = write_fits(&model, model.sample.given, values);
    return close_model(&model, &call, status);
}

fgt1d_status fgt1d_smooth_bandwidth(int64_t n_samples, const double *x, const double *y,
                                    const double *weights, int degree, fgt1d_bandwidth_info *info,
                                    const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_model model = {.degree = degree, .leave_one_out = true};
    fgt1d_status status =
        open_model(&model, &call, (fgt1d_rows){n_samples, x, weights, y}, n_samples, options);
    if (status) return close_model(&model, &call, status);
    fgt1d_bandwidth_info found = {.effective_samples =
                                      fgt1d_effective_samples(&model.sample, &call)};
    status = fgt1d_check_varied(&model.sample, "x", found.effective_samples);
    if (!status) status = fgt1d_cross_validate(&model, &found);
    if (!status) status = fgt1d_write_sized(info, &found, sizeof found);
    return close_model(&model, &call, status);
}
