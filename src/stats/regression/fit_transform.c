/* Local fits from transforms. With d the distance to a source in bandwidths, derivatives of the
 * kernel give sums over d and d^2 about each target, so an offset in x costs no digits. */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/neighbours.h"
#include "stats/regression/fit.h"

/* The transforms of the weights and of the weighted responses, and their derivatives. Standard
 * errors take those of the squares instead of the responses', and on a short circle the same again
 * half a turn on. */
enum { W, W1, W2, Y, Y1, SQUARES = Y, OPPOSITE = SQUARES + 3, SUMS = OPPOSITE + 3 };

/* Of exp(-d^2 / 2) and of d^2 times it, over a sequence of d. */
typedef struct {
    double kernel, moment;
} image_sums;

typedef struct {
    const fgt1d_model *model;
    const fgt1d_runtime *runtime;
    fgt1d_rows sources, targets;
    const double *squares;
    double *strengths[2], *sums[SUMS], *fits;
    double total;            /* the sources' weight, which the strengths are fractions of */
    double error_w, error_y; /* bounds on the errors of those two families of sums */
    image_sums own;          /* over a sample's images, at itself */
    image_sums lags[2];      /* over the even and the odd lags between them */
} fit_job;

/* Over d = (k + offset) step for all whole k. A step of 0 stands for a line, which has no images.
 */
static image_sums sum_images(double step, double offset) {
    image_sums sums = {offset == 0, 0};
    for (int k = 1; step > 0 && (k - offset) * step < FIT_REACH; k++) {
        double d = (k - offset) * step, both = 2 * exp(-0.5 * d * d);
        sums.kernel += both;
        sums.moment += both * d * d;
    }
    return sums;
}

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
        double fraction = job->strengths[0][i] = weight_of(job->sources, i) / job->total;
        size += fabs(job->strengths[1][i] =
                         job->squares ? job->squares[i] : fraction * job->sources.y[i]);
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

/* The sum over samples of their squares times (sum over images of K(d) (a + b d))^2. Two images, a
 * lag g apart about c, give exp(-g^2 / 4) exp(-c^2) ((a + b c)^2 - (b g / 2)^2). */
static estimate sum_squares(const fit_job *job, int64_t i, estimate a, estimate b) {
    double h = job->model->bandwidth, size = fabs(a.value) + fabs(b.value),
           slack = a.error + b.error;
    estimate total = {0, 0};
    for (int odd = 0; odd < 2 && job->lags[odd].kernel > 0; odd++) {
        double *const *sums = job->sums + (odd ? OPPOSITE : SQUARES);
        image_sums lags = job->lags[odd];
        double zeroth = sums[0][i], first = h / 2 * sums[1][i],
               second = h * h / 4 * sums[2][i] + zeroth / 2;
        total.value += lags.kernel * (a.value * (a.value * zeroth + 2 * b.value * first) +
                                      b.value * b.value * second) -
                       lags.moment / 2 * b.value * b.value * zeroth;
        total.error += (lags.kernel + lags.moment) *
                       (2 * job->error_y * (size + slack) * (size + slack) +
                        slack * (2 * size + slack) * (fabs(zeroth) + fabs(second)));
    }
    return total;
}

/* A sample's part in the result is its share of the weight times a + b d. */
static estimate standard_error(const fit_job *job, int64_t i, estimate weight, estimate a,
                               estimate b) {
    estimate sum = sum_squares(job, i, a, b);
    double value =
               sqrt(fmax(sum.value, 0)) / weight.value * (job->model->sample.heaviest / job->total),
           size = sum.value;
    /* A kernel that wraps far has no slope left, so that of its images apart is the measure. */
    if (job->model->derivative && job->lags[1].kernel > 0.1)
        size = fmax(size, b.value * b.value * job->sums[SQUARES][i] / 2);
    double relative = sum.error / size + 2 * weight.error / weight.value;
    return (estimate){size > 0 && relative < 1e-6 ? value : NAN, value * relative};
}

static estimate fit_at(const fit_job *job, int64_t i) {
    const fgt1d_model *model = job->model;
    const estimate unknown = {NAN, NAN}, zero = {0, 0}, one = {1, 0};
    double *const *sums = job->sums, h = model->bandwidth, own = 0, own_y = 0;
    if (model->leave_one_out) {
        own = weight_removed(&model->sample, weight_of(job->targets, i)) / job->total;
        own_y = own * job->own.kernel * job->targets.y[i];
    }
    estimate weight = {sums[W][i] - own * job->own.kernel, job->error_w};
    if (!(weight.value > 2 * weight.error)) return unknown;
    estimate y = mean_of(sums[Y][i] - own_y, job->error_y, weight);
    if (model->degree == 0) return job->squares ? standard_error(job, i, weight, one, zero) : y;

    estimate d = mean_of(h * sums[W1][i], job->error_w, weight),
             dd = mean_of(h * h * sums[W2][i] + sums[W][i] - own * job->own.moment,
                          2 * job->error_w, weight),
             variance = less_product(dd, d, d);
    if (!(variance.value > 2 * variance.error)) return unknown;
    if (job->squares) {
        estimate b =
            model->derivative ? mean_of(1, 0, variance) : mean_of(-d.value, d.error, variance);
        return standard_error(job, i, weight, less_product(model->derivative ? zero : one, b, d),
                              b);
    }
    estimate covariance = less_product(mean_of(h * sums[Y1][i], job->error_y, weight), d, y),
             slope = mean_of(covariance.value, covariance.error, variance);
    return model->derivative ? slope : less_product(y, d, slope);
}

