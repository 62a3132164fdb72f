/* The scan within a block, a segment to a step and a mode to a lane. */
#include "simd/complex.h"
#include "sweep/sweep.h"

typedef struct {
    complex_vec state, lost;
} running_states;

/* As step_state, in two parts. A decay of exactly zero must leave no rounding behind. */
INLINE void forget_where_decayed(running_states *h, complex_vec m) {
    vec zero = vec_set(0), left = vec_add(vec_abs(vec_add(m.re, vec_set(1))), vec_abs(m.im));
    *h = (running_states){
        {vec_where_less(zero, left, h->state.re), vec_where_less(zero, left, h->state.im)},
        {vec_where_less(zero, left, h->lost.re), vec_where_less(zero, left, h->lost.im)}};
}

INLINE void step_states(running_states *h, complex_vec m, complex_vec own) {
    complex_vec before = h->state;
    complex_vec change = complex_fma(
        m, before, (complex_vec){vec_add(own.re, h->lost.re), vec_add(own.im, h->lost.im)});
    h->state = (complex_vec){vec_add(before.re, change.re), vec_add(before.im, change.im)};
    h->lost = (complex_vec){vec_sub(change.re, vec_sub(h->state.re, before.re)),
                            vec_sub(change.im, vec_sub(h->state.im, before.im))};
}

/* The carries of so many modes, as a vector for each segment of their tile. */
typedef struct {
    vec re[VEC_WIDTH], im[VEC_WIDTH];
} tile_carries;

INLINE void load_by_segment(const double *carries, int modes, tile_carries *to) {
    UNROLLED for (int k = 0; k < VEC_WIDTH; k++) {
        const double *carry = carries + (k < modes ? k : 0) * 2 * VEC_WIDTH;
        to->re[k] = vec_load(carry);
        to->im[k] = vec_load(carry + VEC_WIDTH);
    }
    vec_transpose(to->re);
    vec_transpose(to->im);
}

/* With keep, the state before each segment replaces its summary. */
INLINE void cross_tile(running_states *h, const double *decays, double *carries, int modes,
                       fgt1d_direction direction, bool keep) {
    tile_carries across, own;
    load_by_segment(decays, modes, &across);
    load_by_segment(carries, modes, &own);
    vec lowest = across.re[0];
    UNROLLED for (int i = 1; i < VEC_WIDTH; i++) lowest = vec_min(lowest, across.re[i]);
    bool may_forget = vec_less_bits(lowest, vec_set(-0.5));
    UNROLLED for (int i = 0; i < VEC_WIDTH; i++) {
        int segment = direction == FORWARD ? i : VEC_WIDTH - 1 - i;
        complex_vec m = {across.re[segment], across.im[segment]},
                    summary = {own.re[segment], own.im[segment]};
        own.re[segment] = h->state.re;
        own.im[segment] = h->state.im;
        if (may_forget) forget_where_decayed(h, m);
        step_states(h, m, summary);
    }
    if (!keep) return;
    vec_transpose(own.re);
    vec_transpose(own.im);
    UNROLLED for (int k = 0; k < VEC_WIDTH; k++) {
        if (k >= modes) break;
        vec_store(carries + k * 2 * VEC_WIDTH, own.re[k]);
        vec_store(carries + k * 2 * VEC_WIDTH + VEC_WIDTH, own.im[k]);
    }
}

static running_states load_states(const running_state *first, int64_t stride, int modes) {
    double lanes[4][VEC_WIDTH] = {{0}};
    for (int k = 0; k < modes; k++) {
        running_state h = first[k * stride];
        lanes[0][k] = h.re;
        lanes[1][k] = h.im;
        lanes[2][k] = h.lost_re;
        lanes[3][k] = h.lost_im;
    }
    return (running_states){{vec_load(lanes[0]), vec_load(lanes[1])},
                            {vec_load(lanes[2]), vec_load(lanes[3])}};
}

static void store_states(running_state *first, int64_t stride, int modes, running_states h) {
    double lanes[4][VEC_WIDTH];
    memcpy(lanes, &h, sizeof lanes);
    for (int k = 0; k < modes; k++)
        first[k * stride] = (running_state){lanes[0][k], lanes[1][k], lanes[2][k], lanes[3][k]};
}

static void cross_block(const fgt1d_sweep *sweep, fgt1d_range tiles, bool keep) {
    int all_modes = sweep->approximation.tables->soe->modes;
    for (int k = 0; k < all_modes; k += VEC_WIDTH) {
        int modes = (int)min_count(all_modes - k, VEC_WIDTH);
        running_state *rightward = block_carries(sweep, FORWARD, k) + tiles.index,
                      *leftward = block_carries(sweep, BACKWARD, k) + tiles.index;
        running_states forward = load_states(rightward, sweep->blocks, keep ? modes : 0),
                       backward = load_states(leftward, sweep->blocks, keep ? modes : 0);
        /* Both at once, since each step waits for the one before. */
        for (int64_t up = tiles.begin, down = tiles.end - 1; up < tiles.end; up++, down--) {
            cross_tile(&forward, carry_at(sweep, up, ACROSS, k), carry_at(sweep, up, FORWARD, k),
                       modes, FORWARD, keep);
            cross_tile(&backward, carry_at(sweep, down, ACROSS, k),
                       carry_at(sweep, down, BACKWARD, k), modes, BACKWARD, keep);
        }
        if (keep) continue;
        store_states(rightward, sweep->blocks, modes, forward);
        store_states(leftward, sweep->blocks, modes, backward);
    }
}

const fgt1d_scan_loops ISA_NAME(scan_loops) = {cross_block};
