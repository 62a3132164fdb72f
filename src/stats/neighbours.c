/* Rows drawn from the sample cut the line into cells. The draws near a target bound its sums from
 * below, and so the distance from which other rows can matter. */
#include "stats/neighbours.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/sums.h"

/* Of three distinct draws, two remain to fix a line when one row is left out. */
enum { DRAWS = 4096, NEAREST_DRAWS = 3, FEWEST_WORTH_DRAWING = 4 * DRAWS };

static fgt1d_status tree_of_rows(fgt1d_tree *tree, const fgt1d_runtime *runtime, fgt1d_rows rows,
                                 bool leave_one_out) {

    fgt1d_sorted_rows sorted;
    fgt1d_status status = fgt1d_sort_rows(&sorted, runtime, rows, NULL);
    if (!status) status = fgt1d_tree_create(tree, sorted.rows, leave_one_out);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}

static double radius_at(double target, fgt1d_rows draws, double total,
                        const fgt1d_pending *pending) {
    int64_t above = first_above(draws.x, 0, draws.n, target),
            first = max_count(min_count(above - 2, draws.n - NEAREST_DRAWS), 0);
    const double *x = draws.x + first, *weights = draws.weights + first, h = pending->bandwidth;
    double distance = fmax(target - x[0], x[2] - target), gap = fmin(x[1] - x[0], x[2] - x[1]),
           lightest = fmin(fmin(weights[0], weights[1]), weights[2]);
    /* The last two terms allow for a line's short base and long lever. */
    double exponent = pending->margin + (log(total) - log(lightest)) + 2 * log1p(h / gap) +
                      3 * log(100 + distance / h);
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

fgt1d_status fgt1d_tree_for_pending(fgt1d_tree *tree, const fgt1d_stats_call *call,
                                    const fgt1d_sample *sample, const fgt1d_pending *pending) {
    *tree = (fgt1d_tree){0};
    fgt1d_rows rows = sample->rows;
    /* A mirror image is never nearer than its row, but one round a circle may be. */
    if (rows.n < FEWEST_WORTH_DRAWING || !are_few(pending->count, rows.n) ||
        call->options.period > 0)
        return tree_of_rows(tree, &call->runtime, rows, pending->leave_one_out);

    double *scratch = fgt1d_allocate(3 * rows.n, sizeof *scratch),
           *edges = fgt1d_allocate(2 * DRAWS + 3, sizeof *edges);
    if (!scratch || !edges) {
        fgt1d_free(scratch);
        fgt1d_free(edges);
        return fail_memory();
    }
    for (int64_t i = 0; i < DRAWS; i++) {
        int64_t row = part_start(rows.n, i, DRAWS);
        scratch[i] = rows.x[row];
        scratch[DRAWS + i] = weight_of(rows, row);
    }
    fgt1d_tree draws = {0};
    fgt1d_status status = tree_of_rows(&draws, &call->runtime,
                                       (fgt1d_rows){DRAWS, scratch, scratch + DRAWS, NULL}, false);
    if (!status && draws.points.n >= NEAREST_DRAWS)
        rows = keep_between(rows, edges, find_edges(draws.points, sample->total, pending, edges),
                            scratch);
    if (!status) status = tree_of_rows(tree, &call->runtime, rows, pending->leave_one_out);
    fgt1d_tree_destroy(&draws);
    fgt1d_free(scratch);
    fgt1d_free(edges);
    return status;
}
