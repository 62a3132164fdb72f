/* A pair sum of the kernel's derivative 2 r is the integral of the square of an estimate's
 * derivative r. That needs half the order and does not cancel, and for a sum of Gaussians the
 * trapezoid rule converges faster than any power of its step. */
#include "stats/bandwidth/pair_sums.h"

/* In widths. Up to order 7, the rule's error and the tail that is cut are each below 1e-10. */
static const double STEP = 0.4, REACH = 9;

/* A kernel spans under 2 REACH / (STEP / 2) nodes, since a circle at most halves the step. */
enum { RING = 128, POINTS_BETWEEN_POLLS = 1 << 16 };

/* The nodes that ascending points can still reach. Node k is at origin + k step. */
typedef struct {
    int order;
    double width, origin, step;
    double nodes; /* on a circle those from 0 up to this are summed; on a line it is 0 */
    int64_t first, end;
    double values[RING], squares;
} grid;

static double *value_at(grid *on, int64_t node) { return &on->values[(uint64_t)node % RING]; }

static void finish_below(grid *on, int64_t node) {
    for (int64_t k = on->first; k < node && k < on->end; k++) {
        double *value = value_at(on, k);
        if (on->nodes == 0 || (k >= 0 && (double)k < on->nodes)) on->squares += *value * *value;
        *value = 0;
    }
    on->first = node;
}

/* The derivative is a Hermite polynomial times the kernel, whose ratios from node to node are in
 * geometric progression. */
static void spread(grid *on, double x, double fraction) {
    double step = on->step / on->width, at = (x - on->origin) / on->step;
    finish_below(on, (int64_t)ceil(at - REACH / step));
    on->end = (int64_t)floor(at + REACH / step) + 1;
    double start = ((double)on->first - at) * step, kernel = fraction * exp(-0.5 * start * start),
           ratio = exp(-step * (start + 0.5 * step)), decay = exp(-step * step);
    double u[RING], term[RING], previous[RING];
    int count = (int)(on->end - on->first);
    for (int k = 0; k < count; k++) {
        u[k] = start + k * step;
        term[k] = u[k] * (previous[k] = kernel);
        kernel *= ratio;
        ratio *= decay;
    }
    for (int r = 1; r < on->order; r++)
        for (int k = 0; k < count; k++) {
            double next = u[k] * term[k] - r * previous[k];
            previous[k] = term[k];
            term[k] = next;
        }
    for (int k = 0; k < count; k++) *value_at(on, on->first + k) += term[k];
}

fgt1d_status fgt1d_roughness(fgt1d_pairs *pairs, int order, double width, double *roughness) {
    *roughness = 0;
    double period = pairs->call->options.period;
    /* A circle's first harmonic is then below 1e-34. */
    if (period > 0 && width > 2 * period) return FGT1D_OK;
    fgt1d_status status = fgt1d_prepare_proxies(pairs, width);
    if (status) return status;
    grid on = {.order = order, .width = width * pairs->scale, .step = STEP * width * pairs->scale};
    const double *x = pairs->positions, reach = REACH * on.width;
    period *= pairs->scale;
    /* Otherwise no kernel meets another across the cut. */
    bool wraps =
        period > 0 && period - (x[pairs->n - 1] - x[0]) < 2 * reach && period < 0x1p50 * on.step;
    if (wraps) {
        on.nodes = ceil(period / on.step);
        on.step = period / on.nodes;
        on.origin = -period / 2;
    }
    int turns = wraps ? 1 + (int)(reach / period) : 0;
    for (int turn = -turns; turn <= turns; turn++)
        for (int64_t i = 0; !status && i < pairs->n; i++) {
            double image = turn ? x[i] + turn * period : x[i];
            if (wraps && fabs(image) > period / 2 + reach) continue;
            /* Each cluster of a line has a grid of its own, so that an offset costs no digits. */
            if (!wraps && (i == 0 || x[i] - x[i - 1] > 2 * reach)) {
                finish_below(&on, on.end);
                on.origin = image;
            }
            spread(&on, image, pairs->fractions[i]);
            if (i % POINTS_BETWEEN_POLLS == 0)
                status = fgt1d_check_cancelled(&pairs->call->runtime.team);
        }
    finish_below(&on, on.end);
    *roughness = on.squares * (on.step / on.width) / (2 * M_PI);
    return status;
}
