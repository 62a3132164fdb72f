/* AVX2 with FMA. */
#ifndef FGT1D_SIMD_AVX2_H
#define FGT1D_SIMD_AVX2_H

#include <immintrin.h>

#define ISA_NAME(name) fgt1d_##name##_avx2
#define VEC_WIDTH 4
typedef __m256d vec;
typedef uint64_t vec_words __attribute__((vector_size(32)));

INLINE vec vec_set(double a) { return _mm256_set1_pd(a); }
INLINE vec vec_load(const double *from) { return _mm256_loadu_pd(from); }
INLINE void vec_store(double *to, vec a) { _mm256_storeu_pd(to, a); }
INLINE vec vec_add(vec a, vec b) { return _mm256_add_pd(a, b); }
INLINE vec vec_sub(vec a, vec b) { return _mm256_sub_pd(a, b); }
INLINE vec vec_mul(vec a, vec b) { return _mm256_mul_pd(a, b); }
INLINE vec vec_fma(vec a, vec b, vec c) { return _mm256_fmadd_pd(a, b, c); }
INLINE vec vec_fnma(vec a, vec b, vec c) { return _mm256_fnmadd_pd(a, b, c); }
INLINE vec vec_min(vec a, vec b) { return _mm256_min_pd(a, b); }
INLINE vec vec_max(vec a, vec b) { return _mm256_max_pd(a, b); }
INLINE vec vec_reverse(vec a) { return _mm256_permute4x64_pd(a, 0x1b); }

INLINE unsigned vec_less_bits(vec a, vec b) {
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

INLINE vec vec_where_less(vec a, vec b, vec x) {
    return _mm256_and_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ), x);
}

/* One vperm2f128 would do, but it is microcoded on Zen 1. */
INLINE vec high_halves(vec a, vec b) {
    return _mm256_blend_pd(_mm256_castpd128_pd256(_mm256_extractf128_pd(a, 1)), b, 0xc);
}

INLINE void vec_transpose(vec *v) {
    vec even01 = _mm256_unpacklo_pd(v[0], v[1]), odd01 = _mm256_unpackhi_pd(v[0], v[1]);
    vec even23 = _mm256_unpacklo_pd(v[2], v[3]), odd23 = _mm256_unpackhi_pd(v[2], v[3]);
    v[0] = _mm256_permute2f128_pd(even01, even23, 0x20);
    v[1] = _mm256_permute2f128_pd(odd01, odd23, 0x20);
    v[2] = high_halves(even01, even23);
    v[3] = high_halves(odd01, odd23);
}

INLINE vec load_halves(const double *low, const double *high) {
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}

/* Four plain loads beat two gathers. */
INLINE void vec_load_pairs(const double *const *from, vec *re, vec *im) {
    vec even = load_halves(from[0], from[2]);
    vec odd = load_halves(from[1], from[3]);
    *re = _mm256_unpacklo_pd(even, odd);
    *im = _mm256_unpackhi_pd(even, odd);
}

INLINE vec vec_div(vec a, vec b) { return _mm256_div_pd(a, b); }
INLINE vec vec_floor(vec a) { return _mm256_floor_pd(a); }
INLINE vec vec_round(vec a) {
    return _mm256_round_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
INLINE vec vec_abs(vec a) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a); }

INLINE vec vec_select_less(vec a, vec b, vec x, vec y) {
    return _mm256_blendv_pd(y, x, _mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

INLINE vec vec_scale_by(vec a, vec rounded) {
    __m256i exponent = _mm256_slli_epi64(_mm256_castpd_si256(rounded), 52);
    return _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(a), exponent));
}

INLINE vec vec_repeat_pair(const double *pair) { return _mm256_broadcast_pd((const void *)pair); }
INLINE vec vec_swap_in_pairs(vec a) { return _mm256_permute_pd(a, 0x5); }
INLINE vec vec_even_and_odd(vec a, vec b) { return _mm256_blend_pd(a, b, 0xa); }

/* What is out of range or NaN converts to 2^31. */
INLINE void vec_store_indices(uint32_t *to, vec a, uint32_t limit) {
    _mm_storeu_si128((void *)to, _mm_min_epu32(_mm256_cvttpd_epi32(a), _mm_set1_epi32((int)limit)));
}

INLINE void vec_store_low_halves(uint32_t *to, vec_words words) {
    __m256 halves = (__m256)words;
    _mm_storeu_ps((void *)to, _mm_shuffle_ps(_mm256_castps256_ps128(halves),
                                             _mm256_extractf128_ps(halves, 1), 0x88));
}

INLINE unsigned eight_equal_bits(const uint32_t *indices, uint32_t value) {
    __m256i equal = _mm256_cmpeq_epi32(_mm256_loadu_si256((const void *)indices),
                                       _mm256_set1_epi32((int)value));
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(equal));
}

#endif
