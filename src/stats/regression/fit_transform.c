/* Local fits from transforms. With d the distance to a source in bandwidths, derivatives of the
 * kernel give sums over d and d^2 about each target, so an offset in x costs no digits. */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/neighbours.h"
#include "stats/regression/fit.h"

/* The transforms of the weights and of the weighted responses, and their derivatives. */
enum { W, Y, W1, Y1, W2, SUMS };

typedef struct {
    const fgt1d_model *model;
    fgt1d_rows sources, targets;
    double *strengths[2], *sums[SUMS], *fits;
    double total;            /* the sources' weight, which the strengths are fractions of */
    double error_w, error_y; /* bounds on the errors of those two families of sums */
} fit_job;

typedef struct {
    double value, error;
} estimate;

static fgt1d_sums sum_weights(const void *context, int64_t begin, int64_t end) {
    const fit_job *job = context;
    return (fgt1d_sums){total_weight(slice_of(job->sources, begin, end)), 0};
}

static fgt1d_sums fill_strengths(const void *context, int64_t begin, int64_t end) {
    const fit_job *job = context;
    double size = 0;
    for (int64_t i = begin; i < end; i++) {
        double fraction = job->strengths[W][i] = weight_of(job->sources, i) / job->total;
        size += fabs(job->strengths[Y][i] = fraction * job->sources.y[i]);
    }
    return (fgt1d_sums){size, 0};
}

/* A mean: a sum with a bound on its error, over the weight. */
static estimate mean_of(double sum, double error, estimate weight) {
    double mean = sum / weight.value;
    return (estimate){mean, (error + fabs(mean) * weight.error) / (weight.value - weight.error)};
}

/* a - b c */
static estimate less_product(estimate a, estimate b, estimate c) {
    return (estimate){a.value - b.value * c.value,
                      a.error + fabs(b.value) * c.error + (fabs(c.value) + c.error) * b.error};
}

static estimate fit_at(const fit_job *job, int64_t i) {
    const fgt1d_model *model = job->model;
    const estimate unknown = {NAN, NAN};
    double *const *sums = job->sums, h = model->bandwidth, own = 0, own_y = 0;
    if (model->leave_one_out) {
        own = weight_removed(&model->sample, weight_of(job->targets, i)) / job->total;
        own_y = own * job->targets.y[i];
    }
    estimate weight = {sums[W][i] - own, job->error_w};
    if (!(weight.value > 2 * weight.error)) return unknown;
    estimate y = mean_of(sums[Y][i] - own_y, job->error_y, weight);
    if (model->degree == 0) return y;

    estimate d = mean_of(h * sums[W1][i], job->error_w, weight),
             dd = mean_of(h * h * sums[W2][i] + sums[W][i], 2 * job->error_w, weight),
             dy = mean_of(h * sums[Y1][i], job->error_y, weight), variance = less_product(dd, d, d),
             covariance = less_product(dy, d, y);
    if (!(variance.value > 2 * variance.error)) return unknown;
    return less_product(y, d, mean_of(covariance.value, covariance.error, variance));
}

static fgt1d_status accept_accurate(const void *context, int64_t begin, int64_t end) {
    const fit_job *job = context;
    double accuracy = fit_accuracy(job->model), typical = job->model->response.typical;
    for (int64_t i = begin; i < end; i++) {
        estimate fit = fit_at(job, i);
        bool accurate = fit.error <= accuracy * typical ||
                        fit.error <= accuracy * (fabs(fit.value) - fit.error);
        job->fits[i] = accurate ? fit.value : NAN;
    }
    return FGT1D_OK;
}

static fgt1d_status transform_all(fit_job *job, const fgt1d_runtime *runtime, int n_sums) {
    const fgt1d_model *model = job->model;
    job->total = fgt1d_sum_ranges(runtime, job->sources.n, sum_weights, job).first;
    double size = fgt1d_sum_ranges(runtime, job->sources.n, fill_strengths, job).first,
           tail = FIT_TAIL * (model->sample.total / job->total);
    /* The least tolerance of the second derivative. */
    fgt1d_options options = fgt1d_transform_options(model->call, 1e-12);
    options.threads = runtime->team.size;
    job->error_w = options.tolerance + tail;
    job->error_y = options.tolerance * size + tail * model->response.largest;
    /* A derivative is this over h^2, and must neither vanish nor overflow. */
    if (job->sources.n == 0 || job->error_y < 1e-100 || model->bandwidth <= 1e-100 ||
        model->bandwidth >= 1e100) {
        mark_pending(job->fits, job->targets.n);
        return FGT1D_OK;
    }
    for (int k = 0; k < n_sums; k++) {
        options.derivative = k / 2;
        fgt1d_status status =
            fgt1d_transform(job->sources.n, job->sources.x, job->strengths[k % 2], job->targets.n,
                            job->targets.x, delta_of(model->bandwidth), job->sums[k], &options);
        if (status) return status;
    }
    return fgt1d_try_ranges(runtime, job->targets.n, WORTHWHILE_RANGE, accept_accurate, job);
}

fgt1d_status fgt1d_fit_by_transform(const fgt1d_model *model, const fgt1d_runtime *runtime,
                                    fgt1d_rows sources, fgt1d_rows targets, double *fits) {
    int n_sums = model->degree == 0 ? W1 : SUMS;
    double *scratch = fgt1d_allocate(2 * sources.n + (n_sums - 1) * targets.n, sizeof *scratch);
    if (!scratch) return fail_memory();
    fit_job job = {.model = model,
                   .sources = sources,
                   .targets = targets,
                   .strengths = {scratch, scratch + sources.n}};
    job.sums[W] = job.fits = fits;
    for (int k = 1; k < n_sums; k++) job.sums[k] = scratch + 2 * sources.n + (k - 1) * targets.n;
    fgt1d_status status = transform_all(&job, runtime, n_sums);
    fgt1d_free(scratch);
    return status;
}
