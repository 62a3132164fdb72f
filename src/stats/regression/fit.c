#include "stats/regression/fit.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/sums.h"
#include "stats/neighbours.h"
#include "stats/regression/cells.h"
#include "stats/regression/local.h"

/* A stretch's bound follows its own weight, so shorter ones give more fits. But each also
 * transforms the sources within reach, a quarter more at this length, and has a set-up to repay. */
enum { STRETCH_BANDWIDTHS = 96, STRETCH_TARGETS = 512 };

typedef struct {
    const fgt1d_model *model;
    const fgt1d_tree *tree;
    fgt1d_rows targets;
    double *fits;
    int64_t *starts;       /* of the stretches, and the end of the last */
    fgt1d_runtime runtime; /* for each of them */
} fit_job;

/* A slight term may still carry a huge response. The e^10 allows for the number of terms dropped.
 */
static double margin_of(const fgt1d_model *model) {
    return 10 - log(fit_accuracy(model)) + log(model->response.largest) -
           log(model->response.typical);
}

static fgt1d_status walk_pending(const void *context, int64_t begin, int64_t end) {
    const fit_job *job = context;
    const fgt1d_model *model = job->model;
    double margin = margin_of(model);
    for (int64_t i = begin; i < end; i++)
        if (isnan(job->fits[i]))
            job->fits[i] = fgt1d_local_fit(model, job->tree, job->targets, i, margin);
    return FGT1D_OK;
}

static int64_t count_pending(const double *fits, int64_t n) {
    int64_t count = 0;
    for (int64_t i = 0; i < n; i++) count += isnan(fits[i]) != 0;
    return count;
}

/* By cells, or if they leave many fits pending, by transforms. */
static fgt1d_status fit_most(const fgt1d_model *model, const fgt1d_runtime *runtime,
                             fgt1d_rows sources, const fgt1d_survey *extent, const double *squares,
                             fgt1d_rows targets, double *fits, int64_t *n_pending) {
    fgt1d_cells cells = {0};
    fgt1d_status status =
        fgt1d_fit_by_cells(model, runtime, &cells, sources, extent, targets, fits, n_pending);
    fgt1d_cells_destroy(&cells);
    if (status || (*n_pending < targets.n && are_few(*n_pending, sources.n + targets.n)))
        return status;
    status = fgt1d_fit_by_transform(model, runtime, sources, squares, targets, fits);
    if (!status) *n_pending = count_pending(fits, targets.n);
    return status;
}

static fgt1d_status fit_stretch(const fit_job *job, int64_t stretch) {
    fgt1d_rows points = job->tree->points,
               targets = slice_of(job->targets, job->starts[stretch], job->starts[stretch + 1]);
    double reach = FIT_REACH * job->model->bandwidth;
    int64_t begin = first_above(points.x, 0, points.n, nextafter(targets.x[0] - reach, -INFINITY)),
            end = first_above(points.x, begin, points.n, targets.x[targets.n - 1] + reach);
    double period = period_of(job->model);
    if (period > 0 && fmax(-targets.x[0], targets.x[targets.n - 1]) + reach >= period / 2) {
        begin = 0;
        end = points.n;
    }
    double *fits = job->fits + job->starts[stretch];
    if (begin == end) {
        mark_pending(fits, targets.n);
        return FGT1D_OK;
    }
    const fgt1d_tree *squares = job->model->squares;
    int64_t n_pending;
    return fit_most(job->model, &job->runtime, slice_of(points, begin, end),
                    &(fgt1d_survey){.lowest = points.x[begin], .highest = points.x[end - 1]},
                    squares ? squares->points.weights + begin : NULL, targets, fits, &n_pending);
}

static fgt1d_status fit_stretch_range(const void *context, int64_t begin, int64_t end) {
    fgt1d_status status = FGT1D_OK;
    for (int64_t i = begin; !status && i < end; i++) status = fit_stretch(context, i);
    return status;
}

static fgt1d_status fit_stretches(fit_job *job) {
    const fgt1d_runtime *runtime = &job->model->call->runtime;
    fgt1d_rows targets = job->targets;
    job->starts = fgt1d_allocate(targets.n / STRETCH_TARGETS + 2, sizeof *job->starts);
    if (!job->starts) return fail_memory();
    int64_t count = 0;
    for (int64_t at = job->starts[0] = 0; at < targets.n; job->starts[++count] = at)
        at = first_above(targets.x, min_count(at + STRETCH_TARGETS, targets.n), targets.n,
                         targets.x[at] + STRETCH_BANDWIDTHS * job->model->bandwidth);
    /* Eight uneven tasks to a thread balance well. With fewer, the threads share each stretch. */
    bool many = count >= 8 * runtime->team.size;
    job->runtime = many ? serial_runtime(runtime) : *runtime;
    fgt1d_status status = many ? fgt1d_try_ranges(runtime, count, 1, fit_stretch_range, job)
                               : fit_stretch_range(job, 0, count);
    fgt1d_free(job->starts);
    return status;
}