static fgt1d_status accept_accurate(const void *context, int64_t begin, int64_t end) {
    const fit_job *job = context;
    /* A standard error is held to a part of itself, and needs fewer digits. */
    double accuracy = job->squares ? 1e-6 : fit_accuracy(job->model),
           typical = job->squares ? 0 : job->model->response.typical;
    for (int64_t i = begin; i < end; i++) {
        estimate fit = fit_at(job, i);
        bool accurate = fit.error <= accuracy * typical ||
                        fit.error <= accuracy * (fabs(fit.value) - fit.error);
        job->fits[i] = accurate ? fit.value : NAN;
    }
    return FGT1D_OK;
}

/* The least tolerance of the second derivative. */
static const double TOLERANCE = 1e-12;

/* Fills the sums from first on with a transform and its derivatives, up to the order given. */
static fgt1d_status transform(const fit_job *job, int first, int order, const double *targets) {
    fgt1d_options options = fgt1d_transform_options(job->model->call, TOLERANCE);
    options.threads = job->runtime->team.size;
    options.period = period_of(job->model);
    double delta = delta_of(job->model->bandwidth) / (job->squares && first != W ? 2 : 1);
    fgt1d_status status = FGT1D_OK;
    for (; !status && options.derivative <= order; options.derivative++)
        status = fgt1d_transform(job->sources.n, job->sources.x, job->strengths[first != W],
                                 job->targets.n, targets, delta,
                                 job->sums[first + options.derivative], &options);
    return status;
}

static fgt1d_status transform_opposite(const fit_job *job) {
    double *opposite = fgt1d_allocate(job->targets.n, sizeof *opposite);
    if (!opposite) return fail_memory();
    for (int64_t i = 0; i < job->targets.n; i++)
        opposite[i] = job->targets.x[i] + period_of(job->model) / 2;
    fgt1d_status status = transform(job, OPPOSITE, 2, opposite);
    fgt1d_free(opposite);
    return status;
}

static fgt1d_status transform_all(fit_job *job) {
    const fgt1d_model *model = job->model;
    job->total = fgt1d_sum_ranges(job->runtime, job->sources.n, sum_weights, job).first;
    double size = fgt1d_sum_ranges(job->runtime, job->sources.n, fill_strengths, job).first,
           tail = FIT_TAIL * (model->sample.total / job->total),
           tail_y = job->squares ? FIT_TAIL * exp(model->squares->log_weights[1])
                                 : tail * model->response.largest;
    /* Tolerances are relative to the kernel's peak. */
    job->error_w = TOLERANCE * job->own.kernel + tail;
    job->error_y = TOLERANCE * job->own.kernel * size + tail_y;
    /* A derivative is this over h^2, and must neither vanish nor overflow. */
    if (job->error_y < 1e-100 || size > 1e100 || model->bandwidth <= 1e-100 ||
        model->bandwidth >= 1e100) {
        mark_pending(job->fits, job->targets.n);
        return FGT1D_OK;
    }
    fgt1d_status status = transform(job, W, 2 * model->degree, job->targets.x);
    if (!status) status = transform(job, Y, job->squares ? 2 : model->degree, job->targets.x);
    if (!status && job->squares && job->lags[1].kernel > 0) status = transform_opposite(job);
    if (status) return status;
    return fgt1d_try_ranges(job->runtime, job->targets.n, WORTHWHILE_RANGE, accept_accurate, job);
}

fgt1d_status fgt1d_fit_by_transform(const fgt1d_model *model, const fgt1d_runtime *runtime,
                                    fgt1d_rows sources, const double *squares, fgt1d_rows targets,
                                    double *fits) {
    int n_sums = squares ? SUMS : Y1 + 1;
    /* Only the pages of the sums that are needed are ever touched. */
    double *scratch = fgt1d_allocate(2 * sources.n + (n_sums - 1) * targets.n, sizeof *scratch);
    if (!scratch) return fail_memory();
    double turn = period_of(model) / model->bandwidth;
    fit_job job = {.model = model,
                   .runtime = runtime,
                   .sources = sources,
                   .targets = targets,
                   .squares = squares,
                   .strengths = {scratch, scratch + sources.n},
                   .own = sum_images(turn, 0),
                   .lags = {sum_images(M_SQRT2 * turn, 0), sum_images(M_SQRT2 * turn, 0.5)}};
    job.sums[W] = job.fits = fits;
    for (int k = 1; k < n_sums; k++) job.sums[k] = scratch + 2 * sources.n + (k - 1) * targets.n;
    fgt1d_status status = transform_all(&job);
    fgt1d_free(scratch);
    return status;
}
