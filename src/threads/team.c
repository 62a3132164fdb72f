#include "threads/team.h"

#include "core/numbers.h"
#include "threads/fork.h"
#include "threads/placement.h"
#include "threads/quota.h"

#include <errno.h>
#include <omp.h>
#include <stdbool.h>

enum {
    WORK_PER_THREAD = 8192,       /* less does not pay for waking a thread */
    WORK_WORTH_PINNING = 1 << 21, /* the first pinned call loads the topology */
    MAX_THREADS = 1024            /* OpenMP runtimes abort when they cannot start a thread */
};

void fgt1d_team_open(fgt1d_team *team) {
    *team = (fgt1d_team){.size = 1, .caller_errno = errno};
    float_state_save(&team->caller_state);
    float_state_use_default();
}

int fgt1d_team_size(int threads, int64_t work) {
    int64_t useful = min_count(work / WORK_PER_THREAD, MAX_THREADS);
    if (useful <= 1 || threads == 1 || fgt1d_fork_broke_threads()) return 1;
    if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
    if (threads == 0) {
        threads = omp_get_max_threads();
        int quota = fgt1d_cpu_quota();
        if (quota > 0 && quota < threads) threads = quota;
    }
    return (int)min_count(min_count(threads, omp_get_thread_limit()), useful);
}

void fgt1d_team_hire(fgt1d_team *team, int threads, fgt1d_pinning pinning, int64_t work) {
    team->size = fgt1d_team_size(threads, work);
    if (team->size == 1 || pinning == FGT1D_PINNING_NONE) return;
    if (pinning == FGT1D_PINNING_AUTO && work < WORK_WORTH_PINNING) return;
    /* In both cases someone else has already decided where threads run. */
    if (omp_in_parallel() || omp_get_proc_bind() != omp_proc_bind_false) return;
    team->placement = fgt1d_placement_create(team->size, pinning);
}

void fgt1d_team_close(fgt1d_team *team) {
    fgt1d_placement_destroy(team->placement);
    float_state_restore(&team->caller_state);
    errno = team->caller_errno;
}

static void run_alone(int64_t count, fgt1d_task *task, void *context) {
    fgt1d_float_state before;
    float_state_save(&before);
    float_state_use_fast();
    for (int64_t i = 0; i < count; i++) task(context, i, 0);
    float_state_restore(&before);
}

/* Not inlined: clang starts the OpenMP runtime on entry to any function with a parallel region. */
__attribute__((noinline)) static void run_together(const fgt1d_team *team, int64_t count,
                                                   fgt1d_task *task, void *context, bool uneven) {
    /* New threads inherit this state, and outlive the call in the caller's OpenMP pool. */
    float_state_restore(&team->caller_state);
#pragma omp parallel num_threads(team->size)
    {
        int worker = omp_get_thread_num(), granted = omp_get_num_threads();
        fgt1d_float_state before;
        float_state_save(&before);
        float_state_use_fast();
        bool pinned = fgt1d_placement_pin(team->placement, worker);
        if (uneven) {
#pragma omp for schedule(dynamic) nowait
            for (int64_t i = 0; i < count; i++) task(context, i, worker);
        } else {
            int64_t end = part_start(count, worker + 1, granted);
            for (int64_t i = part_start(count, worker, granted); i < end; i++)
                task(context, i, worker);
        }
        if (pinned) fgt1d_placement_unpin(team->placement, worker);
        float_state_restore(&before);
    }
    float_state_use_default();
}

static void run(const fgt1d_team *team, int64_t count, fgt1d_task *task, void *context,
                bool uneven) {
    if (team->size == 1 || count <= 1)
        run_alone(count, task, context);
    else
        run_together(team, count, task, context, uneven);
}

void fgt1d_team_for(const fgt1d_team *team, int64_t count, fgt1d_task *task, void *context) {
    run(team, count, task, context, false);
}

void fgt1d_team_for_uneven(const fgt1d_team *team, int64_t count, fgt1d_task *task, void *context) {
    run(team, count, task, context, true);
}
