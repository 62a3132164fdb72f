#include "runtime/crew.h"

#include "runtime/counter.h"
#include "runtime/openmp.h"
#include "runtime/process.h"

/* Not inlined: clang starts the OpenMP runtime on entry to any function with a parallel region. */
__attribute__((noinline)) static void run_region(const fgt1d_crew *crew, fgt1d_worker_body *body,
                                                 void *context, fgt1d_cancellation *cancellation) {
    fgt1d_counter finished = COUNTER_INIT;
    (void)crew; /* unused without OpenMP */
#ifdef _OPENMP
#pragma omp parallel num_threads(crew->threads)
#endif
    {
        int worker = omp_get_thread_num(), workers = omp_get_num_threads();
        body(context, worker, workers);
        /* Only the caller's thread may run the cancel check, so it cannot idle at the barrier. */
        if (cancellation && worker > 0) fgt1d_counter_raise(&finished);
        if (cancellation && worker == 0) fgt1d_counter_await(&finished, workers - 1, cancellation);
    }
    fgt1d_counter_destroy(&finished);
}

/* Under OMP_PROC_BIND, a thread's first region binds it to the first place for good. */
static void run_region_keeping_mask(const fgt1d_crew *crew, fgt1d_worker_body *body, void *context,
                                    fgt1d_cancellation *cancellation) {
    static _Thread_local bool has_led_a_region;
    fgt1d_cpu_mask before;
    bool at_risk = crew->places.count > 0 && !has_led_a_region && fgt1d_read_cpu_mask(&before);
    run_region(crew, body, context, cancellation);
    has_led_a_region = true;
    if (at_risk) fgt1d_restore_cpu_mask(&before);
}

void fgt1d_crew_run(const fgt1d_crew *crew, fgt1d_worker_body *body, void *context,
                    const fgt1d_float_state *caller_state, fgt1d_cancellation *cancellation) {
    if (crew->uses_openmp && fgt1d_enter_openmp()) {
        float_state_restore(caller_state);
        run_region_keeping_mask(crew, body, context, cancellation);
        fgt1d_leave_openmp();
    } else {
        fgt1d_pool_run(crew->threads, crew->places, body, context, cancellation);
    }
    float_state_use_default();
}
