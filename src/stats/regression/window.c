#include "stats/regression/window.h"

/* The spread reads two moments beyond the series. */
enum { TERMS = MOST_MOMENTS - 2 };

/* Within these, in the kernel's widths, a node's series is exact to 1e-13 of its sum. */
static const double WIDEST_HALF = 0.7, STEEPEST_SLOPE = 2;
/* Below this, in squared half-widths, a node's variance would be lost to cancellation. */
static const double LEAST_VARIANCE = 1e-3;

INLINE double log_kernel(const fgt1d_window *at, double x) {
    return relative_log_kernel(at, x, at->turn) +
           (at->squared ? relative_log_kernel(at, x, at->turn + at->lag) : 0);
}

/* A product of two kernels peaks midway between theirs. */
static double from_peak(const fgt1d_window *at, double x) {
    return separation(at, x, at->turn, at->target) + 0.5 * at->lag * at->period;
}

/* At most log x, and within 0.7 of it for a normal x. */
static double rough_log(double x) { return ((double)(bits_of(x) >> 52) - 1023) * M_LN2; }

/* Whether points of this total weight, from x outwards, could not move the result. */
INLINE bool is_negligible(const fgt1d_window *at, double log_weight, double x) {
    double most = log_weight + at->margin;
    if (!(most <= at->least_scale)) return false;
    if (!at->line) return true;
    double lever = 1 + fabs(position_in(at, x, at->turn)),
           reach = 1 + fabs(position_in(at, at->target, 0));
    return most + rough_log(lever * lever * reach) <= at->least_moment;
}

/* Groups merge by the differences of their means, so nothing cancels. */
static void merge_groups(group *to, group next) {
    if (to->weight == 0) {
        *to = next;
        return;
    }
    bool larger = next.scale > to->scale;
    double ratio = exp(-fabs(next.scale - to->scale)), of_old = larger ? ratio : 1,
           of_new = larger ? 1 : ratio, old = to->weight * of_old, added = next.weight * of_new,
           per_total = 1 / (old + added), dx = next.x - to->x, dy = next.y - to->y,
           joint = old * added * per_total * dx;
    /* A mean moves from the heavier side, which keeps its digits. */
    double step = (added > old ? -old : added) * per_total;
    *to = (group){larger ? next.scale : to->scale,
                  old + added,
                  (added > old ? next.x : to->x) + step * dx,
                  (added > old ? next.y : to->y) + step * dy,
                  to->xx * of_old + next.xx * of_new + joint * dx,
                  to->xy * of_old + next.xy * of_new + joint * dy};
}

INLINE void add_to_window(fgt1d_window *at, group next, int64_t point) {
    if (next.scale == -INFINITY) return;
    merge_groups(&at->sums, next);
    if (next.scale > at->heaviest_scale) {
        at->heaviest_scale = next.scale;
        at->heaviest = (image){point, at->turn};
    }
    double moment = next.scale + rough_log(next.x * next.x + next.xx / next.weight);
    if (next.scale > at->least_scale) at->least_scale = next.scale;
    if (moment > at->least_moment) at->least_moment = moment;
}

static bool holds_pivot(const fgt1d_window *at, int64_t begin, int64_t end) {
    return begin <= at->pivot.point && at->pivot.point < end &&
           (at->squared || at->turn == at->pivot.turn);
}

static void add_leaf(fgt1d_window *at, fgt1d_node node) {
    fgt1d_rows points = at->tree->points;
    bool downwards = from_peak(at, points.x[(node.begin + node.end) / 2]) < 0;
    for (int64_t step = 0; step < node.end - node.begin; step++) {
        int64_t i = downwards ? node.end - 1 - step : node.begin + step;
        double x = points.x[i], weight = weight_in(at, i);
        if (weight == 0 || holds_pivot(at, i, i + 1)) continue;
        double scale = log_kernel(at, x) + (weight == 1 ? 0 : log(weight));
        if (is_negligible(at, scale, x)) continue;
        double y = points.y ? response_in(at, i) : 0;
        add_to_window(at, (group){scale, 1, position_in(at, x, at->turn), y, 0, 0}, i);
    }
}

/* Over its value at the centre, the kernel is exp(slope s - (half s)^2 / 2). Its Taylor series
 * gives the sums of 1, s and s^2, and of y and y s. */
static bool add_node(fgt1d_window *at, fgt1d_node node, fgt1d_interval interval) {
    double per_width = at->per_bandwidth * (at->squared ? M_SQRT2 : 1),
           half = interval.half * per_width,
           slope = -from_peak(at, interval.centre) * per_width * half;
    if (!(half <= WIDEST_HALF && fabs(slope) <= STEEPEST_SLOPE)) return false;
    fgt1d_expansion spare;
    const fgt1d_expansion *moments = fgt1d_expansion_of(at->tree, node, &spare);
    bool has_y = at->tree->points.y;
    double of_weight[3] = {0}, of_y[2] = {0}, term = 1, previous = 0;
#pragma GCC unroll 32
    for (int k = 0; k < TERMS; k++) {
        for (int j = 0; j < 3; j++) of_weight[j] += term * moments->of_weight[k + j];
        for (int j = 0; has_y && j < 2; j++) of_y[j] += term * moments->of_y[k + j];
        double next = (slope * term - half * half * previous) * (1.0 / (k + 1));
        previous = term;
        term = next;
    }
    double weight = of_weight[0], s = of_weight[1] / weight, y = of_y[0] / weight,
           variance = of_weight[2] / weight - s * s,
           unit = at->line ? interval.half * at->per_unit : 0;
    if (at->line && variance < LEAST_VARIANCE) return false;
    add_to_window(at,
                  (group){at->tree->log_weights[node.id] + log_kernel(at, interval.centre), weight,
                          position_in(at, interval.centre, at->turn) + s * unit,
                          has_y ? moments->level + y : 0, weight * variance * unit * unit,
                          (of_y[1] - s * of_y[0]) * unit},
                  node.begin);
    return true;
}

static void visit(fgt1d_window *at, fgt1d_node node) {
    const double *x = at->tree->points.x;
    double first = x[node.begin], last = x[node.end - 1];
    bool above = from_peak(at, first) > 0;
    if (above || from_peak(at, last) < 0) {
        double closest = above ? first : last;
        if (is_negligible(at, at->tree->log_weights[node.id] + log_kernel(at, closest), closest))
            return;
    }
    bool whole = !holds_pivot(at, node.begin, node.end) &&
                 !(node.begin <= at->reduced && at->reduced < node.end);
    if (node.end - node.begin <= TREE_LEAF) {
        add_leaf(at, node);
    } else if (!whole || !add_node(at, node, interval_of(first, last))) {
        bool upper_first = from_peak(at, x[child_of(node, true).begin]) <= 0;
        visit(at, child_of(node, upper_first));
        visit(at, child_of(node, !upper_first));
    }
}

void fgt1d_sum_window(fgt1d_window *at, int turns) {
    at->sums = (group){.scale = -INFINITY};
    at->heaviest_scale = -INFINITY;
    /* Products of different images are judged against the squares, which come first. */
    if (at->lag == 0) at->least_scale = at->least_moment = -INFINITY;
    for (int step = 0; step <= 2 * turns; step++) {
        at->turn = step % 2 ? -(step + 1) / 2 : step / 2;
        visit(at, (fgt1d_node){1, 0, at->tree->points.n});
    }
}
