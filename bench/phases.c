#include "phases.h"

#include "sweep/exponentials.h"

#include <omp.h>

phase_clocks phases;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
#define CLOCKED(name, clock, applies, parameters, arguments)                                       \
    void __real_##name parameters __attribute__((weak));                                           \
    void __wrap_##name parameters;                                                                 \
    void __wrap_##name parameters {                                                                \
        if (phases.running && (applies)) phases.clock -= omp_get_wtime();                          \
        __real_##name arguments;                                                                   \
        if (phases.running && (applies)) phases.clock += omp_get_wtime();                          \
    }

#define CLOCKED_DECAYS(isa)                                                                        \
    CLOCKED(fgt1d_fill_decays_##isa, exponentials, !omp_in_parallel(),                             \
            (const fgt1d_approximation *approximation, expansion chosen, int mode, int group,      \
             int begin, int end, void *tile),                                                      \
            (approximation, chosen, mode, group, begin, end, tile))

#define CLOCKED_LOOP(name)                                                                         \
    CLOCKED(name, shared, team->size > 1 && n > 1,                                                 \
            (const fgt1d_team *team, int64_t n, int64_t cut, fgt1d_task *task, void *context),     \
            (team, n, cut, task, context))

CLOCKED_LOOP(fgt1d_for_ranges)
CLOCKED_LOOP(fgt1d_for_uneven_ranges)
CLOCKED_LOOP(fgt1d_for_parts)
CLOCKED(fgt1d_sweep_run, sweep, true, (fgt1d_sweep * sweep, fgt1d_line line), (sweep, line))
CLOCKED_DECAYS(generic)
CLOCKED_DECAYS(neon)
CLOCKED_DECAYS(avx2)
CLOCKED_DECAYS(avx512)
/* NOLINTEND(bugprone-reserved-identifier) */
