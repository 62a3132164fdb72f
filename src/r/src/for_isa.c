/* Compiles the file FGT1D_LOOPS for one instruction set, which the library calls only on a CPU that
 * has it. R takes flags such as -mavx2 to mean that a package is not portable, hence the pragmas.
 */
#if defined(FGT1D_ISA_AVX2) || defined(FGT1D_ISA_AVX512)
#include <immintrin.h>

#if defined(__clang__) && defined(FGT1D_ISA_AVX2)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#elif defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,fma"))), apply_to = function)
#elif defined(FGT1D_ISA_AVX2)
#pragma GCC target("avx2,fma")
#else
#pragma GCC target("avx512f,fma")
#endif
#endif

#include FGT1D_LOOPS // NOLINT(bugprone-suspicious-include)

#if defined(__clang__) && (defined(FGT1D_ISA_AVX2) || defined(FGT1D_ISA_AVX512))
#pragma clang attribute pop
#endif
