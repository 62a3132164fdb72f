/* A thread's floating-point controls and flags, which belong to the caller. */
#ifndef FGT1D_RUNTIME_FLOAT_STATE_H
#define FGT1D_RUNTIME_FLOAT_STATE_H

#if defined(__x86_64__)
#include <xmmintrin.h>

/* The core uses no x87 instruction, and MXCSR alone is far cheaper to switch than fenv_t. */
typedef unsigned fgt1d_float_state;
enum { MXCSR_DEFAULT = 0x1f80, MXCSR_FLUSH_TO_ZERO = 0x8000 };

static inline void float_state_save(fgt1d_float_state *state) { *state = _mm_getcsr(); }
static inline void float_state_restore(const fgt1d_float_state *state) { _mm_setcsr(*state); }
static inline void float_state_use_default(void) { _mm_setcsr(MXCSR_DEFAULT); }

/* As the default, but results that would be subnormal, and slow, become zero. */
static inline void float_state_use_fast(void) { _mm_setcsr(MXCSR_DEFAULT | MXCSR_FLUSH_TO_ZERO); }

#else
#include <fenv.h>

typedef fenv_t fgt1d_float_state;

static inline void float_state_save(fgt1d_float_state *state) { (void)fegetenv(state); }
static inline void float_state_restore(const fgt1d_float_state *state) { (void)fesetenv(state); }
static inline void float_state_use_default(void) { (void)fesetenv(FE_DFL_ENV); }
static inline void float_state_use_fast(void) { float_state_use_default(); }

#endif
#endif
