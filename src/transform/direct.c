/* The O(NM) sum. It shares nothing with the sweep, so that it can check it. */
#include "base/numbers.h"
#include "transform/method.h"

#include <math.h>

enum {
    TERMS_PER_TASK = 1 << 14,
    TERMS_A_POINT = 3,    /* in the time that the sweep takes for one point */
    TERMS_A_SET_UP = 150, /* and in the time that it takes to start */
    MOST_DIRECT_TERMS = 2000
};

bool fgt1d_direct_is_faster(int64_t n_sources, int64_t n_targets) {
    double n = (double)n_sources, m = (double)n_targets;
    return n * m <= fmin(TERMS_A_SET_UP + TERMS_A_POINT * (n + m), MOST_DIRECT_TERMS);
}

int64_t fgt1d_direct_work(int64_t n_sources, int64_t n_targets) {
    int64_t enough = INT64_C(1) << 30; /* for any team, and its square does not overflow */
    return min_count(n_sources, enough) * min_count(n_targets, enough) / TERMS_A_POINT;
}

static int64_t work(const fgt1d_plan *plan) {
    return fgt1d_direct_work(plan->sources.n, plan->targets.n);
}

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

const fgt1d_method_steps fgt1d_direct_steps = {
    .method = FGT1D_METHOD_DIRECT, .work = work, .finish = finish};
