#include "runtime/parallel.h"

#include "base/numbers.h"
#include "runtime/counter.h"
#include "runtime/placement.h"

#include <omp.h>

typedef struct {
    int64_t n, ranges;
    int64_t length; /* 0 for even parts */
    bool uneven;
    fgt1d_task *task;
    void *context;
} loop;

static int64_t range_start(const loop *job, int64_t index) {
    return job->length ? min_count(index * job->length, job->n)
                       : part_start(job->n, index, job->ranges);
}

static void run_range(const loop *job, int64_t index, int worker) {
    job->task(job->context,
              (fgt1d_range){range_start(job, index), range_start(job, index + 1), index, worker});
}

static void run_alone(const loop *job) {
    fgt1d_float_state before;
    float_state_save(&before);
    float_state_use_fast();
    for (int64_t i = 0; i < job->ranges; i++) run_range(job, i, 0);
    float_state_restore(&before);
}

/* Not inlined: clang starts the OpenMP runtime on entry to any function with a parallel region. */
__attribute__((noinline)) static void run_together(const fgt1d_team *team, const loop *job) {
    /* New threads inherit this state, and outlive the call in the caller's OpenMP pool. */
    float_state_restore(&team->caller_state);
    fgt1d_counter finished = COUNTER_INIT;
#pragma omp parallel num_threads(team->size)
    {
        int worker = omp_get_thread_num(), granted = omp_get_num_threads();
        fgt1d_float_state before;
        float_state_save(&before);
        float_state_use_fast();
        fgt1d_call_scope outer = fgt1d_swap_scope((fgt1d_call_scope){true, team->cancellation});
        bool pinned = fgt1d_placement_pin(team->placement, worker);
        if (job->uneven) {
#pragma omp for schedule(dynamic) nowait
            for (int64_t i = 0; i < job->ranges; i++) run_range(job, i, worker);
        } else {
            int64_t end = part_start(job->ranges, worker + 1, granted);
            for (int64_t i = part_start(job->ranges, worker, granted); i < end; i++)
                run_range(job, i, worker);
        }
        if (pinned) fgt1d_placement_unpin(team->placement, worker);
        /* Only the caller's thread may run the cancel check, so it cannot idle at the barrier. */
        if (team->cancellation && worker > 0) fgt1d_counter_raise(&finished);
        if (team->cancellation && worker == 0)
            fgt1d_counter_await(&finished, granted - 1, team->cancellation);
        (void)fgt1d_swap_scope(outer);
        float_state_restore(&before);
    }
    fgt1d_counter_destroy(&finished);
    float_state_use_default();
}

static void run(const fgt1d_team *team, loop job) {
    if (team->size == 1 || job.ranges <= 1)
        run_alone(&job);
    else
        run_together(team, &job);
}

void fgt1d_for_ranges(const fgt1d_team *team, int64_t n, int64_t length, fgt1d_task *task,
                      void *context) {
    run(team, (loop){n, divide_up(n, length), length, false, task, context});
}

void fgt1d_for_uneven_ranges(const fgt1d_team *team, int64_t n, int64_t length, fgt1d_task *task,
                             void *context) {
    run(team, (loop){n, divide_up(n, length), length, true, task, context});
}

void fgt1d_for_parts(const fgt1d_team *team, int64_t n, int64_t parts, fgt1d_task *task,
                     void *context) {
    run(team, (loop){n, parts, 0, false, task, context});
}
