#include "phases.h"

#include "sweep/exponentials.h"

#include <omp.h>

phase_clocks phases;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
#define CLOCKED(name, clock, parameters, arguments)                                                \
    void __real_##name parameters __attribute__((weak));                                           \
    void __wrap_##name parameters;                                                                 \
    void __wrap_##name parameters {                                                                \
        if (phases.running) phases.clock -= omp_get_wtime();                                       \
        __real_##name arguments;                                                                   \
        if (phases.running) phases.clock += omp_get_wtime();                                       \
    }

#define CLOCKED_DECAYS(isa)                                                                        \
    CLOCKED(fgt1d_fill_decays_##isa, exponentials,                                                 \
            (const fgt1d_recipe *recipe, expansion chosen, int mode, int group, int begin,         \
             int end, void *tile),                                                                 \
            (recipe, chosen, mode, group, begin, end, tile))

CLOCKED(fgt1d_sweep_run, sweep, (fgt1d_sweep * sweep, fgt1d_line line), (sweep, line))
CLOCKED_DECAYS(generic)
CLOCKED_DECAYS(neon)
CLOCKED_DECAYS(avx2)
CLOCKED_DECAYS(avx512)
/* NOLINTEND(bugprone-reserved-identifier) */
