#include "runtime/sums.h"

#include "base/error.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

/* Enough to balance a large team, and few enough for their sums to fit the stack. */
enum { MAX_PARTS = 256 };

typedef struct {
    fgt1d_sum_task *task;
    const void *context;
    fgt1d_sums found[MAX_PARTS];
} ranges_job;

typedef struct {
    fgt1d_sums sums, lost;
} running_sums;

static void add_sums(running_sums *to, fgt1d_sums term) {
    add_exactly(&to->sums.first, &to->lost.first, term.first);
    add_exactly(&to->sums.second, &to->lost.second, term.second);
}

static fgt1d_sums totals_of(running_sums all) {
    return (fgt1d_sums){all.sums.first + all.lost.first, all.sums.second + all.lost.second};
}

static void run_part(void *context, fgt1d_range range) {
    ranges_job *job = context;
    float_state_use_default();
    running_sums all = {{0, 0}, {0, 0}};
    for (int64_t at = range.begin; at < range.end; at += LONGEST_RANGE)
        add_sums(&all, job->task(job->context, at, min_count(at + LONGEST_RANGE, range.end)));
    job->found[range.index] = totals_of(all);
}

fgt1d_sums fgt1d_sum_ranges(const fgt1d_runtime *runtime, int64_t n, fgt1d_sum_task *task,
                            const void *context) {
    ranges_job job;
    job.task = task;
    job.context = context;
    int64_t parts = min_count(divide_up(n, WORTHWHILE_RANGE), MAX_PARTS);
    fgt1d_for_parts(&runtime->team, n, parts, run_part, &job);
    running_sums all = {{0, 0}, {0, 0}};
    for (int64_t part = 0; part < parts; part++) add_sums(&all, job.found[part]);
    return totals_of(all);
}

typedef struct {
    const fgt1d_team *team;
    fgt1d_fallible_task *task;
    const void *context;
    atomic_bool failed;
    /* A copy of the first failure, since each thread has a record of its own. */
    fgt1d_error error;
    char argument[ARGUMENT_BYTES], message[MESSAGE_BYTES];
} fallible_job;

static void try_range(void *context, fgt1d_range range) {
    fallible_job *job = context;
    if (atomic_load(&job->failed)) return;
    float_state_use_default();
    fgt1d_status status = fgt1d_check_cancelled(job->team);
    if (!status) status = job->task(job->context, range.begin, range.end);
    if (!status || atomic_exchange(&job->failed, true)) return;
    const fgt1d_error *error = fgt1d_last_error();
    (void)snprintf(job->argument, sizeof job->argument, "%s", error->argument);
    (void)snprintf(job->message, sizeof job->message, "%s", error->message);
    job->error = (fgt1d_error){status, job->argument, error->index, job->message};
}

fgt1d_status fgt1d_try_ranges(const fgt1d_runtime *runtime, int64_t n, int64_t length,
                              fgt1d_fallible_task *task, const void *context) {
    fallible_job job = {.team = &runtime->team, .task = task, .context = context};
    fgt1d_for_uneven_ranges(&runtime->team, n, length, try_range, &job);
    return job.error.status ? fgt1d_set_last_error(&job.error) : FGT1D_OK;
}
