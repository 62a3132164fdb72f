/* The O(NM) sum. It shares nothing with the sweep, so that it can check it. */
#include "base/numbers.h"
#include "transform/plan.h"

#include <math.h>

enum { TERMS_PER_TASK = 1 << 14 };

typedef struct {
    const fgt1d_plan *plan;
    const fgt1d_team *team;
    fgt1d_batch batch;
    int64_t values_per_task;
} direct_job;

static double kernel_at(const fgt1d_plan *plan, fgt1d_kernel kernel, double x) {
    if (kernel == KERNEL_GAUSSIAN) return x * x < 2800 ? exp(-x * x / 4) : 0;
    return kernel == KERNEL_OWN ? fgt1d_sum_value(plan->own_tables->soe, x)
                                : fgt1d_kernel_value(kernel, x);
}

static double sum_at(const fgt1d_plan *plan, double x, const double *strengths) {
    const double *y = plan->source_order.sorted;
    double sum = 0, lost = 0, scale = 1 / sqrt(plan->delta), half = plan->options.period / 2;
    fgt1d_kernel kernel = kernel_of(&plan->options);
    for (int64_t j = 0; j < plan->n_sources; j++) {
        double value = kernel_at(plan, kernel, (x - y[j]) * scale);
        /* Here a period is long, and only the images on either side matter. */
        if (half > 0)
            value += kernel_at(plan, kernel, ((x - half) - (y[j] + half)) * scale) +
                     kernel_at(plan, kernel, ((x + half) - (y[j] - half)) * scale);
        add_exactly(&sum, &lost, strengths[j] * value);
    }
    return sum + lost;
}

static void direct_task(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const direct_job *job = context;
    if (fgt1d_is_cancelled(job->team)) return;
    const fgt1d_plan *plan = job->plan;
    const double *targets = target_order(plan)->sorted;

    int64_t begin = task * job->values_per_task;
    int64_t end = min_count(begin + job->values_per_task, job->batch.n_vectors * plan->n_targets);
    for (int64_t i = begin; i < end; i++)
        job->batch.values[i] = sum_at(plan, targets[i % plan->n_targets],
                                      job->batch.strengths + i / plan->n_targets * plan->n_sources);
}

bool fgt1d_apply_direct(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    direct_job job = {plan, &runtime->team, batch, divide_up(TERMS_PER_TASK, plan->n_sources)};
    for_each(&runtime->team, divide_up(batch.n_vectors * plan->n_targets, job.values_per_task),
             direct_task, &job);
    return true;
}
