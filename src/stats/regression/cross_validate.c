/* The bandwidth of a regression, by leaving one out. The sample is sorted once for all. */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/regression/cells.h"
#include "stats/regression/refine.h"

typedef struct {
    fgt1d_model *model;
    fgt1d_tree tree;
    fgt1d_cells cells;
    fgt1d_rows rows;
    double *fits, unit;
} search_job;

static double squared_error(const search_job *job, int64_t i, double per_weight) {
    double error = job->rows.y[i] - job->fits[i];
    return weight_of(job->rows, i) * per_weight * error * error;
}

static fgt1d_sums sum_squared_errors(const void *context, int64_t begin, int64_t end) {
    enum { LANES = 4 }; /* independent sums */
    const search_job *job = context;
    double sums[LANES] = {0}, per_weight = 1 / job->model->sample.total;
    int64_t i = begin;
    for (; i + LANES <= end; i += LANES)
        for (int lane = 0; lane < LANES; lane++)
            sums[lane] += squared_error(job, i + lane, per_weight);
    for (; i < end; i++) sums[0] += squared_error(job, i, per_weight);
    return (fgt1d_sums){(sums[0] + sums[1]) + (sums[2] + sums[3]), 0};
}

static fgt1d_status score_at(void *context, double log_h, double *score) {
    search_job *job = context;
    fgt1d_model *model = job->model;
    model->bandwidth = job->unit * exp(log_h);
    *score = 0;
    fgt1d_status status = fgt1d_check_bandwidth(model->bandwidth);
    if (!status) status = check_extent(model, model->sample.x.highest - model->sample.x.lowest);
    if (status || model->response.largest == 0) return status;
    status = fgt1d_fit_sorted_sample(model, &job->tree, &job->cells, job->rows, job->fits);
    if (status) return status;
    *score = fgt1d_sum_ranges(&model->call->runtime, job->rows.n, sum_squared_errors, job).first;
    if (isnan(*score)) *score = INFINITY; /* a compensated sum that overflowed */
    return FGT1D_OK;
}

/* The bounds of the search span under 23 octaves at four steps each, or 29 at one. */
enum { MOST_STEPS = 96 };

/* A sample of this size has a score so smooth that rough ones can guide the search. */
enum { FEWEST_TO_SCREEN = 1 << 15 };

/* Descending bandwidths. A value is NaN until it has been computed. */
typedef struct {
    int last, best;
    fgt1d_probe at[MOST_STEPS];
} scan;

/* Of equal scores the smoothest wins. */
static fgt1d_status score_step(search_job *job, scan *steps, int step) {
    if (step < 0 || step > steps->last || !isnan(steps->at[step].value)) return FGT1D_OK;
    fgt1d_status status = probe(score_at, job, steps->at[step].at, &steps->at[step]);
    double value = steps->at[step].value, best = steps->at[steps->best].value;
    if (isnan(best) || value < best || (value == best && step < steps->best)) steps->best = step;
    return status;
}

static fgt1d_status score_around(search_job *job, scan *steps, int step) {
    fgt1d_status status = score_step(job, steps, step - 1);
    return status ? status : score_step(job, steps, step + 1);
}

static fgt1d_status score_all(search_job *job, scan *steps) {
    fgt1d_status status = FGT1D_OK;
    for (int step = 0; !status && step <= steps->last; step++)
        status = score_step(job, steps, step);
    return status;
}

/* Scores the minima of the rough scores that could be the lowest, and goes downhill from the best.
 * If the two kinds of score disagree, thin places matter, and only a whole scan will do. */
