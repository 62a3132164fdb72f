/* The running weight, means and spread of parts whose weights differ beyond a double's range.
 *
 * The spread has a scale of its own: where one point has all the weight, the next still fixes the
 * slope of a local line. Parts merge by differences of their means, so nothing cancels. */
#ifndef FGT1D_STATS_POOLED_H
#define FGT1D_STATS_POOLED_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double scale, weight; /* the part weighs exp(scale) weight, with weight near 1 */
    double x, y;          /* its means */
    double xx, xy;        /* its variance and covariance */
} part;

typedef struct {
    double scale, weight, x, y;
    double spread_scale, xx, xy; /* sums of weighted products, over exp(spread_scale) */
} pooled_parts;

#define NO_PARTS ((pooled_parts){.scale = -INFINITY, .spread_scale = -INFINITY})

static inline void add_spread(pooled_parts *to, double scale, double xx, double xy) {
    if (!(xx > 0)) return;
    bool larger = scale > to->spread_scale;
    double ratio = exp(-fabs(scale - to->spread_scale));
    to->xx = larger ? to->xx * ratio + xx : to->xx + xx * ratio;
    to->xy = larger ? to->xy * ratio + xy : to->xy + xy * ratio;
    if (larger) to->spread_scale = scale;
}

static inline void add_part(pooled_parts *to, part next, bool with_spread) {
    if (next.scale == -INFINITY) return;
    bool larger = next.scale > to->scale;
    double ratio = exp(-fabs(next.scale - to->scale));
    double old = larger ? to->weight * ratio : to->weight,
           new = larger ? next.weight : next.weight *ratio, total = old + new;
    double dx = next.x - to->x, dy = next.y - to->y;
    if (with_spread) {
        double joint = to->weight * next.weight / total * dx;
        add_spread(to, larger ? to->scale : next.scale, joint * dx, joint * dy);
        add_spread(to, next.scale, next.weight * next.xx, next.weight * next.xy);
    }
    /* A mean moves from the heavier side, which keeps its digits. */
    double step = (new > old ? -old : new) / total;
    to->x = (new > old ? next.x : to->x) + step * dx;
    to->y = (new > old ? next.y : to->y) + step * dy;
    to->weight = total;
    if (larger) to->scale = next.scale;
}

#endif
