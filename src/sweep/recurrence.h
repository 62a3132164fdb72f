/* The forward and backward recurrences. For a mode w exp(-t |x|) and points in ascending order,
 *
 *     forward:   h_i = exp(-t (x_i - x_{i-1})) h_{i-1} + alpha_i
 *     backward:  g_i = exp(-t (x_{i+1} - x_i)) g_{i+1} + alpha_i
 *
 * and u_i is the sum over the modes of Re w (h_i + g_i - alpha_i). An odd kernel changes the sign
 * of the backward part. */
#ifndef FGT1D_SWEEP_RECURRENCE_H
#define FGT1D_SWEEP_RECURRENCE_H

#include "sweep/tile.h"

/* h = decay h + strength */
INLINE complex_vec plain_step(complex_vec h, complex_vec decay, vec strength) {
    return (complex_vec){vec_fnma(decay.im, h.im, vec_fma(decay.re, h.re, strength)),
                         vec_fma(decay.im, h.re, vec_mul(decay.re, h.im))};
}

INLINE complex_vec within_reach(complex_vec z, vec gap, vec reach) {
    return (complex_vec){vec_where_less(gap, reach, z.re), vec_where_less(gap, reach, z.im)};
}

/* One pass of a group of modes over some steps of a tile, whose decays are filled in. */
typedef struct {
    const fgt1d_approximation *approximation;
    int first_mode, group;
    fgt1d_carry_kind direction;
    int begin, end;
} pass;

INLINE void run_pass(pass job, fgt1d_tile *tile, complex_vec *states, int group, bool compensated,
                     bool add_to_values) {
    const fgt1d_mode *modes = job.approximation->tables->soe->mode + job.first_mode;
    vec reach = vec_set(job.approximation->tables->reach);
    double sign = job.approximation->tables->signs[job.direction];
    complex_vec h[MAX_GROUP], lost[MAX_GROUP], w[MAX_GROUP];
    UNROLLED for (int k = 0; k < group; k++) {
        h[k] = states[k];
        lost[k] = (complex_vec){vec_set(0), vec_set(0)};
        w[k] = (complex_vec){vec_set(sign * modes[k].w_re), vec_set(sign * modes[k].w_im)};
    }
    bool backward = job.direction == BACKWARD;
    int64_t stride = backward ? -1 : 1, stop = backward ? job.begin - 1 : job.end;
    const vec *gaps = tile->gaps + backward;
    const complex_vec *decays = tile->decays + backward * group;
    for (int64_t i = backward ? job.end - 1 : job.begin; i != stop; i += stride) {
        vec strength = tile->strengths[i], value = add_to_values ? tile->values[i] : vec_set(0);
        UNROLLED for (int k = 0; k < group; k++) {
            if (compensated) {
                lost[k] = within_reach(lost[k], gaps[i], reach);
                h[k] = compensated_step(within_reach(h[k], gaps[i], reach), decays[i * group + k],
                                        (complex_vec){vec_add(lost[k].re, strength), lost[k].im},
                                        &lost[k]);
            } else {
                h[k] = plain_step(h[k], decays[i * group + k], strength);
            }
            value = vec_fnma(w[k].im, h[k].im, vec_fma(w[k].re, h[k].re, value));
        }
        if (add_to_values) tile->values[i] = value;
    }
    UNROLLED for (int k = 0; k < group; k++) states[k] = h[k];
}

INLINE void run_pass_of_group(pass job, fgt1d_tile *tile, complex_vec *states, bool compensated,
                              bool add_to_values) {
    switch (job.group) {
    case 1:
        run_pass(job, tile, states, 1, compensated, add_to_values);
        break;
    case 2:
        run_pass(job, tile, states, 2, compensated, add_to_values);
        break;
    case 3:
        run_pass(job, tile, states, 3, compensated, add_to_values);
        break;
    default:
        run_pass(job, tile, states, MAX_GROUP, compensated, add_to_values);
    }
}

/* Advances the states through the pass, by a loop compiled for its group size and recurrence. */
INLINE void advance(pass job, fgt1d_tile *tile, complex_vec *states, bool add_to_values) {
    if (job.approximation->compensated)
        run_pass_of_group(job, tile, states, true, add_to_values);
    else
        run_pass_of_group(job, tile, states, false, add_to_values);
}

#endif
