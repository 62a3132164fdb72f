#include "stats/walk.h"

#include "base/numbers.h"
#include "runtime/sums.h"

#include <math.h>

enum { TERMS = MOST_MOMENTS - 2 };

/* Within these, in bandwidths, a node's series is exact to 1e-13 of its sum. */
static const double WIDEST_HALF = 0.7, STEEPEST_SLOPE = 2;

typedef struct {
    const fgt1d_tree *tree;
    fgt1d_query query;
    /* Kernels are relative to the nearest point, so a far target costs no digits. */
    double nearest, per_bandwidth;
    int64_t reduced; /* the point that holds the row left out, or -1 */
    double reduced_weight;
    int64_t begin, end; /* no point outside these can matter */
    double scale, sum;  /* so far it is exp(scale) sum, which may be beyond a double */
} walk;

static double from_target(const walk *at, double x) {
    return (x - at->query.anchor) - at->query.offset;
}

static double log_kernel(const walk *at, double x) {
    double apart = (x - at->nearest) * at->per_bandwidth,
           beyond = (from_target(at, x) + from_target(at, at->nearest)) * at->per_bandwidth;
    return apart == 0 || beyond == 0 ? 0 : -0.5 * apart * beyond;
}

static void add_term(walk *at, double scale, double factor) {
    if (scale == -INFINITY) return;
    double ratio = exp(-fabs(scale - at->scale));
    at->sum = scale > at->scale ? at->sum * ratio + factor : at->sum + factor * ratio;
    at->scale = fmax(scale, at->scale);
}

static bool is_negligible(const walk *at, double log_weight) {
    return log_weight + LOG_SUM_MARGIN <= at->scale;
}

static double point_weight(const walk *at, int64_t i) {
    return i == at->reduced ? at->reduced_weight : at->tree->points.weights[i];
}

static double log_of_weight(double weight) { return weight == 1 ? 0 : log(weight); }

static void add_points(walk *at, fgt1d_node node) {
    fgt1d_rows points = at->tree->points;
    node.begin = max_count(node.begin, at->begin);
    node.end = min_count(node.end, at->end);
    bool downwards = points.x[node.begin] < at->nearest;
    for (int64_t step = 0; step < node.end - node.begin; step++) {
        int64_t i = downwards ? node.end - 1 - step : node.begin + step;
        double x = points.x[i], weight = point_weight(at, i);
        if (weight == 0) continue;
        double scale = log_kernel(at, x) + log_of_weight(weight);
        if (!is_negligible(at, scale)) add_term(at, scale, 1);
    }
}

static double dot(const double *series, const double *moments) {
    double even = 0, odd = 0;
    for (int k = 0; k < TERMS; k += 2) {
        even += series[k] * moments[k];
        odd += series[k + 1] * moments[k + 1];
    }
    return even + odd;
}

/* Over its value at the centre, the kernel is exp(slope s - (half s)^2 / 2) = sum series[k] s^k. */
static bool add_by_series(walk *at, fgt1d_node node, fgt1d_interval interval) {
    double half = interval.half * at->per_bandwidth,
           slope = -from_target(at, interval.centre) * at->per_bandwidth * half;
    if (!(half <= WIDEST_HALF && fabs(slope) <= STEEPEST_SLOPE)) return false;
    double series[TERMS] = {1, slope};
#pragma GCC unroll 32
    for (int k = 2; k < TERMS; k++)
        series[k] = (slope * series[k - 1] - half * half * series[k - 2]) * (1.0 / k);

    fgt1d_expansion spare;
    const fgt1d_expansion *moments = fgt1d_expansion_of(at->tree, node, &spare);
    add_term(at, at->tree->log_weights[node.id] + log_kernel(at, interval.centre),
             dot(series, moments->of_weight));
    return true;
}

static void visit(walk *at, fgt1d_node node) {
    if (node.end <= at->begin || node.begin >= at->end) return;
    const double *x = at->tree->points.x;
    double first = x[node.begin], last = x[node.end - 1];
    bool reduced = node.begin <= at->reduced && at->reduced < node.end;
    if (!reduced && (first > at->nearest || last < at->nearest)) {
        double closest = first > at->nearest ? first : last;
        if (is_negligible(at, at->tree->log_weights[node.id] + log_kernel(at, closest))) return;
    }
    if (node.end - node.begin <= TREE_LEAF) {
        add_points(at, node);
    } else if (reduced || !add_by_series(at, node, interval_of(first, last))) {
        bool upper_first = x[child_of(node, true).begin] <= at->nearest;
        visit(at, child_of(node, upper_first));
        visit(at, child_of(node, !upper_first));
    }
}

/* Subtracting the row from its tie would cancel if it is the heaviest, so that case is stored. */
static void leave_out(walk *at) {
    const fgt1d_tree *tree = at->tree;
    const fgt1d_query *query = &at->query;
    int64_t k = at->reduced = first_above(tree->points.x, 0, tree->points.n, query->row_x) - 1;
    bool heaviest = query->row_weight > tree->lighter_weights[k];
    double others =
               heaviest ? tree->lighter_weights[k] : tree->points.weights[k] - query->row_weight,
           kept = query->row_weight - query->removed;
    at->reduced_weight = others + kept;
}

static int64_t find_nearest(const walk *at) {
    fgt1d_rows points = at->tree->points;
    double target = at->query.anchor + at->query.offset;
    int64_t above = target < points.x[0]              ? 0
                    : target > points.x[points.n - 1] ? points.n
                                                      : first_above(points.x, 0, points.n, target),
            below = above - 1;
    if (at->reduced >= 0 && at->reduced_weight == 0) {
        below -= below == at->reduced;
        above += above == at->reduced;
    }
    bool lower = above == points.n || (below >= 0 && -from_target(at, points.x[below]) <
                                                         from_target(at, points.x[above]));
    return lower ? below : above;
}

/* Doubles a step until all the weight, put there, would be negligible beside the nearest point. */
static int64_t last_that_matters(const walk *at, int64_t nearest, int64_t step) {
    fgt1d_rows points = at->tree->points;
    double faintest =
        log_of_weight(point_weight(at, nearest)) - at->tree->log_weights[1] - LOG_SUM_MARGIN;
    int64_t direction = step;
    for (; nearest + step >= 0 && nearest + step < points.n; step *= 2)
        if (log_kernel(at, points.x[nearest + step]) < faintest) break;
    return nearest + step - direction;
}

/* Far from the data the window is a few points, and finding them needs no look at the nodes. */
static fgt1d_node node_around_window(const walk *at) {
    fgt1d_node node = {1, 0, at->tree->points.n};
    while (node.end - node.begin > TREE_LEAF) {
        fgt1d_node child = child_of(node, at->begin >= child_of(node, true).begin);
        if (min_count(at->end, node.end) > child.end) break;
        node = child;
    }
    return node;
}

double fgt1d_walk_log_sum(const fgt1d_tree *tree, const fgt1d_query *query) {
    walk at = {.tree = tree,
               .query = *query,
               .per_bandwidth = 1 / query->bandwidth,
               .reduced = -1,
               .scale = -INFINITY};
    if (query->removed > 0) leave_out(&at);
    int64_t nearest = find_nearest(&at);
    at.nearest = tree->points.x[nearest];
    at.begin = last_that_matters(&at, nearest, -1);
    at.end = last_that_matters(&at, nearest, 1) + 1;
    visit(&at, node_around_window(&at));
    double distance = from_target(&at, at.nearest) / query->bandwidth;
    return (at.scale + log(at.sum)) - 0.5 * distance * distance;
}
