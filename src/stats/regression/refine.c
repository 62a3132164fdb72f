/* A large sample's score is near A + B h^4 + C / h: noise, bias squared, and variance. That curve
 * through three scores places the minimum in fewer steps than a parabola. */
#include "stats/regression/refine.h"

#include <math.h>
#include <stdbool.h>

/* From the first probe to the curve's minimum, or NaN if it has none. */
static double step_to_minimum(const fgt1d_probe *three) {
    double bias[2], variance[2], rise[2];
    for (int k = 0; k < 2; k++) {
        double apart = three[k + 1].at - three[0].at;
        bias[k] = expm1(4 * apart);
        variance[k] = expm1(-apart);
        rise[k] = three[k + 1].value - three[0].value;
    }
    double determinant = bias[0] * variance[1] - bias[1] * variance[0],
           b = (rise[0] * variance[1] - rise[1] * variance[0]) / determinant,
           c = (bias[0] * rise[1] - bias[1] * rise[0]) / determinant;
    return b > 0 && c > 0 ? log(c / (4 * b)) / 5 : NAN;
}

fgt1d_status fgt1d_refine_score(fgt1d_objective *score, void *context, fgt1d_probe low,
                                fgt1d_probe *best, fgt1d_probe high) {
    enum { MOST_STEPS = 8 }; /* a score that follows the curve takes about half of these */
    const double accuracy = 1e-4;
    fgt1d_probe three[] = {*best, low, high};
    for (int step = 0; step < MOST_STEPS; step++) {
        double move = step_to_minimum(three), first = fabs(three[1].at - best->at),
               second = fabs(three[2].at - best->at);
        /* The curve's own error is of the order of this product. */
        if (fabs(move) + first * second < accuracy) return FGT1D_OK;
        if (fabs(move) < accuracy / 2) move = copysign(accuracy / 2, move);
        if (!(best->at + move > low.at && best->at + move < high.at)) break;
        fgt1d_probe next;
        fgt1d_status status = probe(score, context, best->at + move, &next);
        if (status) return status;
        bool better = next.value < best->value;
        fgt1d_probe other = better ? *best : next;
        *((move > 0) == better ? &low : &high) = other;
        three[first > second ? 1 : 2] = other;
        if (better) three[0] = *best = next;
    }
    return fgt1d_find_minimum(score, context, low, best, high);
}
