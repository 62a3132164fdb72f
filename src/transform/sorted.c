/* The sorted method: strengths into ascending order, the sweep, and values back. */
#include "base/error.h"
#include "base/memory.h"
#include "runtime/arrays.h"
#include "sort/order.h"
#include "sweep/sweep.h"
#include "transform/method.h"

typedef struct {
    fgt1d_order sources, targets; /* the identical case leaves the second empty */
} orders;

static const orders *orders_of(const fgt1d_plan *plan) { return plan->state; }

static const fgt1d_order *target_order(const fgt1d_plan *plan) {
    return plan->identical ? &orders_of(plan)->sources : &orders_of(plan)->targets;
}

static fgt1d_status prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    if (!plan->approximation.tables)
        plan->approximation = fgt1d_choose_approximation(fgt1d_budget_of(&plan->options), NULL);
    if (!plan->approximation.tables)
        return fail(FGT1D_ERROR_TOLERANCE, "tolerance", "is below the rounding of this kernel");
    if (plan->state) return FGT1D_OK;
    orders *made = plan->state = fgt1d_allocate_zeros(1, sizeof *made);
    fgt1d_status status = made ? fgt1d_plan_survey(plan, runtime) : fail_memory();
    if (!status)
        status = fgt1d_sort_points(&made->sources, runtime, plan->sources, &plan->surveys[0],
                                   plan->kept);
    if (!status && !plan->identical)
        status = fgt1d_sort_points(&made->targets, runtime, plan->targets, &plan->surveys[1],
                                   plan->kept);
    return status;
}

static fgt1d_status restore_points(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                   double *to) {
    double *spare = fgt1d_allocate(max_count(plan->sources.n, plan->targets.n), sizeof *spare);
    if (!spare) return fail_memory();
    for (int i = 0; i < (plan->identical ? 1 : 2); i++) {
        const fgt1d_order *order = i ? &orders_of(plan)->targets : &orders_of(plan)->sources;
        fgt1d_copy_doubles(runtime, order->sorted, order->n, spare);
        fgt1d_order_scatter(order, runtime, spare, to + i * plan->sources.n);
    }
    fgt1d_free(spare);
    return FGT1D_OK;
}

static void describe(const fgt1d_plan *plan, fgt1d_plan_info *info) {
    const orders *own = orders_of(plan);
    if (own) info->bytes += fgt1d_order_bytes(&own->sources) + fgt1d_order_bytes(&own->targets);
}

static void destroy(void *state) {
    orders *own = state;
    fgt1d_order_destroy(&own->sources);
    fgt1d_order_destroy(&own->targets);
    fgt1d_free(own);
}

/* The arrays are NULL where the caller's are in ascending order already. */
typedef struct {
    fgt1d_sweep sweep;
    double *strengths, *values;
    double *stage; /* only where the caller's values cannot serve as that */
} sorted_work;

static double *allocate_if(bool needed, int64_t n, bool *failed) {
    double *array = needed ? fgt1d_allocate(n, sizeof *array) : NULL;
    *failed |= needed && !array;
    return array;
}

static fgt1d_status allocate_work(fgt1d_application *application) {
    const fgt1d_plan *plan = application->plan;
    sorted_work *work = application->work = fgt1d_allocate(1, sizeof *work);
    if (!work) return fail_memory();
    int64_t n = plan->sources.n, m = plan->targets.n;
    fgt1d_order_kind of_sources = orders_of(plan)->sources.kind;
    bool failed = false;
    *work = (sorted_work){
        .strengths = allocate_if(of_sources != ORDER_ASCENDING, n, &failed),
        .values = allocate_if(orders_of(plan)->targets.kind != ORDER_ASCENDING, m, &failed),
        .stage = allocate_if(of_sources == ORDER_SHUFFLED && (m < n || application->may_be_refused),
                             n, &failed)};
    return failed ? fail_memory()
                  : fgt1d_sweep_create(&work->sweep, application->runtime, plan->approximation,
                                       plan->delta, fgt1d_plan_work(plan), plan->options.schedule);
}

static double *sorted_values(const fgt1d_application *application) {
    const sorted_work *work = application->work;
    return application->plan->identical ? work->strengths : work->values;
}

static fgt1d_status summarize(fgt1d_application *application) {
    fgt1d_status status = application->work ? FGT1D_OK : allocate_work(application);
    if (status) return status;
    const fgt1d_plan *plan = application->plan;
    sorted_work *work = application->work;
    fgt1d_batch vector = application->group;
    if (work->strengths)
        fgt1d_order_gather(&orders_of(plan)->sources, application->runtime, vector.strengths,
                           work->stage ? work->stage : vector.values, work->strengths);
    const double *y = orders_of(plan)->sources.sorted, *x = target_order(plan)->sorted;
    double last = fmax(y[plan->sources.n - 1], x[plan->targets.n - 1]);
    fgt1d_line line = {.n_sources = plan->sources.n,
                       .n_targets = orders_of(plan)->targets.n,
                       .sources = y,
                       .targets = orders_of(plan)->targets.sorted,
                       .strengths = work->strengths ? work->strengths : vector.strengths,
                       .values =
                           sorted_values(application) ? sorted_values(application) : vector.values,
                       .before = fmin(y[0], x[0]) - plan->stretch.lowest,
                       .after = plan->stretch.highest - last};
    fgt1d_sweep_summarize(&work->sweep, line, application->summaries);
    return FGT1D_OK;
}

static void finish(fgt1d_application *application) {
    sorted_work *work = application->work;
    fgt1d_sweep_finish(&work->sweep, application->summaries);
    if (sorted_values(application))
        fgt1d_order_scatter(target_order(application->plan), application->runtime,
                            sorted_values(application), application->group.values);
}

static void release(void *allocated) {
    sorted_work *work = allocated;
    fgt1d_sweep_destroy(&work->sweep);
    fgt1d_free(work->strengths);
    fgt1d_free(work->values);
    fgt1d_free(work->stage);
    fgt1d_free(work);
}

const fgt1d_method_steps fgt1d_sorted_steps = {.method = FGT1D_METHOD_SORTED,
                                               .summary = SUMMARY_STATES,
                                               .prepare = prepare,
                                               .restore_points = restore_points,
                                               .describe = describe,
                                               .destroy = destroy,
                                               .summarize = summarize,
                                               .finish = finish,
                                               .release = release};
