/* AVX-512F. */
#ifndef FGT1D_SIMD_AVX512_H
#define FGT1D_SIMD_AVX512_H

/* The tests supply portable intrinsics, so that this code runs on any machine. */
#ifndef FGT1D_EMULATED_AVX512
#include <immintrin.h>
#endif

#define ISA_NAME(name) fgt1d_##name##_avx512
#define VEC_WIDTH 8
typedef __m512d vec;

INLINE vec vec_set(double a) { return _mm512_set1_pd(a); }
INLINE vec vec_load(const double *from) { return _mm512_loadu_pd(from); }
INLINE void vec_store(double *to, vec a) { _mm512_storeu_pd(to, a); }
INLINE vec vec_add(vec a, vec b) { return _mm512_add_pd(a, b); }
INLINE vec vec_sub(vec a, vec b) { return _mm512_sub_pd(a, b); }
INLINE vec vec_mul(vec a, vec b) { return _mm512_mul_pd(a, b); }
INLINE vec vec_fma(vec a, vec b, vec c) { return _mm512_fmadd_pd(a, b, c); }
INLINE vec vec_fnma(vec a, vec b, vec c) { return _mm512_fnmadd_pd(a, b, c); }
INLINE vec vec_min(vec a, vec b) { return _mm512_min_pd(a, b); }
INLINE vec vec_max(vec a, vec b) { return _mm512_max_pd(a, b); }
INLINE vec vec_floor(vec a) { return _mm512_roundscale_pd(a, _MM_FROUND_TO_NEG_INF); }

INLINE unsigned vec_less_bits(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }

INLINE vec vec_reverse(vec a) {
    return _mm512_permutexvar_pd(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), a);
}

INLINE vec vec_where_less(vec a, vec b, vec x) {
    return _mm512_maskz_mov_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), x);
}

/* Three perfect shuffles of the 64 elements swap row and column. */
INLINE void vec_transpose(vec *v) {
    const __m512i low = _mm512_set_epi64(11, 3, 10, 2, 9, 1, 8, 0);
    const __m512i high = _mm512_set_epi64(15, 7, 14, 6, 13, 5, 12, 4);
    UNROLLED for (int round = 0; round < 3; round++) {
        vec shuffled[8];
        UNROLLED for (int i = 0; i < 4; i++) {
            shuffled[2 * i] = _mm512_permutex2var_pd(v[i], low, v[i + 4]);
            shuffled[2 * i + 1] = _mm512_permutex2var_pd(v[i], high, v[i + 4]);
        }
        UNROLLED for (int i = 0; i < 8; i++) v[i] = shuffled[i];
    }
}

INLINE vec load_every_other_pair(const double *table, const int32_t *at) {
    __m256d low = _mm256_loadu2_m128d(table + at[2], table + at[0]);
    __m256d high = _mm256_loadu2_m128d(table + at[6], table + at[4]);
    return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
}

INLINE void vec_load_pairs(const double *table, const int32_t *at, vec *re, vec *im) {
    vec even = load_every_other_pair(table, at), odd = load_every_other_pair(table, at + 1);
    *re = _mm512_unpacklo_pd(even, odd);
    *im = _mm512_unpackhi_pd(even, odd);
}

#endif
