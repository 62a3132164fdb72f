/* exp(-t d) for complex t and a vector of gaps d >= 0.
 *
 * t is fixed and d is real, so the Taylor series has constant coefficients and costs two fused
 * multiply-adds a degree, with no sine or cosine. Longer gaps start from the nearest row of a
 * table: exp(-t d) = exp(-t row) exp(-t (d - row)). The last row is exactly zero. */
#ifndef FGT1D_SWEEP_EXPONENTIALS_H
#define FGT1D_SWEEP_EXPONENTIALS_H

#include "sweep/tile.h"

#include <string.h>

enum { BATCH = 4 }; /* steps evaluated together, to hide the latency of Horner's rule */

typedef struct {
    int degree;
    bool tabled;
} expansion;

/* The cheaper way for chains of this many gaps. A table look-up costs about three degrees. */
INLINE expansion choose_expansion(const fgt1d_approximation *approximation, double longest_gap,
                                  double steps) {
    int degree = taylor_degree(approximation, longest_gap, steps);
    return degree <= approximation->table_degree + 3 && degree <= MAX_DEGREE
               ? (expansion){degree, false}
               : (expansion){approximation->table_degree, true};
}

/* Splits gaps into offsets of table rows and residuals, both exactly. */
INLINE void split_gaps(double rows_per_unit, const vec *gaps, int n, int32_t *rows,
                       vec *residuals) {
    const vec rounder = vec_set(ROUNDER);
    for (int i = 0; i < n; i++) {
        vec rounded = vec_fma(gaps[i], vec_set(rows_per_unit), rounder);
        residuals[i] = vec_fnma(vec_sub(rounded, rounder), vec_set(1 / rows_per_unit), gaps[i]);
        uint64_t bits[VEC_WIDTH];
        memcpy(bits, &rounded, sizeof bits);
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            rows[i * VEC_WIDTH + lane] = 2 * (int32_t)(uint32_t)bits[lane];
        }
    }
}

/* to[i stride] = exp(-t d_i), less one if asked, for i < n <= BATCH. With rows, d holds the
 * residuals. */
INLINE void evaluate_decays(const fgt1d_decay_tables *tables, int mode, int degree, const vec *d,
                            const int32_t *rows, int n, bool less_one, complex_vec *to,
                            int stride) {
    double(*taylor)[2] = tables->taylor[mode];
    const double *table = tables->rows + 2 * mode * tables->row_count;
    complex_vec sum[BATCH];
    UNROLLED for (int i = 0; i < n; i++) {
        sum[i] = (complex_vec){vec_set(taylor[degree][0]), vec_set(taylor[degree][1])};
    }
    for (int p = degree - 1; p >= 1; p--) {
        UNROLLED for (int i = 0; i < n; i++) {
            sum[i].re = vec_fma(sum[i].re, d[i], vec_set(taylor[p][0]));
            sum[i].im = vec_fma(sum[i].im, d[i], vec_set(taylor[p][1]));
        }
    }
    UNROLLED for (int i = 0; i < n; i++) {
        complex_vec decay = {less_one || rows ? vec_mul(sum[i].re, d[i])
                                              : vec_fma(sum[i].re, d[i], vec_set(1)),
                             vec_mul(sum[i].im, d[i])};
        if (rows) {
            complex_vec row_less_one;
            vec_gather_pairs(table, rows + i * VEC_WIDTH, &row_less_one.re, &row_less_one.im);
            complex_vec row = {vec_add(row_less_one.re, vec_set(1)), row_less_one.im};
            decay = complex_fma(row, decay, less_one ? row_less_one : row);
        }
        to[i * stride] = decay;
    }
}

/* Chooses the expansion for the tile's gaps, and splits them if it needs that. */
INLINE expansion prepare_gaps(const fgt1d_approximation *approximation, fgt1d_tile *tile) {
    vec longest[BATCH];
    UNROLLED for (int i = 0; i < BATCH; i++) longest[i] = tile->gaps[i];
    for (int step = BATCH; step < tile->steps; step += BATCH) {
        UNROLLED for (int i = 0; i < BATCH; i++) longest[i] =
            vec_max(longest[i], tile->gaps[step + i]);
    }
    UNROLLED for (int i = 1; i < BATCH; i++) longest[0] = vec_max(longest[0], longest[i]);
    expansion chosen = choose_expansion(approximation, vec_largest(longest[0]), tile->steps);
    if (chosen.tabled)
        split_gaps(approximation->tables->rows_per_unit, tile->gaps, tile->steps, tile->rows,
                   tile->residuals);
    return chosen;
}

/* Fills the tile's decays for a group of modes, from step begin to step end, multiples of BATCH.
 * The compensated recurrence gets them less one. */
void ISA_NAME(fill_decays)(const fgt1d_approximation *approximation, expansion chosen,
                           int first_mode, int group, int begin, int end, fgt1d_tile *tile);

/* exp(-t d) - 1 for every mode, accurate over a chain of any length. */
void ISA_NAME(decays_less_one)(const fgt1d_approximation *approximation, vec d,
                               complex_vec *decays);

#endif
