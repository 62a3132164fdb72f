/* AVX2 with FMA. */
#ifndef FGT1D_SIMD_AVX2_H
#define FGT1D_SIMD_AVX2_H

#include <immintrin.h>

#define ISA_NAME(name) fgt1d_##name##_avx2
#define VEC_WIDTH 4
typedef __m256d vec;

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

INLINE vec vec_floor(vec a) { return _mm256_floor_pd(a); }

INLINE unsigned vec_less_bits(vec a, vec b) {
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

INLINE vec vec_where_less(vec a, vec b, vec x) {
    return _mm256_and_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ), x);
}

INLINE void vec_transpose(vec *v) {
    vec even01 = _mm256_unpacklo_pd(v[0], v[1]), odd01 = _mm256_unpackhi_pd(v[0], v[1]);
    vec even23 = _mm256_unpacklo_pd(v[2], v[3]), odd23 = _mm256_unpackhi_pd(v[2], v[3]);
    v[0] = _mm256_permute2f128_pd(even01, even23, 0x20);
    v[1] = _mm256_permute2f128_pd(odd01, odd23, 0x20);
    v[2] = _mm256_permute2f128_pd(even01, even23, 0x31);
    v[3] = _mm256_permute2f128_pd(odd01, odd23, 0x31);
}

/* Four plain loads beat two gathers. */
INLINE void vec_load_pairs(const double *table, const int32_t *at, vec *re, vec *im) {
    vec even = _mm256_loadu2_m128d(table + at[2], table + at[0]);
    vec odd = _mm256_loadu2_m128d(table + at[3], table + at[1]);
    *re = _mm256_unpacklo_pd(even, odd);
    *im = _mm256_unpackhi_pd(even, odd);
}

#endif
