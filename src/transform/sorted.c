/* The sorted method: strengths into ascending order, the sweep, and values back. */
#include "base/error.h"
#include "base/memory.h"
#include "sweep/sweep.h"
#include "transform/method.h"

static const fgt1d_order *target_order(const fgt1d_plan *plan) {
    return plan->identical ? &plan->source_order : &plan->target_order;
}

static fgt1d_status prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    if (plan->source_order.sorted) return FGT1D_OK;
    fgt1d_status status = fgt1d_plan_survey(plan, runtime);
    if (!status)
        status = fgt1d_sort_points(&plan->source_order, runtime, plan->sources, &plan->surveys[0],
                                   plan->kept);
    if (!status && !plan->identical)
        status = fgt1d_sort_points(&plan->target_order, runtime, plan->targets, &plan->surveys[1],
                                   plan->kept);
    return status;
}

/* The arrays are NULL where the caller's are in ascending order already. */
typedef struct {
    fgt1d_sweep sweep;
    double *strengths, *values;
    double *stage; /* only where the caller's values cannot serve as that */
} workspace;

static double *allocate_if(bool needed, int64_t n, bool *failed) {
    double *array = needed ? fgt1d_allocate(n, sizeof *array) : NULL;
    *failed |= needed && !array;
    return array;
}

static fgt1d_status allocate_work(fgt1d_application *application) {
    const fgt1d_plan *plan = application->plan;
    workspace *work = application->work = fgt1d_allocate(1, sizeof *work);
    if (!work) return fail_memory();
    int64_t n = plan->sources.n, m = plan->targets.n;
    fgt1d_order_kind of_sources = plan->source_order.kind;
    bool failed = false;
    *work = (workspace){
        .strengths = allocate_if(of_sources != ORDER_ASCENDING, n, &failed),
        .values = allocate_if(plan->target_order.kind != ORDER_ASCENDING, m, &failed),
        .stage = allocate_if(of_sources == ORDER_SHUFFLED && (m < n || application->may_be_refused),
                             n, &failed)};
    return failed ? fail_memory()
                  : fgt1d_sweep_create(&work->sweep, application->runtime, plan->approximation,
                                       plan->delta, fgt1d_plan_work(plan), plan->options.schedule);
}

static double *sorted_values(const fgt1d_application *application) {
    const workspace *work = application->work;
    return application->plan->identical ? work->strengths : work->values;
}

static fgt1d_status summarize(fgt1d_application *application) {
    fgt1d_status status = application->work ? FGT1D_OK : allocate_work(application);
    if (status) return status;
    const fgt1d_plan *plan = application->plan;
    workspace *work = application->work;
    fgt1d_batch vector = application->group;
    if (work->strengths)
        fgt1d_order_gather(&plan->source_order, application->runtime, vector.strengths,
                           work->stage ? work->stage : vector.values, work->strengths);
    const double *y = plan->source_order.sorted, *x = target_order(plan)->sorted;
    double last = fmax(y[plan->sources.n - 1], x[plan->targets.n - 1]);
    fgt1d_line line = {.n_sources = plan->sources.n,
                       .n_targets = plan->target_order.n,
                       .sources = y,
                       .targets = plan->target_order.sorted,
                       .strengths = work->strengths ? work->strengths : vector.strengths,
                       .values =
                           sorted_values(application) ? sorted_values(application) : vector.values,
                       .before = fmin(y[0], x[0]) - plan->stretch.lowest,
                       .after = plan->stretch.highest - last};
    fgt1d_sweep_summarize(&work->sweep, line, application->summaries);
    return FGT1D_OK;
}

static void finish(fgt1d_application *application) {
    workspace *work = application->work;
    fgt1d_sweep_finish(&work->sweep, application->summaries);
    if (sorted_values(application))
        fgt1d_order_scatter(target_order(application->plan), application->runtime,
                            sorted_values(application), application->group.values);
}

static void release(void *allocated) {
    workspace *work = allocated;
    fgt1d_sweep_destroy(&work->sweep);
    fgt1d_free(work->strengths);
    fgt1d_free(work->values);
    fgt1d_free(work->stage);
    fgt1d_free(work);
}

const fgt1d_method_steps fgt1d_sorted_steps = {
    .prepare = prepare, .summarize = summarize, .finish = finish, .release = release};
