/* The method for a delta for each source. It works on the whole line, and so has no summary. */
#include "transform/widths.h"

#include "base/error.h"
#include "runtime/arrays.h"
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
    fgt1d_copy_doubles(runtime, plan->deltas, n, plan->delta_copy);
    plan->deltas = plan->delta_copy;
    return FGT1D_OK;
}

static void describe(const fgt1d_plan *plan, fgt1d_plan_info *info) {
    const fgt1d_layout *layout = plan->state;
    if (layout) info->bytes += (int64_t)sizeof *layout + fgt1d_layout_bytes(layout);
    if (layout ? layout->sorted : plan->options.method == FGT1D_METHOD_SORTED)
        info->method = FGT1D_METHOD_SORTED;
}

static void destroy(void *layout) {
    fgt1d_layout_release(layout);
    fgt1d_free(layout);
}

static fgt1d_status prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    plan->state = fgt1d_allocate(1, sizeof(fgt1d_layout));
    if (!plan->state) return fail_memory();
    fgt1d_width_points points = {plan->sources,    plan->targets,    plan->deltas,
                                 plan->surveys[0], plan->surveys[1], plan->delta_survey};
    return fgt1d_lay_out(plan->state, runtime, &points, &plan->options);
}

static fgt1d_status reserve(fgt1d_application *application) {
    if (!application->work)
        application->work = fgt1d_width_sum_create(application->plan->state, application->runtime);
    return application->work ? FGT1D_OK : fail_memory();
}

static void finish(fgt1d_application *application) {
    fgt1d_width_sum_run(application->work, application->group.strengths, application->group.values);
}

static void release(void *work) { fgt1d_width_sum_destroy(work); }

const fgt1d_method_steps fgt1d_width_steps = {.method = FGT1D_METHOD_BINNED,
                                              .prepare = prepare,
                                              .describe = describe,
                                              .destroy = destroy,
                                              .summarize = reserve,
                                              .finish = finish,
                                              .release = release};
