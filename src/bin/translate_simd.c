/* One run of cells. With D = exp(-t width), F_c what cell c's sources send out of its right edge,
 * and B_c out of its left, the states that enter it are
 *
 *     h_c = D h_{c-1} + F_{c-1}        g_c = D g_{c+1} + B_{c+1}
 *
 * Both go at once: at step c, the even lanes are at cell c and the odd ones at cell n - 1 - c. */
#include "bin/translate.h"
#include "simd/complex.h"

INLINE int states_of_a_cell(const fgt1d_cell_run *run) {
    return 4 * run->translation->padded_modes;
}

/* (F, B) = (even + odd, even - odd), from the sums over the even and the odd moments. */
INLINE void emit_cells(const fgt1d_cell_run *run, const double *table, int begin, int end,
                       int terms) {
    int length = states_of_a_cell(run);
    vec signs = vec_repeat_pair((double[]){1, -1});
    for (int c = begin; c < end; c++) {
        vec moments[MAX_TERMS / 2];
        UNROLLED for (int j = 0; j < terms / 2; j++) moments[j] =
            vec_repeat_pair(table + run->rows[c] + 2 * j);
        const double *matrix = run->translation->to_states;
        double *emitted = run->workspace + c * length;
        for (int i = 0; i < length; i += 2 * VEC_WIDTH) {
            UNROLLED for (int v = 0; v < 2; v++, matrix += terms / 2 * VEC_WIDTH) {
                vec sum =
                    vec_mul(moments[terms / 2 - 1], vec_load(matrix + (terms / 2 - 1) * VEC_WIDTH));
                UNROLLED for (int j = terms / 2 - 2; j >= 0; j--) {
                    sum = vec_fma(moments[j], vec_load(matrix + j * VEC_WIDTH), sum);
                }
                vec_store(emitted + i + v * VEC_WIDTH, vec_fma(sum, signs, vec_swap_in_pairs(sum)));
            }
        }
    }
}

static void emit(const fgt1d_cell_run *run, const double *table, int begin, int end) {
    int terms = run->translation->grid.terms;
    terms == 16  ? emit_cells(run, table, begin, end, 16)
    : terms == 8 ? emit_cells(run, table, begin, end, 8)
                 : emit_cells(run, table, begin, end, 4);
}

INLINE complex_vec load_states(const double *at, int imaginary) {
    return (complex_vec){vec_load(at), vec_load(at + imaginary)};
}

INLINE void store_states(double *at, int imaginary, complex_vec z) {
    vec_store(at, z.re);
    vec_store(at + imaginary, z.im);
}

INLINE complex_vec in_lanes(complex_vec z, vec chosen) {
    return (complex_vec){vec_mul(z.re, chosen), vec_mul(z.im, chosen)};
}

/* Crosses the empty cells of either direction, by the bits of their number. */
static void cross_gaps(const fgt1d_translation *translation, double forward, double backward,
                       double *states, double *lost) {
    int imaginary = 2 * translation->padded_modes;
    bool near[2] = {forward < translation->cells_in_reach, backward < translation->cells_in_reach};
    uint64_t gaps[2] = {near[0] ? (uint64_t)forward : 0, near[1] ? (uint64_t)backward : 0};
    static const double choices[5] = {0, 0, 1, 1, 0};
    static const int choice_at[2][2] = {{0, 1}, {3, 2}};
    for (int i = 0; i < imaginary; i += VEC_WIDTH) {
        vec kept = vec_repeat_pair(choices + choice_at[near[0]][near[1]]);
        complex_vec h = in_lanes(load_states(states + i, imaginary), kept);
        complex_vec rest = in_lanes(load_states(lost + i, imaginary), kept);
        for (uint64_t left = gaps[0] | gaps[1]; left; left &= left - 1) {
            int bit = __builtin_ctzll(left);
            vec chosen =
                vec_repeat_pair(choices + choice_at[gaps[0] >> bit & 1][gaps[1] >> bit & 1]);
            h = compensated_step(
                h, in_lanes(load_states(translation->decays[bit] + i, imaginary), chosen), rest,
                &rest);
        }
        store_states(states + i, imaginary, h);
        store_states(lost + i, imaginary, rest);
    }
}

