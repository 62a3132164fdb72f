/* No intrinsics. Two lanes, which compilers map to SSE2, VSX and the like, or else to scalars. */
#ifndef FGT1D_SIMD_GENERIC_H
#define FGT1D_SIMD_GENERIC_H

#define ISA_NAME(name) fgt1d_##name##_generic
#define VEC_WIDTH 2
typedef double vec __attribute__((vector_size(16)));
typedef uint64_t vec_words __attribute__((vector_size(16)));

INLINE vec vec_set(double a) { return (vec){a, a}; }

INLINE vec vec_load(const double *from) {
    vec a;
    memcpy(&a, from, sizeof a);
    return a;
}

INLINE void vec_store(double *to, vec a) { memcpy(to, &a, sizeof a); }
INLINE vec vec_add(vec a, vec b) { return a + b; }
INLINE vec vec_sub(vec a, vec b) { return a - b; }
INLINE vec vec_mul(vec a, vec b) { return a * b; }
INLINE vec vec_fma(vec a, vec b, vec c) { return c + a * b; }
INLINE vec vec_fnma(vec a, vec b, vec c) { return c - a * b; }
INLINE vec vec_reverse(vec a) { return (vec){a[1], a[0]}; }

INLINE vec vec_select_less(vec a, vec b, vec x, vec y) {
    vec_words less = (vec_words)(a < b);
    return (vec)(((vec_words)x & less) | ((vec_words)y & ~less));
}

INLINE vec vec_min(vec a, vec b) { return vec_select_less(a, b, a, b); }
INLINE vec vec_max(vec a, vec b) { return vec_select_less(b, a, a, b); }

INLINE unsigned vec_less_bits(vec a, vec b) {
    vec_words bits = (vec_words)(a < b) & (vec_words){1, 2};
    return (unsigned)(bits[0] | bits[1]);
}

INLINE vec vec_where_less(vec a, vec b, vec x) { return (vec)((vec_words)x & (vec_words)(a < b)); }

INLINE void vec_transpose(vec *v) {
    vec first = {v[0][0], v[1][0]};
    v[1] = (vec){v[0][1], v[1][1]};
    v[0] = first;
}

INLINE void vec_load_pairs(const double *const *from, vec *re, vec *im) {
    vec even = vec_load(from[0]), odd = vec_load(from[1]);
    *re = (vec){even[0], odd[0]};
    *im = (vec){even[1], odd[1]};
}

INLINE vec vec_div(vec a, vec b) { return a / b; }
INLINE vec vec_floor(vec a) { return (vec){__builtin_floor(a[0]), __builtin_floor(a[1])}; }
INLINE vec vec_round(vec a) { return (vec){__builtin_rint(a[0]), __builtin_rint(a[1])}; }
INLINE vec vec_abs(vec a) { return (vec)((vec_words)a & INT64_MAX); }

INLINE vec vec_scale_by(vec a, vec rounded) {
    return (vec)((vec_words)a + ((vec_words)rounded << 52));
}

INLINE vec vec_repeat_pair(const double *pair) { return vec_load(pair); }
INLINE vec vec_swap_in_pairs(vec a) { return vec_reverse(a); }
INLINE vec vec_even_and_odd(vec a, vec b) { return (vec){a[0], b[1]}; }

INLINE void vec_store_indices(uint32_t *to, vec a, uint32_t limit) {
    vec top = vec_set(limit), index = vec_select_less(vec_set(-1), a, vec_min(a, top), top);
    to[0] = (uint32_t)(int32_t)index[0], to[1] = (uint32_t)(int32_t)index[1];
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
