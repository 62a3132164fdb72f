/* The bandwidth of a regression, by leaving one out. The sample is sorted once for all. */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/regression/fit.h"
#include "stats/search.h"

typedef struct {
    fgt1d_model *model;
    fgt1d_tree tree;
    fgt1d_rows rows;
    double *fits, unit;
} search_job;

static fgt1d_sums sum_squared_errors(const void *context, int64_t begin, int64_t end) {
    const search_job *job = context;
    double sum = 0;
    for (int64_t i = begin; i < end; i++) {
        double error = job->rows.y[i] - job->fits[i];
        sum += weight_of(job->rows, i) / job->model->sample.total * error * error;
    }
    return (fgt1d_sums){sum, 0};
}

static fgt1d_status score_at(void *context, double log_h, double *score) {
    search_job *job = context;
    fgt1d_model *model = job->model;
    model->bandwidth = job->unit * exp(log_h);
    *score = 0;
    fgt1d_status status = fgt1d_check_bandwidth(model->bandwidth);
    if (!status) status = check_extent(model, model->sample.x.highest - model->sample.x.lowest);
    if (status || model->response.largest == 0) return status;
    status = fgt1d_fit_sorted(model, &job->tree, job->rows, job->fits);
    if (status) return status;
    *score = fgt1d_sum_ranges(&model->call->runtime, job->rows.n, sum_squared_errors, job).first;
    if (isnan(*score)) *score = INFINITY; /* a compensated sum that overflowed */
    return FGT1D_OK;
}

/* Scans downwards, so that of equal scores the smoothest wins, and then refines the best. */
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
    int steps = (int)ceil((top - bottom) / M_LN2 * (job->rows.n <= 10000 ? 4 : 1)), best_step = 0;
    fgt1d_probe next;
    fgt1d_status status = probe(score_at, job, top, &next);
    fgt1d_probe best = next, high = next, low = next;
    for (int step = 1; !status && step <= steps; step++) {
        fgt1d_probe last = next;
        status = probe(score_at, job, bottom + (top - bottom) * (steps - step) / steps, &next);
        if (next.value < best.value) {
            high = last;
            low = best = next;
            best_step = step;
        } else if (step == best_step + 1) {
            low = next;
        }
    }
    if (!status) status = fgt1d_find_minimum(score_at, job, low, &best, high);
    if (status) return status;
    info->bandwidth = job->unit * exp(best.at);
    info->score = best.value / job->model->response.scale / job->model->response.scale;
    if (best.at == top) {
        info->warnings = FGT1D_WARNING_UPPER_EDGE;
        return FGT1D_OK;
    }
    /* Once only the nearest samples count the score is flat, and rounding places its minimum. */
    bool at_lower_edge = next.value <= best.value * (1 + 1e-6);
    return fgt1d_diagnose_fit(job->model, job->rows, job->tree.points, at_lower_edge, info);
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
    fgt1d_tree_destroy(&job.tree);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}
