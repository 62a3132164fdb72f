/* Sorting networks on a block of eight vectors, in registers. */
#ifndef FGT1D_SORT_NETWORK_H
#define FGT1D_SORT_NETWORK_H

#include "simd/simd.h"

enum { ROWS = 8, BLOCK = ROWS * VEC_WIDTH };

INLINE void order_pair(vec *low, vec *high) {
    vec smaller = vec_min(*low, *high);
    *high = vec_max(*low, *high);
    *low = smaller;
}

/* The stages of Batcher's bitonic merge that pair whole rows, for runs of `rows` rows. */
INLINE void halve_rows(vec v[ROWS], int rows) {
    UNROLLED for (int distance = ROWS / 2; distance >= 1; distance /= 2) {
        UNROLLED for (int i = 0; i < ROWS; i++) {
            if (distance < rows && !(i & distance)) order_pair(&v[i], &v[i + distance]);
        }
    }
}

INLINE void transpose_squares(vec v[ROWS]) {
    UNROLLED for (int i = 0; i < ROWS; i += VEC_WIDTH) vec_transpose(v + i);
}

/* Sorts each bitonic run of `rows` rows. Transposed, the stages within a row pair rows too. */
INLINE void sort_bitonic(vec v[ROWS], int rows) {
    halve_rows(v, rows);
    transpose_squares(v);
    halve_rows(v, VEC_WIDTH);
    transpose_squares(v);
}

/* Sorts each lane across the rows, by Batcher's odd-even network. */
INLINE void sort_columns(vec v[ROWS]) {
    static const int pairs[19][2] = {{0, 1}, {2, 3}, {4, 5}, {6, 7}, {0, 2}, {1, 3}, {4, 6},
                                     {5, 7}, {1, 2}, {5, 6}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
                                     {2, 4}, {3, 5}, {1, 2}, {3, 4}, {5, 6}};
    _Pragma("GCC unroll 19") for (int i = 0; i < 19; i++) {
        order_pair(&v[pairs[i][0]], &v[pairs[i][1]]);
    }
}

/* Merges neighbouring sorted runs of `rows` rows, if the block holds two. */
INLINE void merge_rows(vec v[ROWS], int rows) {
    vec mirrored[ROWS];
    UNROLLED for (int i = 0; i < ROWS; i++) {
        mirrored[i] = i & rows ? vec_reverse(v[i ^ (rows - 1)]) : v[i];
    }
    UNROLLED for (int i = 0; i < ROWS; i++) v[i] = mirrored[i];
    sort_bitonic(v, 2 * rows);
}

INLINE void sort_block(const double *from, double *to) {
    enum { SQUARES = ROWS / VEC_WIDTH };
    vec columns[ROWS], v[ROWS];
    UNROLLED for (int i = 0; i < ROWS; i++) columns[i] = vec_load(from + i * VEC_WIDTH);
    sort_columns(columns);
    transpose_squares(columns);
    UNROLLED for (int i = 0; i < ROWS; i++) v[i] = columns[i % SQUARES * VEC_WIDTH + i / SQUARES];
    if (SQUARES <= 1) merge_rows(v, 1);
    if (SQUARES <= 2) merge_rows(v, 2);
    merge_rows(v, 4);
    UNROLLED for (int i = 0; i < ROWS; i++) vec_store(to + i * VEC_WIDTH, v[i]);
}

#endif
