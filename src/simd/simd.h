/* The vector type and operations of the instruction set that this file is compiled for.
 *
 * Each header defines vec, vec_words for as many 64-bit integers, VEC_WIDTH, ISA_NAME, the
 * arithmetic whose names say it all, and:
 *   vec_fma(a, b, c), vec_fnma(a, b, c)   c + a b and c - a b, fused or not
 *   vec_less_bits(a, b)                   bit i is set where a < b in lane i
 *   vec_where_less(a, b, x)               x where a < b, else 0
 *   vec_reverse(a)                        the lanes in the opposite order
 *   vec_transpose(v)                      of the square matrix v[0 .. VEC_WIDTH)
 *   vec_load_pairs(from, &re, &im)        lane i gets from[i][0] and from[i][1]
 *   vec_round(a)                          to the nearest integer, with ties to even
 *   vec_select_less(a, b, x, y)           x where a < b, else y
 *   vec_scale_by(a, ROUNDER + k)          a 2^k, if that is a normal number
 *   vec_repeat_pair(pair)                 pair[0] in the even lanes and pair[1] in the odd ones
 *   vec_swap_in_pairs(a)                  each even lane and the next change places
 *   vec_even_and_odd(a, b)                the even lanes of a and the odd lanes of b
 *   vec_store_indices(to, a, limit)       a truncated where -1 < a < limit < 2^31, else limit
 *   vec_store_low_halves(to, words)       the low 32 bits of each lane
 *   eight_equal_bits(indices, value)      bit i is set where indices[i] is the value
 * A width of 8 also needs the three functions on halves in avx512.h.
 * Loads and stores need no alignment. vec_min and vec_max leave the result for NaN open. */
#ifndef FGT1D_SIMD_SIMD_H
#define FGT1D_SIMD_SIMD_H

#include "base/numbers.h"

#include <stdbool.h>

/* Arrays of vectors stay in registers only if the loops over them are unrolled. */
#ifdef FGT1D_COMPILE_QUICKLY
#define UNROLLED
#elif defined(__clang__)
/* Given a count, it would unroll a loop in part before inlining shows its length. */
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#if defined(FGT1D_ISA_AVX512)
#include "simd/avx512.h"
#elif defined(FGT1D_ISA_AVX2)
#include "simd/avx2.h"
#elif defined(FGT1D_ISA_NEON)
#include "simd/neon.h"
#else
#include "simd/generic.h"
#endif

INLINE vec_words words_of(vec a) {
    vec_words words;
    memcpy(&words, &a, sizeof words);
    return words;
}

/* Lane i gets table[at[i]] and table[at[i] + 1]. */
INLINE void vec_gather_pairs(const double *table, const int32_t *at, vec *re, vec *im) {
    const double *from[VEC_WIDTH];
    UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) from[lane] = table + at[lane];
    vec_load_pairs(from, re, im);
}

/* These only compare: arithmetic could flush a subnormal lane to zero. */
INLINE double vec_extreme(vec a, bool largest) {
    double lanes[VEC_WIDTH];
    vec_store(lanes, a);
    for (int i = 1; i < VEC_WIDTH; i++)
        lanes[0] = (largest ? lanes[i] > lanes[0] : lanes[i] < lanes[0]) ? lanes[i] : lanes[0];
    return lanes[0];
}

/* Lane i gets two doubles from a field of record at[i], in an array of records of a size. */
INLINE void vec_gather_fields(const double *field, size_t size, const uint32_t *at, vec *first,
                              vec *second) {
    const double *from[VEC_WIDTH];
    UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) from[lane] =
        field + at[lane] * (size / sizeof *field);
    vec_load_pairs(from, first, second);
}

/* For a sum of terms 0 x, which is NaN exactly when some x is not finite. */
INLINE bool vec_all_finite(vec zero_products) {
    return vec_less_bits(zero_products, vec_set(1)) == (1u << VEC_WIDTH) - 1;
}

INLINE double vec_largest(vec a) { return vec_extreme(a, true); }
INLINE double vec_smallest(vec a) { return vec_extreme(a, false); }

#endif
