/* The O(NM) sum. It shares nothing with the sweep, so that it can check it. */
#include "base/numbers.h"
#include "transform/method.h"

#include <math.h>

enum { TERMS_PER_TASK = 1 << 14 };

typedef struct {
    const fgt1d_plan *plan;
    const fgt1d_team *team;
    fgt1d_points sources;
    const double *strengths;
    double *values;
} direct_job;

static double kernel_at(const fgt1d_plan *plan, fgt1d_kernel kernel, double x) {
    /* exp(-700) is still a normal number, and libm is slow below those. */
    if (kernel == KERNEL_GAUSSIAN) return x * x < 4 * 700 ? exp(-x * x / 4) : 0;
    return kernel == KERNEL_OWN ? fgt1d_sum_value(plan->own_tables->soe, x)
                                : fgt1d_kernel_value(kernel, x);
}

static double sum_at(const direct_job *job, double x) {
    const fgt1d_plan *plan = job->plan;
    const double *y = job->sources.x, *strengths = job->strengths;
    double sum = 0, lost = 0, scale = 1 / sqrt(plan->delta), half = plan->options.period / 2;
    fgt1d_kernel kernel = kernel_of(&plan->options);
    for (int64_t j = 0; j < job->sources.n; j++) {
        if (plan->has_widths) scale = 1 / sqrt(plan->deltas[j]);
        double value = kernel_at(plan, kernel, (x - y[j]) * scale);
        /* Here a period is long, and only the images on either side matter. */
        if (half > 0)
            value += kernel_at(plan, kernel, ((x - half) - (y[j] + half)) * scale) +
                     kernel_at(plan, kernel, ((x + half) - (y[j] - half)) * scale);
        add_exactly(&sum, &lost, strengths[j] * value);
    }
    return sum + lost;
}

static void sum_range(void *context, fgt1d_range range) {
    const direct_job *job = context;
    if (fgt1d_is_cancelled(job->team)) return;
    for (int64_t i = range.begin; i < range.end; i++)
        job->values[i] = sum_at(job, job->plan->targets.x[i]);
}

void fgt1d_sum_directly(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_points sources,
                        const double *strengths, double *values) {
    fgt1d_for_ranges(&runtime->team, plan->targets.n, divide_up(TERMS_PER_TASK, sources.n),
                     sum_range, &(direct_job){plan, &runtime->team, sources, strengths, values});
}

static void finish(fgt1d_application *application) {
    fgt1d_sum_directly(application->plan, application->runtime, application->plan->sources,
                       application->group.strengths, application->group.values);
}

const fgt1d_method_steps fgt1d_direct_steps = {.finish = finish};
