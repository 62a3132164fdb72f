#include "sort/merge_sort.h"

enum { MAX_CHUNK = 65536 - 8, LINE = 8 };

int64_t fgt1d_chunk_length(int64_t n, int threads) {
    /* A power of two of chunks merges with no run left over. */
    int64_t chunks = 1, fewest = threads > 1 ? 4 * (int64_t)threads : 1;
    while (chunks < fewest || chunks * MAX_CHUNK < n) chunks *= 2;
    /* An odd number of cache lines, or chunks read side by side would share cache sets. */
    return (divide_up(divide_up(n, chunks), LINE) | 1) * LINE;
}

typedef struct {
    const fgt1d_sort_kernels *kernels;
    double *from, *to;
    int64_t n, run_length, parts;
} level;

/* Writes one even share of a level's output, whichever pairs of runs it cuts through. */
static void merge_part(void *context, int64_t part, int worker) {
    (void)worker;
    const level *job = context;
    int64_t at = part_start(job->n, part, job->parts);
    int64_t end = part_start(job->n, part + 1, job->parts);
    while (at < end) {
        int64_t pair = at - at % (2 * job->run_length);
        int64_t n_a = min_count(job->run_length, job->n - pair);
        int64_t n_b = min_count(job->run_length, job->n - pair - n_a);
        const double *a = job->from + pair, *b = a + n_a;
        int64_t first = at - pair, last = min_count(end - pair, n_a + n_b);
        int64_t a_first = merge_split(a, n_a, b, n_b, first), b_first = first - a_first;
        int64_t a_last = merge_split(a, n_a, b, n_b, last), b_last = last - a_last;
        job->kernels->merge(a + a_first, a_last - a_first, b + b_first, b_last - b_first,
                            job->to + at);
        at = pair + last;
    }
}

double *fgt1d_merge_runs(const fgt1d_runtime *runtime, double *words, double *spare, int64_t n,
                         int64_t run_length) {
    level job = {runtime->isa->sort, words, spare, n, run_length, runtime->team.size};
    for (; job.run_length < n; job.run_length *= 2) {
        fgt1d_team_for(&runtime->team, job.parts, merge_part, &job);
        double *merged = job.to;
        job.to = job.from;
        job.from = merged;
    }
    return job.from;
}

static void sort_chunk(void *context, int64_t chunk, int worker) {
    (void)worker;
    const level *job = context;
    int64_t begin = chunk * job->run_length;
    job->kernels->sort(job->from + begin, job->to + begin,
                       min_count(job->run_length, job->n - begin));
}

void fgt1d_sort_words(const fgt1d_runtime *runtime, double *words, double *spare, int64_t n) {
    if (runtime->team.size == 1) {
        runtime->isa->sort->sort(words, spare, n);
        return;
    }
    level job = {runtime->isa->sort, words, spare, n, fgt1d_chunk_length(n, runtime->team.size), 0};
    fgt1d_team_for(&runtime->team, divide_up(n, job.run_length), sort_chunk, &job);
    if (fgt1d_merge_runs(runtime, words, spare, n, job.run_length) == words) return;
    /* Merging a single run copies it, in parallel. */
    job = (level){runtime->isa->sort, spare, words, n, n, runtime->team.size};
    fgt1d_team_for(&runtime->team, job.parts, merge_part, &job);
}
