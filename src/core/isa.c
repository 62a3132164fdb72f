#include "core/isa.h"

#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

extern const fgt1d_isa fgt1d_isa_generic, fgt1d_isa_neon, fgt1d_isa_avx2, fgt1d_isa_avx512;

enum { GENERIC, NEON, AVX2, AVX512, ISA_COUNT };

/* The cap is a rank, so one setting serves a cluster of mixed architectures. */
static int highest_allowed(void) {
    static const char *const names[ISA_COUNT] = {"generic", "neon", "avx2", "avx512"};
    const char *cap = getenv("FGT1D_ISA");
    if (!cap || !*cap) return INT_MAX;
    for (int rank = 0; rank < ISA_COUNT; rank++)
        if (strcasecmp(cap, names[rank]) == 0) return rank;
    return -1;
}

const fgt1d_isa *fgt1d_choose_isa(void) {
    int cap = highest_allowed();
#if defined(FGT1D_EMULATED_AVX512)
    if (cap >= AVX512) return &fgt1d_isa_avx512;
#elif defined(FGT1D_HAVE_AVX512)
    if (cap >= AVX512 && __builtin_cpu_supports("avx512f")) return &fgt1d_isa_avx512;
#endif
#ifdef FGT1D_HAVE_AVX2
    if (cap >= AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &fgt1d_isa_avx2;
#endif
#ifdef FGT1D_HAVE_NEON
    if (cap >= NEON) return &fgt1d_isa_neon;
#endif
    return cap >= GENERIC ? &fgt1d_isa_generic : NULL;
}