INLINE complex_vec load_both_ways(const double *forward, const double *backward, int imaginary) {
    complex_vec f = load_states(forward, imaginary), b = load_states(backward, imaginary);
    return (complex_vec){vec_even_and_odd(f.re, b.re), vec_even_and_odd(f.im, b.im)};
}

INLINE const double *decays_over(const fgt1d_translation *translation, double gap) {
    return translation
        ->decays[(int)(gap < translation->cells_in_reach ? gap : translation->cells_in_reach)];
}

/* So many vectors of modes at a time, from the one at first. */
INLINE void scan_plainly(const fgt1d_cell_run *run, int begin, int first, int vectors,
                         bool has_gaps, double *states, double *entered) {
    const fgt1d_translation *translation = run->translation;
    int n = run->n, length = states_of_a_cell(run), imaginary = length / 2;
    const double *emitted = run->workspace + first;
    complex_vec h[3], zero = {vec_set(0), vec_set(0)};
    UNROLLED for (int v = 0; v < vectors; v++) h[v] =
        load_states(states + first + v * VEC_WIDTH, imaginary);
    for (int c = begin; c < n; c++) {
        UNROLLED for (int v = 0; v < vectors; v++) {
            int i = v * VEC_WIDTH;
            if (has_gaps)
                h[v] = complex_fma(
                    load_both_ways(decays_over(translation, run->gaps[c]) + first + i,
                                   decays_over(translation, run->gaps[n - c]) + first + i,
                                   imaginary),
                    h[v], zero);
            store_states(entered + first + c * length + i, imaginary, h[v]);
            h[v] = complex_fma(load_states(translation->decays[1] + first + i, imaginary), h[v],
                               load_both_ways(emitted + c * length + i,
                                              emitted + (n - 1 - c) * length + i, imaginary));
        }
    }
    UNROLLED for (int v = 0; v < vectors; v++)
        store_states(states + first + v * VEC_WIDTH, imaginary, h[v]);
}

static void scan_wide(const fgt1d_cell_run *run, int begin, double *states, double *entered) {
    for (int first = 0, left = states_of_a_cell(run) / 2 / VEC_WIDTH; left > 0;) {
        int vectors = left >= 3 ? 3 : 1;
        if (vectors == 3)
            run->has_gaps ? scan_plainly(run, begin, first, 3, true, states, entered)
                          : scan_plainly(run, begin, first, 3, false, states, entered);
        else
            run->has_gaps ? scan_plainly(run, begin, first, 1, true, states, entered)
                          : scan_plainly(run, begin, first, 1, false, states, entered);
        first += vectors * VEC_WIDTH, left -= vectors;
    }
}

static void scan_narrow(const fgt1d_cell_run *run, int begin, double *states, double *entered) {
    int n = run->n, length = states_of_a_cell(run), imaginary = length / 2;
    const double *decays = run->translation->decays[0];
    double lost[2 * MAX_PAIRS] = {0};
    for (int c = begin; c < n; c++) {
        if (run->has_gaps && (run->gaps[c] > 0 || run->gaps[n - c] > 0))
            cross_gaps(run->translation, run->gaps[c], run->gaps[n - c], states, lost);
        const double *forward = run->workspace + c * length,
                     *backward = run->workspace + (n - 1 - c) * length;
        for (int i = 0; i < imaginary; i += VEC_WIDTH) {
            complex_vec h = load_states(states + i, imaginary),
                        rest = load_states(lost + i, imaginary);
            store_states(entered + c * length + i, imaginary, h);
            complex_vec added = load_both_ways(forward + i, backward + i, imaginary);
            added = (complex_vec){vec_add(added.re, rest.re), vec_add(added.im, rest.im)};
            h = compensated_step(h, load_states(decays + i, imaginary), added, &rest);
            store_states(states + i, imaginary, h);
            store_states(lost + i, imaginary, rest);
        }
    }
}

/* Advances the states from step begin to the end, and returns them by step. */
static const double *scan(const fgt1d_cell_run *run, int begin, double *states) {
    double *entered = run->workspace + run->n * states_of_a_cell(run);
    (run->translation->is_wide ? scan_wide : scan_narrow)(run, begin, states, entered);
    return entered;
}

