/* Short polynomials, as trees, so that no step waits long for the one before. */
#ifndef FGT1D_SIMD_POWERS_H
#define FGT1D_SIMD_POWERS_H

#include "simd/simd.h"

/* powers[p] = factor s^p, for a count from 2 to VEC_WIDTH. */
INLINE void raise_powers(vec factor, vec s, int count, vec *powers) {
    powers[0] = factor;
    powers[1] = vec_mul(factor, s);
    vec square = vec_mul(s, s), fourth = vec_mul(square, square);
    UNROLLED for (int p = 2; p < VEC_WIDTH; p++) {
        if (p < count)
            powers[p] = p < 4 ? vec_mul(powers[p - 2], square) : vec_mul(powers[p - 4], fourth);
    }
}

/* sum_p terms[p] s^p by Estrin's scheme, for a count that is a power of two. Overwrites terms. */
INLINE vec sum_powers(vec *terms, int count, vec s) {
    UNROLLED for (int n = count / 2; n >= 1; n /= 2, s = vec_mul(s, s)) {
        UNROLLED for (int p = 0; p < n; p++) terms[p] = vec_fma(terms[2 * p + 1], s, terms[2 * p]);
    }
    return terms[0];
}

#endif