static fgt1d_status walk_all_pending(const fit_job *job) {
    return fgt1d_try_ranges(&job->model->call->runtime, job->targets.n, WORTHWHILE_RANGE,
                            walk_pending, job);
}

/* Round a short circle, a walk would meet each point many times. */
static bool walks_are_quick(const fgt1d_model *model, int64_t n_samples, int64_t n_targets) {
    return is_small_problem(n_samples, n_targets) &&
           (period_of(model) == 0 || period_of(model) > FIT_REACH * model->bandwidth);
}

fgt1d_status fgt1d_fit_sorted(const fgt1d_model *model, const fgt1d_tree *tree, fgt1d_rows targets,
                              double *fits) {
    fit_job job = {.model = model, .tree = tree, .targets = targets, .fits = fits};
    fgt1d_status status = FGT1D_OK;
    if (walks_are_quick(model, tree->points.n, targets.n))
        mark_pending(fits, targets.n);
    else
        status = fit_stretches(&job);
    return status ? status : walk_all_pending(&job);
}

fgt1d_status fgt1d_sort_and_fit(const fgt1d_model *model, const fgt1d_tree *tree,
                                fgt1d_rows targets, double *fits) {
    const fgt1d_runtime *runtime = &model->call->runtime;
    fgt1d_sorted_rows sorted;
    double *ascending = fgt1d_allocate(targets.n, sizeof *ascending);
    if (!ascending) return fail_memory();
    fgt1d_status status = fgt1d_sort_rows(&sorted, runtime, targets, NULL);
    if (!status) status = fgt1d_fit_sorted(model, tree, sorted.rows, ascending);
    if (!status) fgt1d_order_scatter(&sorted.order, runtime, ascending, fits);
    fgt1d_free(ascending);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}

/* Gathers the pending targets, and tries stretches of them before the tree. */
static fgt1d_status refit_pending(const fit_job *job, int64_t count) {
    fgt1d_rows all = job->targets;
    double *x = fgt1d_allocate(4 * count, sizeof *x);
    if (!x) return fail_memory();
    double *weights = all.weights ? x + count : NULL, *y = all.y ? x + 2 * count : NULL,
           *fits = x + 3 * count;
    for (int64_t i = 0, k = 0; k < count; i++) {
        if (!isnan(job->fits[i])) continue;
        if (weights) weights[k] = all.weights[i];
        if (y) y[k] = all.y[i];
        x[k++] = all.x[i];
    }
    fgt1d_status status =
        fgt1d_sort_and_fit(job->model, job->tree, (fgt1d_rows){count, x, weights, y}, fits);
    for (int64_t i = 0, k = 0; !status && k < count; i++)
        if (isnan(job->fits[i])) job->fits[i] = fits[k++];
    fgt1d_free(x);
    return status;
}

static fgt1d_status finish_pending(const fgt1d_model *model, const fgt1d_tree *tree,
                                   fgt1d_rows targets, double *fits, int64_t count) {
    fit_job job = {.model = model, .tree = tree, .targets = targets, .fits = fits};
    if (count == 0) return FGT1D_OK;
    /* A walk costs as much as some hundreds of points of a stretch. */
    if (256 * count <= tree->points.n + targets.n) return walk_all_pending(&job);
    return count == targets.n ? fgt1d_sort_and_fit(model, tree, targets, fits)
                              : refit_pending(&job, count);
}

fgt1d_status fgt1d_fit_sorted_sample(const fgt1d_model *model, const fgt1d_tree *tree,
                                     fgt1d_cells *cells, fgt1d_rows sorted, double *fits) {
    int64_t n_pending;
    fgt1d_status status = fgt1d_fit_by_cells(model, &model->call->runtime, cells, tree->points,
                                             &model->sample.x, sorted, fits, &n_pending);
    if (status) return status;
    return n_pending == sorted.n ? fgt1d_fit_sorted(model, tree, sorted, fits)
                                 : finish_pending(model, tree, sorted, fits, n_pending);
}

fgt1d_status fgt1d_fit(const fgt1d_model *model, fgt1d_rows targets, double *fits) {
    fgt1d_status status = FGT1D_OK;
    int64_t n_pending = targets.n;
    if (walks_are_quick(model, model->sample.rows.n, targets.n))
        mark_pending(fits, targets.n);
    else
        status = fit_most(model, &model->call->runtime, model->sample.rows, &model->sample.x, NULL,
                          targets, fits, &n_pending);
    if (status || n_pending == 0) return status;

    fgt1d_tree tree;
    fgt1d_pending pending = {
        {targets.n, targets.x}, fits, n_pending, model->bandwidth, margin_of(model),
        model->leave_one_out};
    status = fgt1d_tree_for_pending(&tree, model->call, &model->sample, &pending);
    if (!status) status = finish_pending(model, &tree, targets, fits, n_pending);
    fgt1d_tree_destroy(&tree);
    return status;
}
