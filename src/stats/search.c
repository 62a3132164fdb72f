#include "stats/search.h"

#include <math.h>
#include <stdbool.h>

/* Three times what bisection would take. */
enum { MOST_STEPS = 100 };

/* False position, with the Illinois rule: an end that stays has its value halved. */
fgt1d_status fgt1d_find_root(fgt1d_objective *function, void *context, fgt1d_probe a, fgt1d_probe b,
                             double *root) {
    for (int step = 0; step < MOST_STEPS && fabs(b.at - a.at) > 1e-10 && fabs(b.value) > 0;
         step++) {
        fgt1d_probe next;
        fgt1d_status status =
            probe(function, context, b.at - b.value / (b.value - a.value) * (b.at - a.at), &next);
        if (status) return status;
        if ((next.value < 0) != (b.value < 0))
            a = b;
        else
            a.value /= 2;
        b = next;
    }
    *root = b.at;
    return FGT1D_OK;
}

static double parabola_step(fgt1d_probe low, fgt1d_probe best, fgt1d_probe high) {
    double below = best.at - low.at, above = high.at - best.at,
           rise_below = (low.value - best.value) * above,
           rise_above = (high.value - best.value) * below;
    return 0.5 * (rise_below * above - rise_above * below) / (rise_below + rise_above);
}

/* Parabolas through the bracket, and a golden section whenever two of them fail to halve it. */
fgt1d_status fgt1d_find_minimum(fgt1d_objective *function, void *context, fgt1d_probe low,
                                fgt1d_probe *best, fgt1d_probe high) {
    const double accuracy = 1e-4, golden = 0.381966; /* (3 - sqrt(5)) / 2 */
    double widths[2] = {INFINITY, INFINITY};
    for (int step = 0; step < MOST_STEPS; step++) {
        double below = best->at - low.at, above = high.at - best->at,
               wider = above > below ? above : -below, move = parabola_step(low, *best, high);
        if (fabs(wider) <= accuracy) break;
        bool stalled = below + above > widths[step % 2] / 2;
        widths[step % 2] = below + above;
        if (fabs(move) < accuracy / 2)
            move = copysign(accuracy / 2, wider);
        else if (stalled || !(move > -below && move < above))
            move = golden * wider;
        fgt1d_probe next;
        fgt1d_status status = probe(function, context, best->at + move, &next);
        if (status) return status;
        if (next.value < best->value) {
            *(move > 0 ? &low : &high) = *best;
            *best = next;
        } else {
            *(move > 0 ? &high : &low) = next;
        }
    }
    return FGT1D_OK;
}
