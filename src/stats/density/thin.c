/* Densities that must be right relative to themselves: logarithms, and what is left of a sum
 * without one sample. */
#include "runtime/sums.h"
#include "stats/density/density.h"
#include "stats/density/logs.h"
#include "stats/logarithms.h"
#include "stats/neighbours.h"
#include "stats/walk.h"

/* Half of the promised 1e-6. The rest is for rounding. */
static const double LOG_ACCURACY = 5e-7;

static double own_weight(const fgt1d_density_job *job, int64_t i) {
    return job->leave_one_out ? weight_of(job->sample->given, i) : 0;
}

static double kernel(const fgt1d_estimator *estimator, double distance) {
    double d = distance / estimator->bandwidth;
    return d < KERNEL_REACH ? exp(-0.5 * d * d) : 0;
}

/* What a sample of weight 1 adds to the sum at its own position. */
static double own_kernel(const fgt1d_estimator *estimator, double x) {
    const fgt1d_domain *domain = &estimator->domain;
    double sum = 1;
    for (int end = 0; end < ENDS; end++)
        for (int k = 0; k < domain->images; k++)
            sum += kernel(estimator, image_distance(domain, end, k, x) +
                                         depth_of(domain, image_edge(domain, end, k), x));
    return sum;
}

static double least_accurate_sum(const fgt1d_estimator *estimator) {
    return estimator->error / LOG_ACCURACY * estimator->total;
}

bool fgt1d_is_never_thin(const fgt1d_density_job *job) {
    fgt1d_rows rows = job->sample->rows;
    /* Each sample's own kernel is 1, and the sum's error is far below the margin. */
    return job->targets.x == rows.x && job->targets.n == rows.n && !rows.weights &&
           !job->leave_one_out && !is_small_problem(rows.n, rows.n) &&
           least_accurate_sum(job->estimator) < 0.999;
}

typedef struct {
    const fgt1d_density_job *job;
    const fgt1d_isa *isa;
    double shift;
} log_job;

/* Counts the values left pending. */
static fgt1d_sums accept_logs(const void *context, int64_t begin, int64_t end) {
    const log_job *with = context;
    const fgt1d_density_job *job = with->job;
    const fgt1d_domain *domain = &job->estimator->domain;
    int64_t n_pending = log_loops(with->isa)->take_logs(
        job->values + begin, end - begin, least_accurate_sum(job->estimator), with->shift);
    for (int64_t i = begin; domain->images && !domain->circular && i < end; i++) {
        if (is_inside(domain, job->targets.x[i])) continue;
        n_pending -= isnan(job->values[i]) != 0;
        job->values[i] = -INFINITY;
    }
    return (fgt1d_sums){(double)n_pending, 0};
}

/* The same when leaving one out. */
static fgt1d_sums accept_others(const void *context, int64_t begin, int64_t end) {
    const fgt1d_density_job *job = context;
    const fgt1d_estimator *estimator = job->estimator;
    bool logarithm = job->quantity == FGT1D_LOG_DENSITY;
    double peak = 1 / (estimator->bandwidth * SQRT_2PI), n_pending = 0,
           least = least_accurate_sum(estimator);
    for (int64_t i = begin; i < end; i++) {
        double x = job->targets.x[i], sum = job->values[i], weight = own_weight(job, i),
               left = weight_left(job->sample, weight);
        if (weight > 0) sum -= weight_removed(job->sample, weight) * own_kernel(estimator, x);
        if (!is_inside(&estimator->domain, x))
            job->values[i] = logarithm ? -INFINITY : 0;
        else if (logarithm)
            job->values[i] = sum > least ? log(sum / left * peak) : NAN;
        else
            job->values[i] = 2 * left < estimator->total ? NAN : sum > 0 ? sum / left * peak : 0;
        n_pending += isnan(job->values[i]) != 0;
    }
    return (fgt1d_sums){n_pending, 0};
}

static double log_sum_with_images(const fgt1d_estimator *estimator, const fgt1d_tree *tree,
                                  fgt1d_query query) {
    const fgt1d_domain *domain = &estimator->domain;
    double x = query.anchor, sum = fgt1d_walk_log_sum(tree, &query), h = estimator->bandwidth;
    for (int end = 0; end < ENDS; end++)
        for (int k = 0;; k++) {
            double distance = image_distance(domain, end, k, x);
            /* Images only recede, and none gives more than all the weight at the edge would. */
            if (!(tree->log_weights[1] - 0.5 * (distance / h) * (distance / h) >
                  sum - LOG_SUM_MARGIN))
                break;
            int edge = image_edge(domain, end, k);
            query.anchor = domain->ends[edge];
            query.offset = edge == LOWER ? -distance : distance;
            sum = add_logs(sum, fgt1d_walk_log_sum(tree, &query));
        }
    return sum;
}

typedef struct {
    const fgt1d_density_job *job;
    fgt1d_tree tree;
} tree_job;

static fgt1d_status walk_pending(const void *context, int64_t begin, int64_t end) {
    const tree_job *with = context;
    const fgt1d_density_job *job = with->job;
    double h = job->estimator->bandwidth;
    for (int64_t i = begin; i < end; i++) {
        if (!isnan(job->values[i])) continue;
        double x = job->targets.x[i], weight = own_weight(job, i);
        fgt1d_query query = {x, 0, h, x, weight, weight_removed(job->sample, weight)};
        double fraction = log_sum_with_images(job->estimator, &with->tree, query) -
                          log(weight_left(job->sample, weight));
        job->values[i] = job->quantity == FGT1D_LOG_DENSITY ? fraction - log(h * SQRT_2PI)
                                                            : exp(fraction) / (h * SQRT_2PI);
    }
    return FGT1D_OK;
}

fgt1d_status fgt1d_resolve_thin(const fgt1d_stats_call *call, const fgt1d_density_job *job) {
    const fgt1d_estimator *estimator = job->estimator;
    log_job logs = {job, call->runtime.isa,
                    -log(estimator->total) - log(estimator->bandwidth * SQRT_2PI)};
    double n_pending =
        (job->leave_one_out ? fgt1d_sum_ranges(&call->runtime, job->targets.n, accept_others, job)
                            : fgt1d_sum_ranges(&call->runtime, job->targets.n, accept_logs, &logs))
            .first;
    if (n_pending == 0) return FGT1D_OK;
    fgt1d_pending pending = {job->targets,       job->values,
                             (int64_t)n_pending, job->estimator->bandwidth,
                             LOG_SUM_MARGIN,     job->leave_one_out};
    tree_job with = {.job = job};
    fgt1d_status status = fgt1d_tree_for_pending(&with.tree, call, job->sample, &pending);
    if (!status)
        status =
            fgt1d_try_ranges(&call->runtime, job->targets.n, WORTHWHILE_RANGE, walk_pending, &with);
    fgt1d_tree_destroy(&with.tree);
    return status;
}
