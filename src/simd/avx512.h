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
typedef uint64_t vec_words __attribute__((vector_size(64)));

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

INLINE __m256d load_halves(const double *low, const double *high) {
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}

INLINE vec join_halves(__m256d low, __m256d high) {
    return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
}

INLINE vec load_every_other_pair(const double *const *from) {
    __m256d low = load_halves(from[0], from[2]);
    __m256d high = load_halves(from[4], from[6]);
    return join_halves(low, high);
}

INLINE void vec_load_pairs(const double *const *from, vec *re, vec *im) {
    vec even = load_every_other_pair(from), odd = load_every_other_pair(from + 1);
    *re = _mm512_unpacklo_pd(even, odd);
    *im = _mm512_unpackhi_pd(even, odd);
}

INLINE vec vec_div(vec a, vec b) { return _mm512_div_pd(a, b); }
INLINE vec vec_floor(vec a) { return _mm512_roundscale_pd(a, _MM_FROUND_TO_NEG_INF); }
INLINE vec vec_round(vec a) { return _mm512_roundscale_pd(a, _MM_FROUND_TO_NEAREST_INT); }
INLINE vec vec_abs(vec a) { return _mm512_abs_pd(a); }

INLINE vec vec_select_less(vec a, vec b, vec x, vec y) {
    return _mm512_mask_mov_pd(y, _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), x);
}

INLINE vec vec_scale_by(vec a, vec rounded) {
    __m512i exponent = _mm512_slli_epi64(_mm512_castpd_si512(rounded), 52);
    return _mm512_castsi512_pd(_mm512_add_epi64(_mm512_castpd_si512(a), exponent));
}

INLINE vec vec_repeat_pair(const double *pair) {
    return _mm512_castps_pd(_mm512_broadcast_f32x4(_mm_castpd_ps(_mm_loadu_pd(pair))));
}

INLINE vec vec_swap_in_pairs(vec a) {
    return _mm512_permutexvar_pd(_mm512_set_epi64(6, 7, 4, 5, 2, 3, 0, 1), a);
}
INLINE vec vec_even_and_odd(vec a, vec b) { return _mm512_mask_mov_pd(a, 0xaa, b); }

/* What is out of range or NaN converts to 2^31. */
INLINE void vec_store_indices(uint32_t *to, vec a, uint32_t limit) {
    _mm256_storeu_si256((void *)to,
                        _mm256_min_epu32(_mm512_cvttpd_epi32(a), _mm256_set1_epi32((int)limit)));
}

/* Transposes each half of four vectors by itself. Rows of four doubles then go two to a vector:
 * those of lanes i and i + 4 in v[i]. */
INLINE void vec_transpose_halves(vec *v) {
    const __m512i low = _mm512_set_epi64(13, 12, 5, 4, 9, 8, 1, 0);
    const __m512i high = _mm512_set_epi64(15, 14, 7, 6, 11, 10, 3, 2);
    vec even01 = _mm512_unpacklo_pd(v[0], v[1]), odd01 = _mm512_unpackhi_pd(v[0], v[1]);
    vec even23 = _mm512_unpacklo_pd(v[2], v[3]), odd23 = _mm512_unpackhi_pd(v[2], v[3]);
    v[0] = _mm512_permutex2var_pd(even01, low, even23);
    v[1] = _mm512_permutex2var_pd(odd01, low, odd23);
    v[2] = _mm512_permutex2var_pd(even01, high, even23);
    v[3] = _mm512_permutex2var_pd(odd01, high, odd23);
}

INLINE vec vec_load_halves(const double *low, const double *high) {
    return join_halves(_mm256_loadu_pd(low), _mm256_loadu_pd(high));
}

INLINE void vec_add_half_to(double *row, vec a, bool high) {
    __m256d half = high ? _mm512_extractf64x4_pd(a, 1) : _mm512_castpd512_pd256(a);
    _mm256_storeu_pd(row, _mm256_add_pd(_mm256_loadu_pd(row), half));
}

INLINE void vec_store_low_halves(uint32_t *to, vec_words words) {
    const __m512i even = _mm512_set_epi32(0, 0, 0, 0, 0, 0, 0, 0, 14, 12, 10, 8, 6, 4, 2, 0);
    __m512i halves = _mm512_permutexvar_epi32(even, _mm512_loadu_si512(&words));
    _mm256_storeu_si256((void *)to, _mm512_castsi512_si256(halves));
}

INLINE unsigned eight_equal_bits(const uint32_t *indices, uint32_t value) {
    __m256i equal = _mm256_cmpeq_epi32(_mm256_loadu_si256((const void *)indices),
                                       _mm256_set1_epi32((int)value));
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(equal));
}

#endif
