/* Beside a gap one point, the pivot, can outweigh the rest beyond a double's range, and the rest
 * still fix the slope. So the two are kept apart. If the rest have the share r of the weight, the
 * mean u and the variance v, measured from the pivot, then all have the mean r u and the variance
 * r S, with S = v + (1 - r) u^2. The factor r cancels from the slope. */
#include "stats/regression/local.h"

#include "stats/regression/window.h"

/* A pivot within e^10 of the heaviest group costs at most that factor in rounding. */
static const double LIGHTEST_PIVOT = 10;

/* Subtracting the row from its tie would cancel if it is the heaviest, so that case is stored. */
static void remove_row(fgt1d_window *at, double weight, double y, double removed) {
    const fgt1d_tree *tree = at->tree;
    fgt1d_rows points = tree->points;
    int64_t k = at->reduced = first_above(points.x, 0, points.n, at->target) - 1;
    double others = tree->lighter_weights[k], mean = tree->lighter_y[k];
    if (weight <= others) {
        others = points.weights[k] - weight;
        mean = points.y[k] + weight / others * (points.y[k] - y);
    }
    at->reduced_weight = others + (weight - removed);
    if (at->reduced_weight > 0)
        at->reduced_y = mean + (weight - removed) / at->reduced_weight * (y - mean);
}

/* The next image with weight, in this direction. Its point is -1 beyond an end of a line. */
static image next_image(const fgt1d_window *at, image from, int direction) {
    int64_t n = at->tree->points.n;
    do {
        from.point += direction;
        if (from.point >= 0 && from.point < n) continue;
        if (at->period == 0) return (image){-1, 0};
        from = (image){from.point - direction * n, from.turn + direction};
    } while (weight_in(at, from.point) == 0);
    return from;
}

/* Makes the nearest image the pivot, and the second nearest, if there is one, the reference. */
static void find_nearest(fgt1d_window *at) {
    const double *x = at->tree->points.x;
    int64_t split = first_above(x, 0, at->tree->points.n, at->target);
    image below = next_image(at, (image){split, 0}, -1),
          above = next_image(at, (image){split - 1, 0}, 1);
    for (int found = 0; found < 2 && (below.point >= 0 || above.point >= 0); found++) {
        bool lower =
            above.point < 0 ||
            (below.point >= 0 && -separation(at, x[below.point], below.turn, at->target) <
                                     separation(at, x[above.point], above.turn, at->target));
        at->reference = lower ? below : above;
        if (found == 0) at->pivot = at->reference;
        *(lower ? &below : &above) = next_image(at, at->reference, lower ? -1 : 1);
    }
}

static double pivot_scale(const fgt1d_window *at, int turn) {
    return log(weight_in(at, at->pivot.point)) +
           relative_log_kernel(at, at->tree->points.x[at->pivot.point], turn);
}

/* A sample's part in the result is its share of the rest's weight, times level + gain (x - mean).
 */
typedef struct {
    double rest_scale; /* the logarithm of the rest's weight */
    double level, gain, mean;
    double of_pivot; /* the pivot's whole part */
} influence;

static double influence_at(const influence *of, double position) {
    return of->level + of->gain * (position - of->mean);
}

/* The sum of the squares of each sample's part times its residual. On a circle a sample's part is a
 * sum over its images, so its square has a product for each lag between them. */
static double sum_squares(fgt1d_window at, const fgt1d_model *model, int turns, influence of) {
    double x = at.tree->points.x[at.pivot.point], heaviest = model->sample.heaviest;
    for (int turn = -turns; turn <= turns; turn++)
        if (turn != at.pivot.turn)
            of.of_pivot += exp(pivot_scale(&at, turn) - of.rest_scale) *
                           influence_at(&of, position_in(&at, x, turn));
    double own = of.of_pivot * (heaviest / weight_in(&at, at.pivot.point)),
           sum = own * model->squares->points.weights[at.pivot.point] * own;
    at.tree = model->squares;
    at.squared = true;
    for (at.lag = 0; at.lag <= 2 * turns; at.lag++) {
        fgt1d_sum_window(&at, turns);
        group sums = at.sums;
        if (sums.weight == 0) continue;
        double variance = sums.xx / sums.weight,
               later = sums.x + (at.line ? at.lag * at.period * at.per_unit : 0);
        sum +=
            (at.lag ? 2 : 1) * sums.weight * exp(sums.scale - 2 * (of.rest_scale - log(heaviest))) *
            (influence_at(&of, sums.x) * influence_at(&of, later) + of.gain * variance * of.gain);
    }
    return sum < 0 ? 0 : sum;
}

static double combine(const fgt1d_window *at, const fgt1d_model *model, int turns) {
    group rest = at->sums;
    double pivot_y = response_in(at, at->pivot.point), weight = rest.weight > 0 ? rest.weight : 1,
           rest_scale = rest.scale + log(weight),
           odds = exp(pivot_scale(at, at->pivot.turn) - rest_scale), share = 1 / (1 + odds),
           pivot_share = 1 / (1 + 1 / odds), mean = share * rest.x, rise = rest.y - pivot_y,
           spread = rest.xx / weight + pivot_share * rest.x * rest.x;
    /* Slopes are per bandwidth. */
    double lever = model->derivative ? at->per_unit / at->per_bandwidth
                                     : position_in(at, at->target, 0) - mean,
           gain = spread > 0 ? lever / spread : 0, level = model->derivative ? 0 : 1;
    if (model->squares)
        return sqrt(sum_squares(*at, model, turns,
                                (influence){rest_scale, level * share, gain, mean,
                                            pivot_share * (level - gain * rest.x)}));
    /* A mean moves from the heavier side, which keeps its digits. */
    double y = share < 0.5 ? pivot_y + share * rise : rest.y - pivot_share * rise,
           covariance = rest.xy / weight + pivot_share * rest.x * rise;
    return level * y + (spread > 0 ? covariance / spread * lever : 0);
}

double fgt1d_local_fit(const fgt1d_model *model, const fgt1d_tree *tree, fgt1d_rows targets,
                       int64_t i, double margin) {
    double h = model->bandwidth, period = period_of(model),
           extent = period > 0 ? period : tree->points.x[tree->points.n - 1] - tree->points.x[0];
    fgt1d_window at = {.tree = tree,
                       .target = targets.x[i],
                       .period = period,
                       .per_bandwidth = 1 / h,
                       .margin = margin,
                       .line = model->degree == 1 && extent > 0,
                       .per_unit = 1 / fmax(fmin(h, extent), 1e-300),
                       .reduced = -1};
    double weight = weight_of(targets, i);
    if (model->leave_one_out && weight > 0)
        remove_row(&at, weight, targets.y[i], weight_removed(&model->sample, weight));
    find_nearest(&at);
    /* A point has two images within a period of the target, and those out of reach of them are
     * negligible beside them. */
    int turns = period > 0 ? 2 + (int)(FIT_REACH * h / period) : 0;
    fgt1d_sum_window(&at, turns);
    if (at.heaviest_scale > pivot_scale(&at, at.pivot.turn) + LIGHTEST_PIVOT) {
        at.reference = at.pivot;
        at.pivot = at.heaviest;
        fgt1d_sum_window(&at, turns);
    }
    return combine(&at, model, turns);
}
