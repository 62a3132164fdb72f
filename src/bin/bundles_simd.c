#include "bin/bundles.h"
#include "bin/terms.h"

static void transpose(double *tables, int64_t length, int64_t begin, int64_t end) {
    for (int64_t at = begin; at < end; at += VEC_WIDTH) {
        vec square[VEC_WIDTH];
        UNROLLED for (int c = 0; c < VEC_WIDTH; c++) square[c] = vec_load(tables + c * length + at);
        vec_transpose(square);
        UNROLLED for (int c = 0; c < VEC_WIDTH; c++) vec_store(tables + c * length + at, square[c]);
    }
}

INLINE void add_point(double *row, int64_t length, vec strengths, double s, double stride,
                      int terms) {
    vec first_terms[VEC_WIDTH];
    raise_powers(strengths, vec_set(s), VEC_WIDTH, first_terms);
    UNROLLED for (int p = 0; p < VEC_WIDTH; p++) {
        add_along_row(row + p * length, first_terms[p], vec_set(stride), terms);
    }
}

INLINE void add_run(double *row, int64_t length, const double *strengths, int64_t distance,
                    const double *s, int terms) {
    vec sums[VEC_WIDTH][MAX_TERMS / VEC_WIDTH];
    for (int c = 0; c < VEC_WIDTH; c++) sum_step(strengths + c * distance, s, terms, sums[c]);
    for (int first = 0; first < terms; first += VEC_WIDTH) {
        vec square[VEC_WIDTH];
        UNROLLED for (int c = 0; c < VEC_WIDTH; c++) square[c] = sums[c][first / VEC_WIDTH];
        vec_transpose(square);
        UNROLLED for (int p = 0; p < VEC_WIDTH; p++) {
            double *to = row + p * length + first;
            vec_store(to, vec_add(vec_load(to), square[p]));
        }
    }
}

INLINE void add_steps(fgt1d_located points, const uint16_t *picked, const double *strengths,
                      int64_t distance, double *tables, int64_t length, int terms) {
    int i = 0;
    for (; i + STEP <= points.n; i += STEP) {
        double packed[VEC_WIDTH * STEP];
        const double *step = picked ? packed : strengths + i;
        int64_t apart = picked ? STEP : distance;
        for (int k = 0; picked && k < VEC_WIDTH * STEP; k++)
            packed[k] = strengths[k / STEP * distance + picked[i + k % STEP]];
        UNROLLED for (int c = 0; c < VEC_WIDTH; c++) prefetch_stream(step + c * apart);
        if (is_in_one_cell(points.rows + i)) {
            add_run(tables + points.rows[i], length, step, apart, points.s + i, terms);
            continue;
        }
        UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
            vec square[VEC_WIDTH];
            UNROLLED for (int c = 0; c < VEC_WIDTH; c++) square[c] = vec_load(step + c * apart + j);
            vec_transpose(square);
            UNROLLED for (int k = 0; k < VEC_WIDTH; k++) {
                int at = i + j + k;
                add_point(tables + points.rows[at], length, square[k], points.s[at],
                          points.strides[at], terms);
            }
        }
    }
    for (; i < points.n; i++) {
        double lanes[VEC_WIDTH];
        for (int c = 0; c < VEC_WIDTH; c++)
            lanes[c] = strengths[c * distance + (picked ? picked[i] : i)];
        add_point(tables + points.rows[i], length, vec_load(lanes), points.s[i], points.strides[i],
                  terms);
    }
}

INLINE vec evaluate_point(const double *row, int64_t length, double s, double stride, int terms) {
    vec folded[VEC_WIDTH];
    UNROLLED for (int p = 0; p < VEC_WIDTH; p++) folded[p] =
        fold_row(row + p * length, vec_set(stride), terms);
    return sum_powers(folded, VEC_WIDTH, vec_set(s));
}

INLINE void evaluate_steps(fgt1d_located points, const uint16_t *picked, const double *tables,
                           int64_t length, double *values, int64_t distance, int terms) {
    int i = 0;
    for (; !picked && i + VEC_WIDTH <= points.n; i += VEC_WIDTH) {
        vec square[VEC_WIDTH];
        UNROLLED for (int k = 0; k < VEC_WIDTH; k++) {
            square[k] = evaluate_point(tables + points.rows[i + k], length, points.s[i + k],
                                       points.strides[i + k], terms);
        }
        vec_transpose(square);
        UNROLLED for (int c = 0; c < VEC_WIDTH; c++) {
            prefetch_stream(values + c * distance + i);
            vec_store(values + c * distance + i, square[c]);
        }
    }
    for (; i < points.n; i++) {
        double lanes[VEC_WIDTH];
        vec_store(lanes, evaluate_point(tables + points.rows[i], length, points.s[i],
                                        points.strides[i], terms));
        for (int c = 0; c < VEC_WIDTH; c++)
            values[c * distance + (picked ? picked[i] : i)] = lanes[c];
    }
}

static void add(const fgt1d_cells *cells, fgt1d_located points, const uint16_t *picked,
                const double *strengths, int64_t distance, double *tables) {
    WITH_TERMS(cells->grid.terms, add_steps, points, picked, strengths, distance, tables,
               table_length(cells));
}

static void evaluate(const fgt1d_cells *cells, fgt1d_located points, const uint16_t *picked,
                     const double *tables, double *values, int64_t distance) {
    WITH_TERMS(cells->grid.terms, evaluate_steps, points, picked, tables, table_length(cells),
               values, distance);
}

const fgt1d_bundle_loops ISA_NAME(bundle_loops) = {transpose, add, evaluate};
