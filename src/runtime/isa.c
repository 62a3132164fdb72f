#include "runtime/isa.h"

#include <limits.h>
#include <stdatomic.h>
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

#ifdef FGT1D_HAVE_AVX2
#include <cpuid.h>

/* Not __builtin_cpu_supports, which in GCC 12 finds nothing unless it knows the vendor. */
static fgt1d_isa_id ask_cpu(void) {
    enum { YMM_STATE = 0x06, ZMM_STATE = 0xe6 }; /* the registers that the system must save */
    const unsigned basics = bit_OSXSAVE | bit_AVX | bit_FMA;
    unsigned eax, ebx, ecx, edx, saved;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || (ecx & basics) != basics) return ISA_GENERIC;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
    if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return ISA_GENERIC;
    if (!(ebx & bit_AVX2) || (saved & YMM_STATE) != YMM_STATE) return ISA_GENERIC;
    return ebx & bit_AVX512F && (saved & ZMM_STATE) == ZMM_STATE ? ISA_AVX512 : ISA_AVX2;
}

/* Asked once, since CPUID takes microseconds in a virtual machine. */
static int widest_of_cpu(void) {
    static atomic_int widest = -1;
    if (widest < 0) widest = (int)ask_cpu();
    return widest;
}
#endif

const fgt1d_isa *fgt1d_choose_isa(void) {
    int cap = highest_allowed();
#if defined(FGT1D_EMULATED_AVX512)
    if (cap >= ISA_AVX512) return &isas[ISA_AVX512];
#elif defined(FGT1D_HAVE_AVX512)
    if (cap >= ISA_AVX512 && widest_of_cpu() >= ISA_AVX512) return &isas[ISA_AVX512];
#endif
#ifdef FGT1D_HAVE_AVX2
    if (cap >= ISA_AVX2 && widest_of_cpu() >= ISA_AVX2) return &isas[ISA_AVX2];
#endif
#ifdef FGT1D_HAVE_NEON
    if (cap >= ISA_NEON) return &isas[ISA_NEON];
#endif
    return cap >= ISA_GENERIC ? &isas[ISA_GENERIC] : NULL;
}
