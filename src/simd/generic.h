/* Plain C. Two lanes, which compilers map to SSE2, VSX and the like. */
#ifndef FGT1D_SIMD_GENERIC_H
#define FGT1D_SIMD_GENERIC_H

#define ISA_NAME(name) fgt1d_##name##_generic
#define VEC_WIDTH 2
typedef struct {
    double lo, hi;
} vec;
typedef uint64_t vec_words __attribute__((vector_size(16)));

INLINE vec vec_set(double a) { return (vec){a, a}; }
INLINE vec vec_load(const double *from) { return (vec){from[0], from[1]}; }
INLINE void vec_store(double *to, vec a) { to[0] = a.lo, to[1] = a.hi; }
INLINE vec vec_add(vec a, vec b) { return (vec){a.lo + b.lo, a.hi + b.hi}; }
INLINE vec vec_sub(vec a, vec b) { return (vec){a.lo - b.lo, a.hi - b.hi}; }
INLINE vec vec_mul(vec a, vec b) { return (vec){a.lo * b.lo, a.hi * b.hi}; }
INLINE vec vec_fma(vec a, vec b, vec c) { return vec_add(c, vec_mul(a, b)); }
INLINE vec vec_fnma(vec a, vec b, vec c) { return vec_sub(c, vec_mul(a, b)); }
INLINE vec vec_reverse(vec a) { return (vec){a.hi, a.lo}; }

INLINE vec vec_min(vec a, vec b) {
    return (vec){a.lo < b.lo ? a.lo : b.lo, a.hi < b.hi ? a.hi : b.hi};
}

INLINE vec vec_max(vec a, vec b) {
    return (vec){a.lo > b.lo ? a.lo : b.lo, a.hi > b.hi ? a.hi : b.hi};
}

INLINE unsigned vec_less_bits(vec a, vec b) {
    return (unsigned)(a.lo < b.lo) | (unsigned)(a.hi < b.hi) << 1;
}

INLINE vec vec_where_less(vec a, vec b, vec x) {
    return (vec){a.lo < b.lo ? x.lo : 0, a.hi < b.hi ? x.hi : 0};
}

INLINE void vec_transpose(vec *v) {
    double corner = v[0].hi;
    v[0].hi = v[1].lo;
    v[1].lo = corner;
}

INLINE void vec_load_pairs(const double *const *from, vec *re, vec *im) {
    *re = (vec){from[0][0], from[1][0]};
    *im = (vec){from[0][1], from[1][1]};
}

INLINE vec vec_div(vec a, vec b) { return (vec){a.lo / b.lo, a.hi / b.hi}; }
INLINE vec vec_floor(vec a) { return (vec){__builtin_floor(a.lo), __builtin_floor(a.hi)}; }
INLINE vec vec_round(vec a) { return (vec){__builtin_rint(a.lo), __builtin_rint(a.hi)}; }
INLINE vec vec_abs(vec a) { return (vec){__builtin_fabs(a.lo), __builtin_fabs(a.hi)}; }

INLINE vec vec_select_less(vec a, vec b, vec x, vec y) {
    return (vec){a.lo < b.lo ? x.lo : y.lo, a.hi < b.hi ? x.hi : y.hi};
}

INLINE vec vec_scale_by(vec a, vec rounded) {
    return (vec){from_bits(bits_of(a.lo) + (bits_of(rounded.lo) << 52)),
                 from_bits(bits_of(a.hi) + (bits_of(rounded.hi) << 52))};
}

INLINE vec vec_repeat_pair(const double *pair) { return vec_load(pair); }
INLINE vec vec_swap_in_pairs(vec a) { return vec_reverse(a); }
INLINE vec vec_even_and_odd(vec a, vec b) { return (vec){a.lo, b.hi}; }

INLINE void vec_store_indices(uint32_t *to, vec a, uint32_t limit) {
    to[0] = a.lo > -1 && a.lo < limit ? (uint32_t)(int32_t)a.lo : limit;
    to[1] = a.hi > -1 && a.hi < limit ? (uint32_t)(int32_t)a.hi : limit;
}

INLINE void vec_store_low_halves(uint32_t *to, vec_words words) {
    to[0] = (uint32_t)words[0], to[1] = (uint32_t)words[1];
}

INLINE unsigned eight_equal_bits(const uint32_t *indices, uint32_t value) {
    unsigned bits = 0;
    UNROLLED for (int i = 0; i < 8; i++) bits |= (unsigned)(indices[i] == value) << i;
    return bits;
}

#endif
