/* Rows drawn from the sample cut the line into cells. The draws near a target bound its sums from
 * below, and so the distance from which other rows can matter. */
#include "stats/neighbours.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/sums.h"

/* A cell then holds about 1/4096 of the rows. Of three distinct draws, two remain to fix a line
 * when one row is left out. */
enum { DRAWS = 4096, NEAREST_DRAWS = 3, FEWEST_WORTH_DRAWING = 4 * DRAWS };

static double radius_at(double target, fgt1d_rows draws, double total,
                        const fgt1d_pending *pending) {
    int64_t above = first_above(draws.x, 0, draws.n, target),
            first = max_count(min_count(above - 2, draws.n - NEAREST_DRAWS), 0);
    const double *x = draws.x + first, *weights = draws.weights + first, h = pending->bandwidth;
    double distance = fmax(target - x[0], x[2] - target), gap = fmin(x[1] - x[0], x[2] - x[1]),
           lightest = fmin(fmin(weights[0], weights[1]), weights[2]);
    /* A local line amplifies dropped terms: by (h / gap)^2 when the samples that fix its slope are
     * close together, and by the cube of the distances in bandwidths when the target is far (two
     * powers in the variance, one in the way to the target). A dropped row may lie about 100
     * bandwidths further out than the draws, since weights differ by up to e^1400. */
    double exponent = pending->margin + (log(total) - log(lightest)) + 2 * log1p(h / gap) +
                      3 * log(100 + distance / h);
    /* The factor covers the rounding of these steps. */
    return hypot(distance, h * sqrt(2 * exponent)) * (1 + 0x1p-40);
}

/* Lists where runs of wanted cells start and end. Cell c lies between draws c - 1 and c. */
static int64_t find_edges(fgt1d_rows draws, double total, const fgt1d_pending *pending,
                          double *edges) {
    double *changes = edges + DRAWS + 1, wanting = 0;
    for (int64_t cell = 0; cell <= draws.n + 1; cell++) changes[cell] = 0;
    for (int64_t i = 0; i < pending->targets.n; i++) {
        if (!isnan(pending->values[i])) continue;
        double x = pending->targets.x[i], radius = radius_at(x, draws, total, pending);
        changes[first_above(draws.x, 0, draws.n, x - radius)]++;
        changes[first_above(draws.x, 0, draws.n, x + radius) + 1]--;
    }
    int64_t count = 0;
    for (int64_t cell = 0; cell <= draws.n; cell++) {
        wanting += changes[cell];
        if ((wanting > 0) != count % 2) edges[count++] = cell ? draws.x[cell - 1] : -INFINITY;
    }
    return count;
}

/* Only the pages of the columns that rows reach are ever touched. */
static fgt1d_rows keep_between(fgt1d_rows rows, const double *edges, int64_t n_edges,
                               double *columns) {
    double *x = columns, *weights = rows.weights ? x + rows.n : NULL,
           *y = rows.y ? x + 2 * rows.n : NULL;
    int64_t kept = 0;
    for (int64_t i = 0; i < rows.n; i++) {
        if (first_above(edges, 0, n_edges, rows.x[i]) % 2 == 0) continue;
        if (rows.weights) weights[kept] = rows.weights[i];
        if (rows.y) y[kept] = rows.y[i];
        x[kept++] = rows.x[i];
    }
    return (fgt1d_rows){kept, x, weights, y};
}

/* Narrows the rows to those near a pending target, which it copies to columns. */
static fgt1d_status keep_near(const fgt1d_runtime *runtime, const fgt1d_pending *pending,
                              double total, fgt1d_rows *rows, double *columns) {
    double *edges = fgt1d_allocate(2 * DRAWS + 3, sizeof *edges);
    if (!edges) return fail_memory();
    fgt1d_sorted_rows sorted;
    fgt1d_tree draws = {0};
    fgt1d_status status = fgt1d_sort_draws(&sorted, runtime, *rows, DRAWS);
    if (!status) status = fgt1d_tree_create(&draws, sorted.rows, false);
    if (!status && draws.points.n >= NEAREST_DRAWS)
        *rows =
            keep_between(*rows, edges, find_edges(draws.points, total, pending, edges), columns);
    fgt1d_tree_destroy(&draws);
    fgt1d_sorted_rows_destroy(&sorted);
    fgt1d_free(edges);
    return status;
}

fgt1d_status fgt1d_tree_for_pending(fgt1d_tree *tree, const fgt1d_stats_call *call,
                                    const fgt1d_sample *sample, const fgt1d_pending *pending) {
    *tree = (fgt1d_tree){0};
    fgt1d_rows rows = sample->rows;
    fgt1d_sorted_rows sorted = {0};
    fgt1d_status status = FGT1D_OK;
    double *columns = NULL;
    /* A mirror image is never nearer than its row, but one round a circle may be. */
    if (rows.n >= FEWEST_WORTH_DRAWING && are_few(pending->count, rows.n) &&
        call->options.period == 0) {
        columns = fgt1d_allocate(3 * rows.n, sizeof *columns);
        status = columns ? keep_near(&call->runtime, pending, sample->total, &rows, columns)
                         : fail_memory();
    }
    if (!status) status = fgt1d_sort_rows(&sorted, &call->runtime, rows, NULL);
    if (!status) status = fgt1d_tree_create(tree, sorted.rows, pending->leave_one_out);
    fgt1d_sorted_rows_destroy(&sorted);
    fgt1d_free(columns);
    return status;
}
