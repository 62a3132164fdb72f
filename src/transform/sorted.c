/* The sorted method: strengths into the plan's order, the sweep or the Fourier series, and values
 * back. */
#include "base/memory.h"
#include "sweep/sweep.h"
#include "transform/plan.h"

/* NULL where the caller's array is in the right order already. */
typedef struct {
    double *strengths, *values, *stage;
} buffers;

/* From the last point to the period's end, and from its start to the first. */
static double wrap_gap(const fgt1d_plan *plan) {
    fgt1d_points y = plan_sources(plan), x = plan_targets(plan);
    double half = plan->options.period / 2;
    return (half - fmax(y.x[y.n - 1], x.x[x.n - 1])) + (fmin(y.x[0], x.x[0]) + half);
}

/* Runs the series if there is one, and otherwise the sweep. */
static void apply_vector(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_sweep *sweep,
                         const fgt1d_series *series, buffers sorted, const double *strengths,
                         double *values) {
    if (sorted.strengths)
        fgt1d_order_gather(&plan->source_order, runtime, strengths,
                           sorted.stage ? sorted.stage : values, sorted.strengths);
    fgt1d_line line = {
        .n_sources = plan->n_sources,
        .n_targets = plan->target_order.n,
        .sources = plan->source_order.sorted,
        .targets = plan->target_order.sorted,
        .strengths = sorted.strengths ? sorted.strengths : strengths,
        .values = sorted.values ? sorted.values : values,
        .period = plan->options.period,
        .wrap_gap = wrap_gap(plan),
        .border = plan->border,
    };
    if (series)
        fgt1d_series_run(series, runtime, line);
    else
        fgt1d_sweep_run(sweep, line);
    if (sorted.values) fgt1d_order_scatter(target_order(plan), runtime, sorted.values, values);
}

static double *allocate_if(bool needed, int64_t n, bool *failed) {
    double *buffer = needed ? fgt1d_allocate(n, sizeof *buffer) : NULL;
    *failed |= needed && !buffer;
    return buffer;
}

bool fgt1d_apply_sorted(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    int64_t n = plan->n_sources, m = plan->n_targets;
    fgt1d_order_kind of_sources = plan->source_order.kind, of_targets = target_order(plan)->kind;
    bool by_series = uses_series(plan);
    fgt1d_series series;
    if (by_series) series = fgt1d_series_of(&plan->options, plan->delta);
    fgt1d_sweep sweep = {0};
    bool failed =
        !by_series && !fgt1d_sweep_create(&sweep, runtime, plan->approximation, plan->delta,
                                          fgt1d_plan_work(plan), plan->options.schedule);
    /* The caller's values serve as the stage where they are long enough. */
    buffers owned = {
        .strengths = allocate_if(of_sources != ORDER_ASCENDING, n, &failed),
        .values = allocate_if(of_targets != ORDER_ASCENDING && !plan->identical, m, &failed),
        .stage = allocate_if(of_sources == ORDER_SHUFFLED && m < n, n, &failed),
    };
    failed = failed || !may_write(plan->border);
    buffers sorted = owned;
    if (plan->identical) sorted.values = sorted.strengths;
    for (int64_t v = 0; !failed && v < batch.n_vectors; v++)
        apply_vector(plan, runtime, &sweep, by_series ? &series : NULL, sorted,
                     batch.strengths + v * n, batch.values + v * m);
    fgt1d_free(owned.strengths);
    fgt1d_free(owned.values);
    fgt1d_free(owned.stage);
    fgt1d_sweep_destroy(&sweep);
    return !failed;
}
