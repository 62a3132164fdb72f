/* The public calls for regression. */
#include "base/memory.h"
#include "base/numbers.h"
#include "periodic/periodic.h"
#include "stats/regression/fit.h"
#include "transform/options.h"

static fgt1d_status open_regression(fgt1d_stats_call *call, const fgt1d_stats_options *options,
                                    int64_t n_samples, int64_t n_targets) {
    fgt1d_status status = fgt1d_open_stats(call, options, n_samples, n_targets);
    if (!status && has_bounds(&call->options))
        return fail(FGT1D_ERROR_UNSUPPORTED, "options", "of a regression take no bounds");
    return status;
}

static fgt1d_status open_call_of(fgt1d_model *model, fgt1d_stats_call *call, int64_t n_samples,
                                 int64_t n_targets, const fgt1d_stats_options *options) {
    model->call = call;
    fgt1d_status status = open_regression(call, options, n_samples, n_targets);
    if (status) return status;
    if ((unsigned)model->degree > 1) return fail(FGT1D_ERROR_OPTION, "degree", "must be 0 or 1");
    if ((unsigned)model->derivative > (unsigned)model->degree)
        return fail(FGT1D_ERROR_OPTION, "derivative", "must be 0, or 1 with degree 1");
    return fgt1d_check_shared_tolerance(call);
}

/* They must be released whether or not this succeeds. */
static fgt1d_status take_rows(fgt1d_model *model, fgt1d_rows rows, bool leaves_one_out) {
    fgt1d_survey survey;
    fgt1d_status status = fgt1d_check_array(model->call, "y", rows.y, rows.n, &survey);
    if (!status) status = fgt1d_centre_response(&model->response, rows, survey);
    rows.y = model->response.centred;
    if (!status) status = fgt1d_sample_create(&model->sample, model->call, "x", rows);
    return status ? status : fgt1d_check_occupied(&model->sample, "x", leaves_one_out);
}

static void release_rows(fgt1d_model *model) {
    fgt1d_sample_destroy(&model->sample);
    fgt1d_free(model->response.centred);
    model->sample = (fgt1d_sample){0};
    model->response.centred = NULL;
}

/* The model must be closed whether or not this succeeds. */
static fgt1d_status open_model(fgt1d_model *model, fgt1d_stats_call *call, fgt1d_rows rows,
                               int64_t n_targets, const fgt1d_stats_options *options) {
    fgt1d_status status = open_call_of(model, call, rows.n, n_targets, options);
    return status ? status : take_rows(model, rows, model->leave_one_out);
}

static fgt1d_status close_model(fgt1d_model *model, fgt1d_stats_call *call, fgt1d_status status) {
    release_rows(model);
    return close_call(&call->runtime, status);
}

/* Checks the bandwidth, for targets with this survey. */
static fgt1d_status set_bandwidth(fgt1d_model *model, double bandwidth, fgt1d_survey targets) {
    fgt1d_survey x = model->sample.x;
    /* At 1.5 periods a wrapped kernel is flat to 1e-19, so a wider one gives the same. */
    model->bandwidth = period_of(model) > 0 ? fmin(bandwidth, 1.5 * period_of(model)) : bandwidth;
    fgt1d_status status = fgt1d_check_bandwidth(bandwidth);
    if (!status) status = fgt1d_check_bandwidth(model->bandwidth);
    if (status) return status;
    return check_extent(model, fmax(targets.highest, x.highest) - fmin(targets.lowest, x.lowest));
}

/* On a circle, points the targets at a folded copy, which the caller frees. */
static fgt1d_status take_targets(const fgt1d_stats_call *call, fgt1d_points *targets,
                                 fgt1d_survey *survey, double **folded) {
    fgt1d_status status = fgt1d_check_array(call, "targets", targets->x, targets->n, survey);
    if (status || call->options.period == 0) return status;
    *folded = fgt1d_allocate(targets->n, sizeof **folded);
    if (!*folded) return fail_memory();
    fgt1d_fold(&call->runtime, *targets, call->options.period, *folded);
    targets->x = *folded;
    *survey = fgt1d_survey_array(&call->runtime, targets->x, targets->n);
    return FGT1D_OK;
}

/* In the caller's units. errors may be NULL. */
static fgt1d_status fit_column(const fgt1d_model *model, fgt1d_rows targets, double *fits,
                               double *errors) {
    const fgt1d_response *response = &model->response;
    bool varies = response->largest > 0 && targets.n > 0;
    fgt1d_status status = varies ? fgt1d_fit(model, targets, fits) : FGT1D_OK;
    if (!status && varies && errors) status = fgt1d_standard_errors(model, targets, errors);
    if (status) return status;
    /* The scale is a power of two. */
    double level = model->derivative ? 0 : response->level, unit = 1 / response->scale,
           per_length = model->derivative ? 1 / model->bandwidth : 1;
    for (int64_t i = 0; i < targets.n; i++)
        fits[i] = (level + (varies ? fits[i] : 0)) * per_length * unit;
    for (int64_t i = 0; errors && i < targets.n; i++)
        errors[i] = varies ? errors[i] * per_length * unit : 0;
    return FGT1D_OK;
}

typedef struct {
    fgt1d_rows rows; /* with the first column */
    int64_t n_columns;
    fgt1d_points targets;
    double bandwidth, *values, *errors;
} request;

