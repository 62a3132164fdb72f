#include "phases.h"

#include "sweep/exponentials.h"

#include <omp.h>

phase_clocks phases;

typedef void fill_decays(const fgt1d_approximation *, expansion, int, int, int, int, void *);

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
#define CLOCKED_DECAYS(isa)                                                                        \
    fill_decays __real_fgt1d_fill_decays_##isa, __wrap_fgt1d_fill_decays_##isa;                    \
    void __wrap_fgt1d_fill_decays_##isa(const fgt1d_approximation *approximation,                  \
                                        expansion chosen, int mode, int group, int begin, int end, \
                                        void *tile) {                                              \
        bool clocked = phases.running && !omp_in_parallel();                                       \
        if (clocked) phases.exponentials -= omp_get_wtime();                                       \
        __real_fgt1d_fill_decays_##isa(approximation, chosen, mode, group, begin, end, tile);      \
        if (clocked) phases.exponentials += omp_get_wtime();                                       \
    }

CLOCKED_DECAYS(generic)
#if defined(__x86_64__)
CLOCKED_DECAYS(avx2)
CLOCKED_DECAYS(avx512)
#elif defined(__aarch64__)
CLOCKED_DECAYS(neon)
#endif
/* NOLINTEND(bugprone-reserved-identifier) */
