/* The sorted method: strengths into sorted order, the sweep, and values back. */
#include "core/memory.h"
#include "core/plan.h"
#include "sweep/sweep.h"

/* NULL where the caller's array is in the right order already. */
typedef struct {
    double *strengths, *values, *stage;
} buffers;

static void apply_vector(const fgt1d_plan *plan, fgt1d_sweep *sweep, buffers sorted,
                         const double *strengths, double *values) {
    if (sorted.strengths)
        fgt1d_order_gather(&plan->source_order, sweep->runtime, strengths,
                           sorted.stage ? sorted.stage : values, sorted.strengths);
    fgt1d_sweep_run(sweep, (fgt1d_line){
                               .n_sources = plan->n_sources,
                               .n_targets = plan->target_order.n,
                               .sources = plan->source_order.sorted,
                               .targets = plan->target_order.sorted,
                               .strengths = sorted.strengths ? sorted.strengths : strengths,
                               .values = sorted.values ? sorted.values : values,
                           });
    if (sorted.values)
        fgt1d_order_scatter(target_order(plan), sweep->runtime, sorted.values, values);
}

static double *allocate_if(bool needed, int64_t n, bool *failed) {
    double *buffer = needed ? fgt1d_allocate(n, sizeof *buffer) : NULL;
    *failed |= needed && !buffer;
    return buffer;
}

bool fgt1d_apply_sorted(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    int64_t n = plan->n_sources, m = plan->n_targets;
    fgt1d_order_kind of_sources = plan->source_order.kind, of_targets = target_order(plan)->kind;
    fgt1d_sweep sweep;
    bool failed = !fgt1d_sweep_create(&sweep, runtime, plan->recipe, plan->delta,
                                      fgt1d_plan_work(plan), plan->options.schedule);
    /* The caller's values serve as the stage where they are long enough. */
    buffers owned = {
        .strengths = allocate_if(of_sources != ORDER_ASCENDING, n, &failed),
        .values = allocate_if(of_targets != ORDER_ASCENDING && !plan->identical, m, &failed),
        .stage = allocate_if(of_sources == ORDER_SHUFFLED && m < n, n, &failed),
    };
    buffers sorted = owned;
    if (plan->identical) sorted.values = sorted.strengths;
    for (int64_t v = 0; !failed && v < batch.n_vectors; v++)
        apply_vector(plan, &sweep, sorted, batch.strengths + v * n, batch.values + v * m);
    fgt1d_free(owned.strengths);
    fgt1d_free(owned.values);
    fgt1d_free(owned.stage);
    fgt1d_sweep_destroy(&sweep);
    return !failed;
}