static fgt1d_status fit_columns(fgt1d_model *model, request asked, double *fits, double *errors) {
    fgt1d_status status = FGT1D_OK;
    fgt1d_survey survey = {0};
    double *folded = NULL;
    int64_t m = asked.targets.n;
    bool at_samples = asked.targets.x == asked.rows.x && m == asked.rows.n;
    for (int64_t k = 0; !status && k < asked.n_columns; k++) {
        if (k > 0) asked.rows.y += asked.rows.n;
        status = take_rows(model, asked.rows, model->leave_one_out || errors);
        fgt1d_rows targets = model->sample.given;
        if (at_samples) asked.targets.x = targets.x;
        /* Samples without weight are not in the sample's survey. */
        if (m == 0 || (at_samples && model->sample.rows.n == m))
            survey = model->sample.x;
        else if (!status && (k == 0 || at_samples))
            status = at_samples ? fgt1d_check_array(model->call, "x", targets.x, m, &survey)
                                : take_targets(model->call, &asked.targets, &survey, &folded);
        if (!model->leave_one_out) targets = (fgt1d_rows){m, asked.targets.x, NULL, NULL};
        if (!status) status = set_bandwidth(model, asked.bandwidth, survey);
        if (!status)
            status = fit_column(model, targets, fits + k * m, errors ? errors + k * m : NULL);
        release_rows(model);
    }
    fgt1d_free(folded);
    return status;
}

static fgt1d_status check_columns(const fgt1d_stats_call *call, request asked) {
    fgt1d_status status = fgt1d_check_count("n_columns", asked.n_columns);
    if (status || asked.n_columns == 0) return status;
    if (max_count(asked.rows.n, asked.targets.n) > FGT1D_MAX_COUNT / asked.n_columns)
        return fail(FGT1D_ERROR_COUNT, "n_columns", "makes more than FGT1D_MAX_COUNT values");
    if (asked.targets.n > 0 && !asked.values) return fail_null("values");
    /* An error's index then counts through all the columns. */
    fgt1d_survey survey;
    return asked.n_columns == 1 ? FGT1D_OK
                                : fgt1d_check_array(call, "y", asked.rows.y,
                                                    asked.n_columns * asked.rows.n, &survey);
}

/* Results are gathered apart, so that a failure leaves the outputs as they were. */
static fgt1d_status regress(fgt1d_model model, request asked, const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    double *results = NULL;
    fgt1d_status status = open_call_of(&model, &call, asked.rows.n, asked.targets.n, options);
    if (!status) status = check_columns(&call, asked);
    int64_t count = status ? 0 : asked.n_columns * asked.targets.n;
    if (!status) {
        results = fgt1d_allocate(count, (asked.errors ? 2 : 1) * sizeof *results);
        status = results
                     ? fit_columns(&model, asked, results, asked.errors ? results + count : NULL)
                     : fail_memory();
    }
    if (!status && count > 0) {
        memcpy(asked.values, results, (size_t)count * sizeof *results);
        if (asked.errors) memcpy(asked.errors, results + count, (size_t)count * sizeof *results);
    }
    fgt1d_free(results);
    return close_call(&call.runtime, status);
}

fgt1d_status fgt1d_smooth_columns(int64_t n_samples, const double *x, int64_t n_columns,
                                  const double *y, const double *weights, int64_t n_targets,
                                  const double *targets, double bandwidth, int degree,
                                  int derivative, double *values, double *standard_errors,
                                  const fgt1d_stats_options *options) {
    return regress((fgt1d_model){.degree = degree, .derivative = derivative},
                   (request){{n_samples, x, weights, y},
                             n_columns,
                             {n_targets, targets},
                             bandwidth,
                             values,
                             standard_errors},
                   options);
}

fgt1d_status fgt1d_smooth(int64_t n_samples, const double *x, const double *y,
                          const double *weights, int64_t n_targets, const double *targets,
                          double bandwidth, int degree, double *values,
                          const fgt1d_stats_options *options) {
    return fgt1d_smooth_columns(n_samples, x, 1, y, weights, n_targets, targets, bandwidth, degree,
                                0, values, NULL, options);
}

fgt1d_status fgt1d_smooth_outlier(int64_t n_samples, const double *x, const double *y,
                                  const double *weights, double bandwidth, int degree,
                                  int64_t *index, const fgt1d_stats_options *options) {
    fgt1d_stats_call call;
    fgt1d_model model = {.degree = degree};
    fgt1d_status status =
        open_model(&model, &call, (fgt1d_rows){n_samples, x, weights, y}, 0, options);
    if (!status) status = set_bandwidth(&model, bandwidth, model.sample.x);
    if (!status) status = index ? fgt1d_find_outlier(&model, index) : fail_null("index");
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
    fgt1d_points at = {n_targets, targets};
    double *folded = NULL;
    if (!status) status = take_targets(&call, &at, &survey, &folded);
    if (!status) status = fgt1d_find_gaps(&call, &sample, at, bandwidth, in_gap, count);
    fgt1d_free(folded);
    fgt1d_sample_destroy(&sample);
    return close_call(&call.runtime, status);
}

fgt1d_status fgt1d_smooth_leave_one_out(int64_t n_samples, const double *x, const double *y,
                                        const double *weights, double bandwidth, int degree,
                                        double *values, const fgt1d_stats_options *options) {
    return regress(
        (fgt1d_model){.degree = degree, .leave_one_out = true},
        (request){{n_samples, x, weights, y}, 1, {n_samples, x}, bandwidth, values, NULL}, options);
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
