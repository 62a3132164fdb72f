/* A complex number in each lane. */
#ifndef FGT1D_SIMD_COMPLEX_H
#define FGT1D_SIMD_COMPLEX_H

#include "simd/simd.h"

typedef struct {
    vec re, im;
} complex_vec;

/* a b + c */
INLINE complex_vec complex_fma(complex_vec a, complex_vec b, complex_vec c) {
    return (complex_vec){vec_fnma(a.im, b.im, vec_fma(a.re, b.re, c.re)),
                         vec_fma(a.im, b.re, vec_fma(a.re, b.im, c.im))};
}

/* h += (decay - 1) h + added. lost is what the last step rounded away; the caller counts it into
 * added, and gets this step's in its place. */
INLINE complex_vec compensated_step(complex_vec h, complex_vec decay_less_one, complex_vec added,
                                    complex_vec *lost) {
    complex_vec change = complex_fma(decay_less_one, h, added);
    complex_vec sum = {vec_add(h.re, change.re), vec_add(h.im, change.im)};
    *lost = (complex_vec){vec_sub(change.re, vec_sub(sum.re, h.re)),
                          vec_sub(change.im, vec_sub(sum.im, h.im))};
    return sum;
}

#endif
