/* The O(NM) sum. It shares nothing with the sweep, so that it can check it. */
#include "core/numbers.h"
#include "core/plan.h"

#include <math.h>

enum { TERMS_PER_TASK = 1 << 14 };

typedef struct {
    const fgt1d_plan *plan;
    fgt1d_batch batch;
    int64_t values_per_task;
} direct_job;

static double sum_at(double x, const double *sources, const double *strengths, int64_t n,
                     double scale) {
    double sum = 0, lost = 0;
    for (int64_t j = 0; j < n; j++) {
        double z = (x - sources[j]) * scale;
        if (z * z < 700) add_exactly(&sum, &lost, strengths[j] * exp(-z * z));
    }
    return sum + lost;
}

static void direct_task(void *context, int64_t task, int worker) {
    (void)worker;
    const direct_job *job = context;
    const fgt1d_plan *plan = job->plan;
    const double *targets = target_order(plan)->sorted;
    double scale = 0.5 / sqrt(plan->delta);
    int64_t begin = task * job->values_per_task;
    int64_t end = min_count(begin + job->values_per_task, job->batch.n_vectors * plan->n_targets);
    for (int64_t i = begin; i < end; i++)
        job->batch.values[i] = sum_at(targets[i % plan->n_targets], plan->source_order.sorted,
                                      job->batch.strengths + i / plan->n_targets * plan->n_sources,
                                      plan->n_sources, scale);
}

bool fgt1d_apply_direct(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    direct_job job = {plan, batch, divide_up(TERMS_PER_TASK, plan->n_sources)};
    fgt1d_team_for(&runtime->team,
                   divide_up(batch.n_vectors * plan->n_targets, job.values_per_task), direct_task,
                   &job);
    return true;
}
