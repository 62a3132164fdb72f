/* The weight, means and spread of a tree's points under the kernel at one target. */
#ifndef FGT1D_STATS_REGRESSION_WINDOW_H
#define FGT1D_STATS_REGRESSION_WINDOW_H

#include "base/numbers.h"
#include "stats/tree.h"

/* Of a point of the tree, so many periods on. On a line there is only turn 0. */
typedef struct {
    int64_t point;
    int turn;
} image;

/* Some points, which weigh exp(scale) weight in all. */
typedef struct {
    double scale, weight;
    double x, y;   /* their means */
    double xx, xy; /* weighted sums of products about those, over exp(scale) */
} group;

typedef struct fgt1d_window {
    const fgt1d_tree *tree;
    double target, period, per_bandwidth, margin;
    bool line;
    double per_unit; /* of positions */
    image pivot;     /* it is not summed, and positions are measured from it */
    image reference; /* kernels are relative to its own, so a far target costs no digits */
    int64_t reduced; /* the point that holds the row left out, or -1 */
    double reduced_weight, reduced_y;

    bool squared;  /* the kernel is that of an image times that of the one a lag later, */
    int turn, lag; /* and no image of the pivot is summed */
    group sums;
    double least_scale, least_moment; /* logarithms of the sums that terms are judged against */
    double heaviest_scale;
    image heaviest; /* a point of the heaviest group */
} fgt1d_window;

/* x - from, for an x so many turns on. Halving the shift makes it exact across the circle's cut. */
static inline double separation(const fgt1d_window *at, double x, int turns, double from) {
    double shift = 0.5 * turns * at->period;
    return (x + shift) - (from - shift);
}

static inline double from_image(const fgt1d_window *at, double x, int turn, image from) {
    return separation(at, x, turn - from.turn, at->tree->points.x[from.point]);
}

static inline double position_in(const fgt1d_window *at, double x, int turn) {
    return at->line ? from_image(at, x, turn, at->pivot) * at->per_unit : 0;
}

/* a^2 - b^2 = (a - b) (a + b), which does not cancel. */
static inline double relative_log_kernel(const fgt1d_window *at, double x, int turn) {
    double reference = at->tree->points.x[at->reference.point],
           apart = from_image(at, x, turn, at->reference),
           beyond = separation(at, x, turn, at->target) +
                    separation(at, reference, at->reference.turn, at->target);
    return apart == 0 || beyond == 0
               ? 0
               : -0.5 * (apart * at->per_bandwidth) * (beyond * at->per_bandwidth);
}

static inline double weight_in(const fgt1d_window *at, int64_t point) {
    return point == at->reduced ? at->reduced_weight : at->tree->points.weights[point];
}

static inline double response_in(const fgt1d_window *at, int64_t point) {
    return point == at->reduced ? at->reduced_y : at->tree->points.y[point];
}

/* Sets the sums to those over the turns from -turns to turns. */
void fgt1d_sum_window(fgt1d_window *at, int turns);

#endif
