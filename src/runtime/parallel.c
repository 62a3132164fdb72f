#include "runtime/parallel.h"

#include "base/numbers.h"
#include "base/workspace.h"
#include "runtime/pinning.h"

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

typedef struct {
    const fgt1d_team *team;
    const loop *job;
    fgt1d_workspace *workspace;
    _Atomic int64_t next; /* the first uneven range that no worker has taken */
} shared_loop;

static void run_as_worker(void *context, int worker, int workers) {
    shared_loop *shared = context;
    const fgt1d_team *team = shared->team;
    const loop *job = shared->job;
    if (workers > team->size) workers = team->size;
    if (worker >= workers) return;
    fgt1d_float_state before;
    float_state_save(&before);
    float_state_use_fast();
    fgt1d_call_scope outer = fgt1d_swap_scope((fgt1d_call_scope){true, true, team->cancellation});
    fgt1d_workspace *own = fgt1d_swap_workspace(shared->workspace);
    fgt1d_pin_once(team->crew.placement, worker);
    if (job->uneven) {
        for (int64_t i; (i = shared->next++) < job->ranges;) run_range(job, i, worker);
    } else {
        int64_t end = part_start(job->ranges, worker + 1, workers);
        for (int64_t i = part_start(job->ranges, worker, workers); i < end; i++)
            run_range(job, i, worker);
    }
    (void)fgt1d_swap_workspace(own);
    (void)fgt1d_swap_scope(outer);
    float_state_restore(&before);
}

static void run_together(const fgt1d_team *team, const loop *job) {
    shared_loop shared = {team, job, fgt1d_current_workspace(), 0};
    /* The cancel check may call the library while this thread waits for the others. */
    fgt1d_call_scope outer = fgt1d_swap_scope((fgt1d_call_scope){true, true, team->cancellation});
    fgt1d_crew crew = team->crew;
    if (crew.threads == 0) crew.threads = team->size; /* a team that was given its size by hand */
    fgt1d_crew_run(&crew, run_as_worker, &shared, &team->caller_state, team->cancellation);
    (void)fgt1d_swap_scope(outer);
}

static void run(const fgt1d_team *team, loop job) {
    if (team->size == 1 || job.ranges <= 1 || fgt1d_current_scope().in_loop)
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
