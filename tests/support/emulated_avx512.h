/* Portable AVX-512 intrinsics from SIMDe, included ahead of the kernels. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
