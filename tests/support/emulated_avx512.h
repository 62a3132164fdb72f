/* Portable AVX-512 intrinsics from SIMDe, included ahead of the kernels. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* SIMDe 0.7 lacks this one. */
#ifndef _mm512_cvttpd_epi32
static inline simde__m256i truncate_halves(simde__m512d a) {
    return simde_mm256_set_m128i(simde_mm256_cvttpd_epi32(simde_mm512_extractf64x4_pd(a, 1)),
                                 simde_mm256_cvttpd_epi32(simde_mm512_castpd512_pd256(a)));
}
#define _mm512_cvttpd_epi32 truncate_halves
#endif
