#include "stats/density/density.h"

#include "base/memory.h"
#include "periodic/periodic.h"
#include "runtime/sums.h"
#include "stats/neighbours.h"

double fgt1d_error_allowed(const fgt1d_stats_call *call, fgt1d_quantity quantity,
                           bool leave_one_out) {
    /* More digits here cost far less than sorting for the tree. This many give every density above
     * 4e-7 of the kernel's peak. */
    if (quantity == FGT1D_LOG_DENSITY) return fmin(call->options.tolerance, 2e-13);
    /* A circle's CDF is a difference. Leaving out all but the heaviest keeps half the weight. */
    bool halved = leave_one_out || (quantity == FGT1D_CDF && call->options.period > 0);
    return call->options.tolerance / (halved ? 2 : 1);
}

static fgt1d_status normalise(const void *context, int64_t begin, int64_t end) {
    const fgt1d_density_job *job = context;
    const fgt1d_domain *domain = &job->estimator->domain;
    bool cumulative = job->quantity == FGT1D_CDF;
    /* On a circle the sum of integrals is off by a constant, until its start is subtracted. */
    bool shifted = cumulative && domain->circular;
    double per_weight = 1 / job->estimator->total, *values = job->values,
           peak = cumulative ? 1 : 1 / (job->estimator->bandwidth * SQRT_2PI),
           least = shifted ? -INFINITY : 0, most = cumulative && !shifted ? 1 : INFINITY;
    for (int64_t i = begin; i < end; i++) {
        double value = values[i] * per_weight * peak;
        value = value > least ? value : least;
        values[i] = value < most ? value : most;
    }
    for (int64_t i = begin; domain->images && !domain->circular && i < end; i++) {
        double x = job->targets.x[i];
        if (cumulative && (x <= domain->ends[LOWER] || x >= domain->ends[UPPER]))
            values[i] = x >= domain->ends[UPPER];
        else if (!is_inside(domain, x))
            values[i] = 0;
    }
    return FGT1D_OK;
}

static void fill_flat(const fgt1d_density_job *job) {
    const fgt1d_domain *domain = &job->estimator->domain;
    for (int64_t i = 0; i < job->targets.n; i++) {
        double x = job->targets.x[i], density = is_inside(domain, x) / domain->length;
        job->values[i] = job->quantity == FGT1D_DENSITY ? density
                         : job->quantity == FGT1D_LOG_DENSITY
                             ? log(density)
                             : fmin(fmax(depth_of(domain, LOWER, x) / domain->length, 0), 1);
    }
}

static fgt1d_status evaluate_folded(const fgt1d_stats_call *call, const fgt1d_density_job *job) {
    bool logarithm = job->quantity == FGT1D_LOG_DENSITY;
    fgt1d_status status = FGT1D_OK;
    if (job->estimator->domain.flat) {
        fill_flat(job);
        return status;
    }
    if (logarithm && is_small_problem(job->sample->rows.n, job->targets.n))
        mark_pending(job->values, job->targets.n);
    else
        status = fgt1d_estimator_sum(job->estimator, job->targets, job->values);
    if (status) return status;
    if (logarithm || job->leave_one_out) return fgt1d_resolve_thin(call, job);
    return fgt1d_try_ranges(&call->runtime, job->targets.n, WORTHWHILE_RANGE, normalise, job);
}

/* Moves the start of the integral from the lower end to 0, and adds the whole turns. */
static fgt1d_status integrate_from_zero(const fgt1d_stats_call *call, const fgt1d_density_job *job,
                                        const double *unfolded) {
    double zero = 0, start, period = job->estimator->domain.length;
    fgt1d_density_job at_zero = *job;
    at_zero.targets = (fgt1d_points){1, &zero};
    at_zero.values = &start;
    fgt1d_status status = evaluate_folded(call, &at_zero);
    for (int64_t i = 0; !status && i < job->targets.n; i++) {
        double x = job->targets.x[i], part = job->values[i] - start;
        part = x > 0 ? fmin(fmax(part, 0), 1) : x < 0 ? fmax(fmin(part, 0), -1) : 0;
        job->values[i] = rint((unfolded[i] - x) / period) + part;
    }
    return status;
}

fgt1d_status fgt1d_evaluate_density(const fgt1d_stats_call *call, fgt1d_density_job job) {
    const fgt1d_domain *domain = &job.estimator->domain;
    fgt1d_points given = job.targets;
    if (given.n == 0) return FGT1D_OK;
    bool cumulative = job.quantity == FGT1D_CDF,
         ascending = cumulative && !fgt1d_survey_array(&call->runtime, given.x, given.n).falls,
         in_one_step = !domain->flat && !domain->images && !job.leave_one_out &&
                       (job.quantity != FGT1D_LOG_DENSITY || fgt1d_is_never_thin(&job));
    double *values = job.values, *scratch = NULL;
    if (!in_one_step) {
        job.values = scratch = fgt1d_allocate((1 + domain->circular) * given.n, sizeof *scratch);
        if (!scratch) return fail_memory();
        if (domain->circular) {
            fgt1d_fold(&call->runtime, given, domain->length, scratch + given.n);
            job.targets.x = scratch + given.n;
        }
    }
    fgt1d_status status = evaluate_folded(call, &job);
    if (!status && cumulative && domain->circular)
        status = integrate_from_zero(call, &job, given.x);
    if (!status && ascending) keep_rising(job.values, given.n);
    if (!status && scratch) memcpy(values, scratch, (size_t)given.n * sizeof *values);
    fgt1d_free(scratch);
    return status;
}
