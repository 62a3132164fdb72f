/* The public calls that transform. Each checks, chooses, prepares and runs, in one go or apart. */
#include "transform/calls.h"

#include "base/memory.h"
#include "runtime/call.h"
#include "transform/apply.h"
#include "transform/options.h"
#include "transform/widths.h"

#include <stdlib.h>

static void choose_threads_for(fgt1d_runtime *runtime, const fgt1d_plan *plan) {
    choose_threads(runtime, plan->isa, &plan->options, fgt1d_plan_work(plan));
}

/* One delta for all sources, or one for each. */
typedef struct {
    bool varies;
    double delta;
    const double *deltas;
} kernel_widths;

static fgt1d_status check_plan(fgt1d_plan *plan, fgt1d_points sources, fgt1d_points targets,
                               kernel_widths widths, const fgt1d_options *options) {
    fgt1d_status status =
        fgt1d_plan_check(plan, sources, targets, widths.varies ? 1 : widths.delta, options);
    return !status && widths.varies ? fgt1d_plan_use_widths(plan, widths.deltas) : status;
}

const double fgt1d_unit_strengths = 1;

static fgt1d_status transform_once(fgt1d_points sources, fgt1d_points targets, kernel_widths widths,
                                   fgt1d_batch batch, const fgt1d_options *options) {
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_plan plan;
    fgt1d_status status = check_plan(&plan, sources, targets, widths, options);
    if (!status) status = fgt1d_check_batch(&plan, batch);
    if (batch.strengths == &fgt1d_unit_strengths) batch.strengths = NULL;
    if (status) return close_call(&runtime, status);

    fgt1d_plan_choose(&plan);
    choose_threads_for(&runtime, &plan);
    use_workspace(plan.options.workspace);
    plan.kept = overwrites_points(&plan, batch.values);
    status = fgt1d_plan_prepare(&plan, &runtime);
    if (!status) status = fgt1d_apply(&plan, &runtime, batch, NULL);
    fgt1d_plan_release(&plan);
    return close_call(&runtime, status);
}

fgt1d_status fgt1d_transform(int64_t n_sources, const double *sources, const double *strengths,
                             int64_t n_targets, const double *targets, double delta, double *values,
                             const fgt1d_options *options) {
    return transform_once((fgt1d_points){n_sources, sources}, (fgt1d_points){n_targets, targets},
                          (kernel_widths){.delta = delta}, (fgt1d_batch){1, strengths, values},
                          options);
}

fgt1d_status fgt1d_transform_widths(int64_t n_sources, const double *sources,
                                    const double *strengths, int64_t n_targets,
                                    const double *targets, const double *deltas, double *values,
                                    const fgt1d_options *options) {
    return transform_once((fgt1d_points){n_sources, sources}, (fgt1d_points){n_targets, targets},
                          (kernel_widths){.varies = true, .deltas = deltas},
                          (fgt1d_batch){1, strengths, values}, options);
}

static fgt1d_status create_plan(fgt1d_plan **plan, fgt1d_points sources, fgt1d_points targets,
                                kernel_widths widths, const fgt1d_options *options) {
    if (!plan) return fail_null("plan");
    *plan = NULL;
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_plan draft;
    fgt1d_status status = check_plan(&draft, sources, targets, widths, options);
    if (status) return close_call(&runtime, status);

    fgt1d_plan_choose(&draft);
    choose_threads_for(&runtime, &draft);
    draft.kept = true;
    status = fgt1d_plan_prepare(&draft, &runtime);
    if (!status) status = fgt1d_check_cancelled(&runtime.team);
    if (!status) draft.workspace = fgt1d_new_workspace();
    if (draft.workspace) *plan = fgt1d_allocate(1, sizeof **plan);
    if (*plan) {
        **plan = draft;
    } else {
        fgt1d_plan_release(&draft);
        if (!status) status = fail_memory();
    }
    return close_call(&runtime, status);
}

