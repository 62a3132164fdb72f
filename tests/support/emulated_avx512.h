/* Portable AVX-512 intrinsics from SIMDe, included ahead of the kernels. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* Missing from SIMDe. */
static inline simde__m256i truncate_to_ints(simde__m512d a) {
    double lanes[8];
    int32_t ints[8];
    simde_mm512_storeu_pd(lanes, a);
    for (int i = 0; i < 8; i++) ints[i] = (int32_t)lanes[i];
    return simde_mm256_loadu_si256(ints);
}
#undef _mm512_cvttpd_epi32
#define _mm512_cvttpd_epi32 truncate_to_ints /* NOLINT(bugprone-reserved-identifier) */