/* Only cells within reach of an end count. */
static void summarize(const fgt1d_cell_run *run, const double *table, double *leaving) {
    int n = run->n, steps = (int)fmin(n, run->translation->cells_in_reach);
    emit(run, table, 0, steps);
    emit(run, table, (int)max_count(n - steps, steps), n);
    (void)scan(run, n - steps, leaving);
}

/* The even coefficients take the sum of the two directions' states, and the odd ones the backward
 * less the forward, each with its sign in the kernel. */
static void combine_directions(const fgt1d_cell_run *run, const double *entered) {
    const double *signs = run->translation->tables->signs;
    vec own = vec_repeat_pair(signs),
        other = vec_repeat_pair((double[]){signs[BACKWARD], -signs[FORWARD]});
    int n = run->n, length = states_of_a_cell(run);
    double *combined = run->workspace;
    const double *backward = entered + (n - 1) * length;
    for (int c = 0; c < n; c++, entered += length, backward -= length, combined += length)
        for (int i = 0; i < length; i += 2 * VEC_WIDTH) {
            UNROLLED for (int j = 0; j < 2 * VEC_WIDTH; j += VEC_WIDTH) {
                vec states =
                    vec_even_and_odd(vec_load(entered + i + j), vec_load(backward + i + j));
                vec_store(combined + i + j,
                          vec_fma(states, own, vec_mul(vec_swap_in_pairs(states), other)));
            }
        }
}

enum { TOGETHER = VEC_WIDTH > 2 ? 2 : 1, MAX_VECTORS = (MAX_TERMS + VEC_WIDTH - 1) / VEC_WIDTH };

/* sums[c] += sum_j pair j of from[c] times row j of the matrix, from the last to the first. */
INLINE void add_products(const double *matrix, int pairs, int vectors, const double *const *from,
                         vec (*sums)[MAX_VECTORS]) {
    _Pragma("GCC unroll 2") for (int64_t j = pairs - 1; j >= 0; j--) {
        UNROLLED for (int v = 0; v < vectors; v++) {
            vec row = vec_load(matrix + (j * vectors + v) * VEC_WIDTH);
            UNROLLED for (int c = 0; c < TOGETHER; c++) {
                sums[c][v] = vec_fma(vec_repeat_pair(from[c] + 2 * j), row, sums[c][v]);
            }
        }
    }
}

INLINE void receive(const fgt1d_cell_run *run, double *table, int terms) {
    const fgt1d_translation *translation = run->translation;
    int vectors = (terms + VEC_WIDTH - 1) / VEC_WIDTH, length = states_of_a_cell(run);
    for (int first = 0; first < run->n; first += TOGETHER) {
        double *rows[TOGETHER];
        const double *states[TOGETHER];
        vec sums[TOGETHER][MAX_VECTORS];
        UNROLLED for (int c = 0; c < TOGETHER; c++) {
            int cell = first + c < run->n ? first + c : first;
            rows[c] = table + run->rows[cell];
            states[c] = run->workspace + cell * length;
            UNROLLED for (int v = 0; v < vectors; v++) sums[c][v] = vec_set(0);
        }
        add_products(translation->own, terms / 2, vectors, (const double *const *)rows, sums);
        UNROLLED for (int c = 0; c < TOGETHER; c++) {
            UNROLLED for (int v = 0; v < vectors; v++) {
                if (translation->is_odd) sums[c][v] = vec_swap_in_pairs(sums[c][v]);
            }
        }
        add_products(translation->from_states, length / 2, vectors, states, sums);
        UNROLLED for (int c = 0; c < TOGETHER; c++) {
            if (terms < VEC_WIDTH) memcpy(rows[c], sums[c], (size_t)terms * sizeof(double));
            UNROLLED for (int v = 0; v < terms / VEC_WIDTH; v++)
                vec_store(rows[c] + v * VEC_WIDTH, sums[c][v]);
        }
    }
}

static void finish(const fgt1d_cell_run *run, double *entering, double *table) {
    emit(run, table, 0, run->n);
    combine_directions(run, scan(run, 0, entering));
    int terms = run->translation->grid.terms;
    terms == 16  ? receive(run, table, 16)
    : terms == 8 ? receive(run, table, 8)
                 : receive(run, table, 4);
}

const fgt1d_translate_loops ISA_NAME(translate_loops) = {summarize, finish};