fgt1d_status fgt1d_plan_create(fgt1d_plan **plan, int64_t n_sources, const double *sources,
                               int64_t n_targets, const double *targets, double delta,
                               const fgt1d_options *options) {
    return create_plan(plan, (fgt1d_points){n_sources, sources}, (fgt1d_points){n_targets, targets},
                       (kernel_widths){.delta = delta}, options);
}

fgt1d_status fgt1d_plan_create_widths(fgt1d_plan **plan, int64_t n_sources, const double *sources,
                                      int64_t n_targets, const double *targets,
                                      const double *deltas, const fgt1d_options *options) {
    return create_plan(plan, (fgt1d_points){n_sources, sources}, (fgt1d_points){n_targets, targets},
                       (kernel_widths){.varies = true, .deltas = deltas}, options);
}

static fgt1d_status check_strides(fgt1d_vectors strengths, fgt1d_vectors values) {
    if (!fgt1d_vectors_fit(strengths))
        return fail(FGT1D_ERROR_COUNT, "strengths", "have a stride or distance beyond any array");
    if (!fgt1d_vectors_fit(values))
        return fail(FGT1D_ERROR_COUNT, "values", "have a stride or distance beyond any array");
    if (values.length == 0 || values.count == 0) return FGT1D_OK;
    /* Two coincide if some steps along a vector are as far as some steps from vector to vector. */
    int64_t along = llabs(values.stride), across = llabs(values.distance), divisor = along;
    for (int64_t other = across, rest; other > 0; divisor = other, other = rest)
        rest = divisor % other;
    bool coincide = divisor == 0
                        ? values.length > 1 || values.count > 1
                        : across / divisor < values.length && along / divisor < values.count;
    return coincide ? fail(FGT1D_ERROR_OPTION, "values",
                           "have a stride and distance that put two in one place")
                    : FGT1D_OK;
}

fgt1d_status fgt1d_plan_apply_strided(const fgt1d_plan *plan, int64_t n_vectors,
                                      const double *strengths, int64_t strength_stride,
                                      int64_t strength_distance, double *values,
                                      int64_t value_stride, int64_t value_distance) {
    if (!plan) return fail_null("plan");
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_vectors from = {(double *)strengths, n_vectors, plan->sources.n, strength_stride,
                          strength_distance};
    fgt1d_vectors to = {values, n_vectors, plan->targets.n, value_stride, value_distance};
    fgt1d_status status = fgt1d_check_batch(plan, (fgt1d_batch){n_vectors, strengths, values});
    if (!status) status = check_strides(from, to);
    if (status) return close_call(&runtime, status);
    double work = (double)fgt1d_plan_work(plan) * (double)n_vectors;
    choose_threads(&runtime, plan->isa, &plan->options,
                   (int64_t)fmin(work, (double)FGT1D_MAX_COUNT));
    use_workspace(plan->workspace);
    return close_call(&runtime, fgt1d_apply_strided(plan, &runtime, from, to, NULL));
}

fgt1d_status fgt1d_plan_apply(const fgt1d_plan *plan, int64_t n_vectors, const double *strengths,
                              double *values) {
    if (!plan) return fail_null("plan");
    return fgt1d_plan_apply_strided(plan, n_vectors, strengths, 1, plan->sources.n, values, 1,
                                    plan->targets.n);
}

fgt1d_status fgt1d_plan_set_delta(fgt1d_plan *plan, double delta) {
    if (!plan) return fail_null("plan");
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_status status = fgt1d_check_delta(delta);
    if (status) return close_call(&runtime, status);
    choose_threads_for(&runtime, plan);
    return close_call(&runtime, fgt1d_plan_change_delta(plan, &runtime, delta));
}

void fgt1d_plan_destroy(fgt1d_plan *plan) {
    if (plan) fgt1d_plan_release(plan);
    fgt1d_free(plan);
}
