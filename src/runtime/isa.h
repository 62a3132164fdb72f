/* The instruction set of a call, chosen at run time. */
#ifndef FGT1D_RUNTIME_ISA_H
#define FGT1D_RUNTIME_ISA_H

#include <stdint.h>

/* In the order of FGT1D_ISA's caps. */
typedef enum { ISA_GENERIC, ISA_NEON, ISA_AVX2, ISA_AVX512, ISA_COUNT } fgt1d_isa_id;

typedef struct fgt1d_isa {
    fgt1d_isa_id id;
    int width; /* doubles in a vector */
    const char *name;
} fgt1d_isa;

/* The widest set that the CPU runs and FGT1D_ISA allows. NULL if FGT1D_ISA names none. */
const fgt1d_isa *fgt1d_choose_isa(void);

/* NOLINTBEGIN(bugprone-macro-parentheses): these are initializers. */
#if defined(FGT1D_HAVE_AVX2)
#define FOR_BUILT_ISAS(name)                                                                       \
    [ISA_GENERIC] = &name##_generic, [ISA_AVX2] = &name##_avx2, [ISA_AVX512] = &name##_avx512
#elif defined(FGT1D_HAVE_NEON)
#define FOR_BUILT_ISAS(name) [ISA_GENERIC] = &name##_generic, [ISA_NEON] = &name##_neon
#else
#define FOR_BUILT_ISAS(name) [ISA_GENERIC] = &name##_generic
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

/* A layer lists its vector loops in a struct fgt1d_NAME, which a *_simd.c file defines as
 * ISA_NAME(NAME). This declares them all, and NAME(isa) to pick one. */
#define DECLARE_LOOPS(name)                                                                        \
    extern const struct fgt1d_##name fgt1d_##name##_generic, fgt1d_##name##_neon,                  \
        fgt1d_##name##_avx2, fgt1d_##name##_avx512;                                                \
    static inline const struct fgt1d_##name *name(const fgt1d_isa *isa) {                          \
        static const struct fgt1d_##name *const built[ISA_COUNT] = {FOR_BUILT_ISAS(fgt1d_##name)}; \
        return built[isa->id];                                                                     \
    }

#endif
