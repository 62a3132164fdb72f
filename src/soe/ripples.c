#include "soe/ripples.h"

static quad error_at(const fitted_sum *sum, quad x) {
    quad total = -fgt1d_fitted_kernel(sum->kernel, x);
    for (int k = 0; k < sum->modes; k++) total += re(sum->w[k] * cquad_exp(-x * sum->t[k]));
    return total;
}

static void add_extreme(ripples *found, quad x, quad error) {
    found->largest = quad_max(found->largest, quad_abs(error));
    int last = found->count - 1;
    if (last >= 0 && (found->error[last] > 0) == (error > 0)) {
        if (quad_abs(error) <= quad_abs(found->error[last])) return;
    } else {
        if (found->count == MAX_RIPPLES) return;
        last = found->count++;
    }
    found->x[last] = x;
    found->error[last] = error;
}

/* Ripples crowd towards 0, and so do the samples x_i = unit i^2. Their exponentials follow from
 * two products a step, since (i + 1)^2 - i^2 rises by 2 each time. */
void fgt1d_find_ripples(const fitted_sum *sum, quad length, int density, ripples *found) {
    int samples = density * (4 * sum->modes + 4);
    quad unit = length / samples / samples, before = 0, here = error_at(sum, 0);
    cquad term[FIT_MAX_MODES], ratio[FIT_MAX_MODES], growth[FIT_MAX_MODES];
    for (int k = 0; k < sum->modes; k++) {
        term[k] = sum->w[k];
        ratio[k] = cquad_exp(-unit * sum->t[k]);
        growth[k] = ratio[k] * ratio[k];
    }
    found->count = 0;
    found->largest = 0;
    add_extreme(found, 0, here);
    for (int i = 0; i < samples; i++) {
        quad after = -fgt1d_fitted_kernel(sum->kernel, unit * (i + 1) * (i + 1));
        for (int k = 0; k < sum->modes; k++) {
            term[k] *= ratio[k];
            ratio[k] *= growth[k];
            after += re(term[k]);
        }
        if (i > 0 && (here > 0 ? here > before && here >= after : here < before && here <= after)) {
            quad vertex = i + (before - after) / (2 * (before - 2 * here + after));
            add_extreme(found, unit * i * i, here);
            add_extreme(found, unit * vertex * vertex, error_at(sum, unit * vertex * vertex));
        }
        before = here;
        here = after;
    }
    add_extreme(found, length, here);
}

quad fgt1d_fitted_weight(const fitted_sum *sum) {
    quad weight = 0;
    for (int k = 0; k < sum->modes; k++) weight += cquad_abs(sum->w[k]);
    return weight;
}

/* Bounds the error from x on, once x is past the kernel's last extreme. */
static quad tail_from(const fitted_sum *sum, quad x) {
    quad tail = quad_abs(fgt1d_fitted_kernel(sum->kernel, x));
    for (int k = 0; k < sum->modes; k++)
        tail += cquad_abs(sum->w[k]) * QUAD(exp)(-x * re(sum->t[k]));
    return tail;
}

quad fgt1d_fitted_error(const fitted_sum *sum) {
    /* With Re t >= 1, the tail past LENGTH is below 2e-21 of the weights. DENSITY samples a ripple
     * find its crest to the margin that the tables add. */
    enum { LENGTH = 48, DENSITY = 48 };
    ripples found;
    fgt1d_find_ripples(sum, LENGTH, DENSITY, &found);
    return quad_max(found.largest, tail_from(sum, LENGTH));
}
