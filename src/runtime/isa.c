#include "runtime/isa.h"

#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <strings.h>

static const fgt1d_isa isas[ISA_COUNT] = {{ISA_GENERIC, 2, "generic"},
                                          {ISA_NEON, 2, "neon"},
                                          {ISA_AVX2, 4, "avx2"},
                                          {ISA_AVX512, 8, "avx512"}};

/* The cap is a place in one order, so one setting serves a cluster of mixed architectures. */
static int highest_allowed(void) {
    const char *cap = getenv("FGT1D_ISA");
    if (!cap || !*cap) return INT_MAX;
    for (int id = 0; id < ISA_COUNT; id++)
        if (strcasecmp(cap, isas[id].name) == 0) return id;
    return -1;
}

const fgt1d_isa *fgt1d_choose_isa(void) {
    int cap = highest_allowed();
#if defined(FGT1D_EMULATED_AVX512)
    if (cap >= ISA_AVX512) return &isas[ISA_AVX512];
#elif defined(FGT1D_HAVE_AVX512)
    if (cap >= ISA_AVX512 && __builtin_cpu_supports("avx512f")) return &isas[ISA_AVX512];
#endif
#ifdef FGT1D_HAVE_AVX2
    if (cap >= ISA_AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &isas[ISA_AVX2];
#endif
#ifdef FGT1D_HAVE_NEON
    if (cap >= ISA_NEON) return &isas[ISA_NEON];
#endif
    return cap >= ISA_GENERIC ? &isas[ISA_GENERIC] : NULL;
}
