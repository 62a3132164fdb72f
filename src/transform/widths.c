/* The method for a delta for each source. It works on the whole line, and so has no summary. */
#include "transform/widths.h"

#include "base/error.h"
#include "transform/method.h"
#include "widths/sum.h"

fgt1d_status fgt1d_plan_use_widths(fgt1d_plan *plan, const double *deltas) {
    fgt1d_options *options = &plan->options;
    const char *refused = options->derivative   ? "derivative"
                          : options->period > 0 ? "period"
                          : options->n_modes    ? "modes"
                                                : NULL;
    if (refused)
        return fail(FGT1D_ERROR_UNSUPPORTED, refused,
                    "cannot be combined with a width for each source");
    if (plan->sources.n > 0 && !deltas) return fail_null("deltas");
    options->schedule = FGT1D_SCHEDULE_BLOCKS; /* there are no modes to share out */
    plan->has_widths = true;
    plan->deltas = deltas;
    return FGT1D_OK;
}

static fgt1d_status fail_first_bad(const double *deltas, int64_t n) {
    int64_t j = 0;
    while (j < n - 1 && deltas[j] > 0 && isfinite(deltas[j])) j++;
    if (!isfinite(deltas[j])) return fail_not_finite("deltas", j);
    fgt1d_record_error(FGT1D_ERROR_DELTA, "deltas", j, "must be positive");
    return FGT1D_ERROR_DELTA;
}

fgt1d_status fgt1d_plan_survey_widths(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    int64_t n = plan->sources.n;
    if (n == 0) return FGT1D_OK;
    plan->delta_survey = fgt1d_survey_array(runtime, plan->deltas, n);
    if (!plan->delta_survey.finite || plan->delta_survey.lowest <= 0)
        return fail_first_bad(plan->deltas, n);
    if (!plan->kept) return FGT1D_OK;
    plan->delta_copy = fgt1d_allocate(n, sizeof(double));
    if (!plan->delta_copy) return fail_memory();
    plan->deltas = memcpy(plan->delta_copy, plan->deltas, (size_t)n * sizeof(double));
    return FGT1D_OK;
}

void fgt1d_plan_release_widths(fgt1d_plan *plan) {
    if (plan->layout) fgt1d_layout_release(plan->layout);
    fgt1d_free(plan->layout);
    fgt1d_free(plan->delta_copy);
}

int64_t fgt1d_plan_width_bytes(const fgt1d_plan *plan) {
    return (plan->delta_copy ? plan->sources.n * (int64_t)sizeof(double) : 0) +
           (plan->layout ? (int64_t)sizeof *plan->layout + fgt1d_layout_bytes(plan->layout) : 0);
}

bool fgt1d_sorts_widths(const fgt1d_plan *plan) { return plan->layout && plan->layout->sorted; }

static fgt1d_status prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    plan->layout = fgt1d_allocate(1, sizeof *plan->layout);
    if (!plan->layout) return fail_memory();
    fgt1d_width_points points = {plan->sources,    plan->targets,    plan->deltas,
                                 plan->surveys[0], plan->surveys[1], plan->delta_survey};
    return fgt1d_lay_out(plan->layout, runtime, &points, &plan->options);
}

static fgt1d_status reserve(fgt1d_application *application) {
    if (!application->work)
        application->work = fgt1d_width_sum_create(application->plan->layout, application->runtime);
    return application->work ? FGT1D_OK : fail_memory();
}

static void finish(fgt1d_application *application) {
    fgt1d_width_sum_run(application->work, application->group.strengths, application->group.values);
}

static void release(void *work) { fgt1d_width_sum_destroy(work); }

const fgt1d_method_steps fgt1d_width_steps = {
    .prepare = prepare, .summarize = reserve, .finish = finish, .release = release};
