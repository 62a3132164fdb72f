#include "grids.h"

/* In bandwidths from a cluster. The trapezoid rule multiplies the value at a gap's edge by the
 * gap's length, which may be 2^53 bandwidths, so the edge must be where even the transform's error
 * has died away. */
static const double tail_offsets[] = {5, 7, 16, 64};
enum { N_TAIL_OFFSETS = sizeof tail_offsets / sizeof *tail_offsets };

static double grid_point(interval ends, size_t step, size_t steps) {
    if (step == steps) return ends.high;
    /* Dividing last gives 0.3, not 0.30000000000000004, on a grid from 0 to 1. */
    double offset = (ends.high - ends.low) * (double)step / (double)steps;
    if (isfinite(offset)) return ends.low + offset;
    double share = (double)step / (double)steps;
    return ends.low * (1 - share) + ends.high * share;
}

void fill_even_grid(series *grid, interval ends) {
    grid->values[0] = ends.low;
    for (size_t i = 1; i < grid->count; i++) grid->values[i] = grid_point(ends, i, grid->count - 1);
}

typedef struct {
    series *grid;
    interval ends;
    double last;
} grid_builder;

static bool add_point(grid_builder *to, double x) {
    if (!contains(to->ends, x) || x <= to->last) return true;
    to->last = x;
    return series_append(to->grid, x);
}

static bool add_even_points(grid_builder *to, interval range, long double step) {
    range = overlap_of(range, to->ends);
    if (length_of(range) < 0) return true;
    size_t steps = length_of(range) > 0 ? (size_t)ceill(length_of(range) / step) : 0;
    for (size_t i = 0; i <= steps; i++)
        if (!add_point(to, grid_point(range, i, steps))) return false;
    return true;
}

/* Either end of the gap may be infinite. */
static bool add_tails(grid_builder *to, interval gap, double bandwidth) {
    long double half = length_of(gap) / 2 / bandwidth;
    for (int i = 0; i < N_TAIL_OFFSETS && tail_offsets[i] < half; i++)
        if (!add_point(to, gap.low + tail_offsets[i] * bandwidth)) return false;
    for (int i = N_TAIL_OFFSETS - 1; i >= 0; i--)
        if (tail_offsets[i] < half && !add_point(to, gap.high - tail_offsets[i] * bandwidth))
            return false;
    return true;
}

static bool is_resolved(interval cluster, double bandwidth) {
    double size = fmax(fabs(cluster.low), fabs(cluster.high));
    return size - nextafter(size, 0) <= bandwidth;
}

bool follow_clusters(series *grid, const clusters *set, const grid_plan *plan, double *unresolved) {
    double h = plan->bandwidth, margin = plan->with_tails ? KERNEL_REACH * h : 0;
    long double covered = covered_length(set, margin, plan->ends);
    long double step = fmaxl(fminl(plan->widest_step, covered / (plan->fewest_points - 1)),
                             covered / plan->most_points);
    grid_builder to = {grid, plan->ends, -INFINITY};
    if (plan->with_ends && !add_point(&to, plan->ends.low)) return false;
    double previous = -INFINITY;
    for (size_t i = 0; i < set->count; i++) {
        interval cluster = set->list[i];
        if (plan->with_tails && !is_resolved(cluster, h)) {
            if (contains(plan->ends, cluster.low)) *unresolved = cluster.low;
            continue;
        }
        if ((plan->with_tails && !add_tails(&to, (interval){previous, cluster.low}, h)) ||
            !add_even_points(&to, widened(cluster, margin), step))
            return false;
        previous = cluster.high;
    }
    return (!plan->with_tails || add_tails(&to, (interval){previous, INFINITY}, h)) &&
           (!plan->with_ends || add_point(&to, plan->ends.high));
}
