#include "phases.h"

#include "runtime/parallel.h"
#include "sweep/exponentials.h"

#include <omp.h>

phase_clocks phases;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
#define CLOCKED(name, clock, applies, parameters, arguments)                                       \
    void __real_##name parameters;                                                                 \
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

typedef void parallel_loop(const fgt1d_team *, int64_t, int64_t, fgt1d_task *, void *);

#define CLOCKED_LOOP(name)                                                                         \
    parallel_loop name; /* fails if its header says otherwise */                                   \
    CLOCKED(name, shared, team->size > 1 && n > 1,                                                 \
            (const fgt1d_team *team, int64_t n, int64_t size, fgt1d_task *task, void *context),    \
            (team, n, size, task, context))

CLOCKED_LOOP(fgt1d_for_ranges)
CLOCKED_LOOP(fgt1d_for_uneven_ranges)
CLOCKED_LOOP(fgt1d_for_parts)
CLOCKED_DECAYS(generic)
#if defined(__x86_64__)
CLOCKED_DECAYS(avx2)
CLOCKED_DECAYS(avx512)
#elif defined(__aarch64__)
CLOCKED_DECAYS(neon)
#endif
/* NOLINTEND(bugprone-reserved-identifier) */
