#include "runtime/sums.h"

#include "base/numbers.h"

enum { MAX_PARTS = 256, LEAST_PART = 4096 };

typedef struct {
    fgt1d_sum_task *task;
    const void *context;
    int64_t n, parts;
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
    int64_t part = range.index;
    ranges_job *job = context;
    /* Subnormal weights are ordinary, where they come from likelihoods. */
    float_state_use_default();
    running_sums all = {{0, 0}, {0, 0}};
    int64_t end = part_start(job->n, part + 1, job->parts);
    for (int64_t at = part_start(job->n, part, job->parts); at < end; at += LONGEST_RANGE)
        add_sums(&all, job->task(job->context, at, min_count(at + LONGEST_RANGE, end)));
    job->found[part] = totals_of(all);
}

fgt1d_sums fgt1d_sum_ranges(const fgt1d_runtime *runtime, int64_t n, fgt1d_sum_task *task,
                            const void *context) {
    ranges_job job;
    job.task = task;
    job.context = context;
    job.n = n;
    job.parts = min_count(divide_up(n, LEAST_PART), MAX_PARTS);
    for_each_uneven(&runtime->team, job.parts, run_part, &job);
    running_sums all = {{0, 0}, {0, 0}};
    for (int64_t part = 0; part < job.parts; part++) add_sums(&all, job.found[part]);
    return totals_of(all);
}
