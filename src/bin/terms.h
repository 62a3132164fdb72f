/* The arithmetic along a row of terms, which single channels and bundles share. */
#ifndef FGT1D_BIN_TERMS_H
#define FGT1D_BIN_TERMS_H

#include "bin/locate.h"
#include "simd/powers.h"

/* Calls a function with a constant last argument, to compile a loop for each length of row. */
#define WITH_TERMS(terms, function, ...)                                                           \
    ((terms) == 16  ? function(__VA_ARGS__, 16)                                                    \
     : (terms) == 8 ? function(__VA_ARGS__, 8)                                                     \
                    : function(__VA_ARGS__, 4))

/* Adds term stride^v to vector v of the row. */
INLINE void add_along_row(double *row, vec term, vec stride, int terms) {
    vec_store(row, vec_add(vec_load(row), term));
    UNROLLED for (int p = VEC_WIDTH; p < terms; p += VEC_WIDTH, term = vec_mul(term, stride)) {
        vec_store(row + p, vec_fma(term, stride, vec_load(row + p)));
    }
}

/* The sum of its vectors times stride^v, by Horner's rule. */
INLINE vec fold_row(const double *row, vec stride, int terms) {
    vec folded = vec_load(row + (terms > VEC_WIDTH ? terms - VEC_WIDTH : 0));
    UNROLLED for (int p = terms - 2 * VEC_WIDTH; p >= 0; p -= VEC_WIDTH) {
        folded = vec_fma(folded, stride, vec_load(row + p));
    }
    return folded;
}

INLINE bool is_in_one_cell(const uint32_t *rows) {
    return __builtin_expect(rows[0] == rows[STEP - 1], 0) &&
           eight_equal_bits(rows, rows[0]) == 0xff;
}

INLINE vec sum_as_tree(vec *terms, int n) {
    UNROLLED for (int half = n / 2; half >= 1; half /= 2) {
        UNROLLED for (int i = 0; i < half; i++) terms[i] = vec_add(terms[i], terms[i + half]);
    }
    return terms[0];
}

enum { TREE_ROUNDINGS = 4 };

/* A step of points in one cell, as in ordered input, would each wait for the one before. They are
 * summed as a tree instead, which with the row's own addition rounds so many times. This gives the
 * vectors of a row. */
INLINE void sum_step(const double *strengths, const double *s, int terms, vec *row) {
    enum { VECTORS = STEP / VEC_WIDTH };
    vec powers[VECTORS][VEC_WIDTH], strides[VECTORS];
    UNROLLED for (int v = 0; v < VECTORS; v++) {
        strides[v] = vec_load(s + v * VEC_WIDTH);
        raise_powers(vec_load(strengths + v * VEC_WIDTH), strides[v], VEC_WIDTH, powers[v]);
        strides[v] = stride_of(strides[v]);
    }
    UNROLLED for (int first = 0; first < terms; first += VEC_WIDTH) {
        vec sums[VEC_WIDTH];
        UNROLLED for (int p = 0; p < VEC_WIDTH; p++) {
            vec terms_of[VECTORS];
            UNROLLED for (int v = 0; v < VECTORS; v++) {
                terms_of[v] = powers[v][p];
                powers[v][p] = vec_mul(powers[v][p], strides[v]);
            }
            sums[p] = sum_as_tree(terms_of, VECTORS);
        }
        vec_transpose(sums);
        row[first / VEC_WIDTH] = sum_as_tree(sums, VEC_WIDTH);
    }
}

#endif
