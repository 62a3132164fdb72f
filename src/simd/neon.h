/* NEON on 64-bit Arm. */
#ifndef FGT1D_SIMD_NEON_H
#define FGT1D_SIMD_NEON_H

#include <arm_neon.h>

#define ISA_NAME(name) fgt1d_##name##_neon
#define VEC_WIDTH 2
typedef float64x2_t vec;
typedef uint64_t vec_words __attribute__((vector_size(16)));

INLINE vec vec_set(double a) { return vdupq_n_f64(a); }
INLINE vec vec_load(const double *from) { return vld1q_f64(from); }
INLINE void vec_store(double *to, vec a) { vst1q_f64(to, a); }
INLINE vec vec_add(vec a, vec b) { return vaddq_f64(a, b); }
INLINE vec vec_sub(vec a, vec b) { return vsubq_f64(a, b); }
INLINE vec vec_mul(vec a, vec b) { return vmulq_f64(a, b); }
INLINE vec vec_fma(vec a, vec b, vec c) { return vfmaq_f64(c, a, b); }
INLINE vec vec_fnma(vec a, vec b, vec c) { return vfmsq_f64(c, a, b); }
INLINE vec vec_min(vec a, vec b) { return vminq_f64(a, b); }
INLINE vec vec_max(vec a, vec b) { return vmaxq_f64(a, b); }
INLINE vec vec_reverse(vec a) { return vextq_f64(a, a, 1); }

INLINE unsigned vec_less_bits(vec a, vec b) {
    return (unsigned)vaddvq_u64(vandq_u64(vcltq_f64(a, b), (uint64x2_t){1, 2}));
}

INLINE vec vec_where_less(vec a, vec b, vec x) { return vbslq_f64(vcltq_f64(a, b), x, vec_set(0)); }

INLINE void vec_transpose(vec *v) {
    vec first = vzip1q_f64(v[0], v[1]);
    v[1] = vzip2q_f64(v[0], v[1]);
    v[0] = first;
}

INLINE void vec_load_pairs(const double *const *from, vec *re, vec *im) {
    vec even = vld1q_f64(from[0]), odd = vld1q_f64(from[1]);
    *re = vzip1q_f64(even, odd);
    *im = vzip2q_f64(even, odd);
}

INLINE vec vec_div(vec a, vec b) { return vdivq_f64(a, b); }
INLINE vec vec_floor(vec a) { return vrndmq_f64(a); }
INLINE vec vec_round(vec a) { return vrndnq_f64(a); }
INLINE vec vec_abs(vec a) { return vabsq_f64(a); }
INLINE vec vec_select_less(vec a, vec b, vec x, vec y) { return vbslq_f64(vcltq_f64(a, b), x, y); }

INLINE vec vec_scale_by(vec a, vec rounded) {
    uint64x2_t exponent = vshlq_n_u64(vreinterpretq_u64_f64(rounded), 52);
    return vreinterpretq_f64_u64(vaddq_u64(vreinterpretq_u64_f64(a), exponent));
}

INLINE vec vec_repeat_pair(const double *pair) { return vld1q_f64(pair); }
INLINE vec vec_swap_in_pairs(vec a) { return vec_reverse(a); }
INLINE vec vec_even_and_odd(vec a, vec b) { return vcopyq_laneq_f64(a, 1, b, 1); }

INLINE void vec_store_indices(uint32_t *to, vec a, uint32_t limit) {
    vec top = vec_set(limit), index = vec_select_less(vec_set(-1), a, vec_min(a, top), top);
    vst1_u32(to, vmovn_u64(vcvtq_u64_f64(index)));
}

INLINE void vec_store_low_halves(uint32_t *to, vec_words words) {
    vst1_u32(to, vmovn_u64((uint64x2_t)words));
}

INLINE unsigned eight_equal_bits(const uint32_t *indices, uint32_t value) {
    uint32x4_t low =
        vandq_u32(vceqq_u32(vld1q_u32(indices), vdupq_n_u32(value)), (uint32x4_t){1, 2, 4, 8});
    uint32x4_t high = vandq_u32(vceqq_u32(vld1q_u32(indices + 4), vdupq_n_u32(value)),
                                (uint32x4_t){16, 32, 64, 128});
    return vaddvq_u32(vorrq_u32(low, high));
}

#endif