static fgt1d_status score_likely(search_job *job, scan *steps) {
    /* Judgements, which test_dense.c holds to whole scans. */
    const double agreement = 0.02, contention = 1e-3;
    double bandwidths[MOST_STEPS] = {0}, rough[MOST_STEPS];
    for (int k = 0; k <= steps->last; k++) bandwidths[k] = job->unit * exp(steps->at[k].at);
    fgt1d_status status = fgt1d_check_bandwidth(bandwidths[0]);
    if (!status) status = fgt1d_check_bandwidth(bandwidths[steps->last]);
    if (!status)
        status = fgt1d_screen_bandwidths(job->model, job->rows, steps->last + 1, bandwidths, rough);
    if (status) return status;
    int least = 0;
    for (int k = 1; k <= steps->last; k++) least = rough[k] < rough[least] ? k : least;
    status = score_step(job, steps, least);
    if (status) return status;
    double exact = steps->at[least].value;
    if (!(fabs(rough[least] / exact - 1) <= agreement)) return score_all(job, steps);
    for (int k = 0; !status && k <= steps->last; k++) {
        bool dips =
            (k == 0 || rough[k] < rough[k - 1]) && (k == steps->last || rough[k] <= rough[k + 1]);
        if (isinf(rough[k]) || (dips && rough[k] <= exact * (1 + contention)))
            status = score_step(job, steps, k);
    }
    for (int from = -1; !status && from != steps->best;)
        status = score_around(job, steps, from = steps->best);
    return status;
}

/* Once only the nearest samples count the score is flat, and rounding places its minimum. */
static bool is_as_low(fgt1d_probe other, fgt1d_probe best) {
    return other.value <= best.value * (1 + 1e-6);
}

/* Scans, and then refines the best. */
static fgt1d_status search(search_job *job, fgt1d_bandwidth_info *info) {
    const double *x = job->tree.points.x;
    int64_t n = job->tree.points.n;
    job->unit = x[n - 1 - n / 4] - x[n / 4];
    /* From the range down to a quarter of the spacing, where only the nearest samples count. The
     * factors of 1000 bound the work where there are outliers or very many samples. */
    double period = period_of(job->model), range = period > 0 ? period / 2 : x[n - 1] - x[0],
           top = log(fmin(range / job->unit, 1000)),
           bottom = fmin(log(fmax(0.5 / (double)n, pow((double)n, -0.2) / 1000)), top - M_LN2);
    /* A small sample's score is the more ragged, so it gets four steps to an octave. */
    scan steps = {.last = (int)ceil((top - bottom) / M_LN2 * (job->rows.n <= 10000 ? 4 : 1))};
    for (int k = 0; k <= steps.last; k++)
        steps.at[k] =
            (fgt1d_probe){k ? bottom + (top - bottom) * (steps.last - k) / steps.last : top, NAN};
    fgt1d_status status = (job->rows.n < FEWEST_TO_SCREEN ? score_all : score_likely)(job, &steps);
    fgt1d_probe best = steps.at[steps.best], low = steps.at[steps.best + (steps.best < steps.last)],
                high = steps.at[steps.best - (steps.best > 0)];
    if (!status && steps.best > 0 && is_as_low(low, best))
        status = probe(score_at, job, bottom, &steps.at[steps.last]);
    if (!status)
        status = (job->rows.n < FEWEST_TO_SCREEN ? fgt1d_find_minimum : fgt1d_refine_score)(
            score_at, job, low, &best, high);
    if (status) return status;
    info->bandwidth = job->unit * exp(best.at);
    info->score = best.value / job->model->response.scale / job->model->response.scale;
    if (best.at == top) {
        info->warnings = FGT1D_WARNING_UPPER_EDGE;
        return FGT1D_OK;
    }
    return fgt1d_diagnose_fit(job->model, job->rows, job->tree.points,
                              is_as_low(steps.at[steps.last], best), info);
}

fgt1d_status fgt1d_cross_validate(fgt1d_model *model, fgt1d_bandwidth_info *info) {
    search_job job = {.model = model, .fits = fgt1d_allocate(model->sample.rows.n, sizeof(double))};
    if (!job.fits) return fail_memory();
    fgt1d_sorted_rows sorted;
    fgt1d_status status =
        fgt1d_sort_rows(&sorted, &model->call->runtime, model->sample.rows, &model->sample.x);
    job.rows = sorted.rows;
    if (!status) status = fgt1d_tree_create(&job.tree, job.rows, true);
    if (!status) status = search(&job, info);
    fgt1d_free(job.fits);
    fgt1d_cells_destroy(&job.cells);
    fgt1d_tree_destroy(&job.tree);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}
