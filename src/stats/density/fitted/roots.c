#include "stats/density/fitted/roots.h"

#include <math.h>
#include <stdbool.h>

fgt1d_probe fgt1d_bracket_root(fgt1d_function *function, const void *context, fgt1d_probe *from,
                               double step, double limit) {
    fgt1d_probe next = *from;
    while (next.value != 0 && next.at != limit && (next.value < 0) == (from->value < 0)) {
        *from = next;
        step = fmax(step, 0x1p-52 * fabs(next.at));
        next.at = limit > next.at ? fmin(next.at + step, limit) : fmax(next.at - step, limit);
        next.value = function(context, next.at);
        step *= 4;
    }
    return next;
}

/* Dekker's method with Brent's safeguard: a secant step must stay in the nearer half of the
 * bracket, and be under half the step before the last. Otherwise the bracket is bisected. */
double fgt1d_refine_root(fgt1d_function *function, const void *context, fgt1d_probe a,
                         fgt1d_probe b, double width) {
    if (a.value == 0) return a.at;
    if ((a.value < 0) == (b.value < 0)) return b.at;
    fgt1d_probe before = a;
    double steps[2] = {INFINITY, INFINITY};
    for (unsigned turn = 0;; turn++) {
        if (fabs(a.value) < fabs(b.value)) before = b, b = a, a = before;
        double half = a.at / 2 - b.at / 2, at = b.at + half;
        if (b.value == 0 || !(2 * fabs(half) > width) || at == a.at || at == b.at || isinf(at))
            return b.at;
        double step = (before.at - b.at) * (b.value / (b.value - before.value));
        if (isfinite(before.value) && step / half >= 0 && step / half < 1 &&
            fabs(step) < steps[turn % 2] / 2) {
            /* A step too small to matter is made large enough to cross the root. */
            at = b.at + copysign(fmax(fabs(step), width / 2), half);
            if (at == b.at) at = nextafter(b.at, a.at);
            steps[turn % 2] = fabs(step);
        } else {
            steps[0] = steps[1] = fabs(half);
        }
        before = b;
        b = (fgt1d_probe){at, function(context, at)};
        if ((b.value < 0) == (a.value < 0)) a = before;
    }
}
