/* The vector type and operations of the instruction set that this file is compiled for.
 *
 * Each header defines vec, VEC_WIDTH, ISA_NAME, the arithmetic whose names say it all, and:
 *   vec_fma(a, b, c), vec_fnma(a, b, c)   c + a b and c - a b, fused or not
 *   vec_less_bits(a, b)                   bit i is set where a < b in lane i
 *   vec_where_less(a, b, x)               x where a < b, else 0
 *   vec_reverse(a)                        the lanes in the opposite order
 *   vec_transpose(v)                      of the square matrix v[0 .. VEC_WIDTH)
 *   vec_load_pairs(table, at, &re, &im)   lane i gets table[at[i]] and table[at[i] + 1]
 * Loads and stores need no alignment. vec_min and vec_max leave the result for NaN open. */
#ifndef FGT1D_SIMD_SIMD_H
#define FGT1D_SIMD_SIMD_H

#include "base/numbers.h"

#include <stdbool.h>

/* Arrays of vectors stay in registers only if the loops over them are unrolled. Sanitized builds
 * define this as nothing, which compiles in a third of the time. */
#ifndef UNROLLED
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

/* These only compare: arithmetic could flush a subnormal lane to zero. */
INLINE double vec_extreme(vec a, bool largest) {
    double lanes[VEC_WIDTH];
    vec_store(lanes, a);
    for (int i = 1; i < VEC_WIDTH; i++)
        lanes[0] = (largest ? lanes[i] > lanes[0] : lanes[i] < lanes[0]) ? lanes[i] : lanes[0];
    return lanes[0];
}

/* For a sum of terms 0 x, which is NaN exactly when some x is not finite. */
INLINE bool vec_is_clean(vec poison) {
    return vec_less_bits(poison, vec_set(1)) == (1u << VEC_WIDTH) - 1;
}

INLINE double vec_largest(vec a) { return vec_extreme(a, true); }
INLINE double vec_smallest(vec a) { return vec_extreme(a, false); }

#endif
