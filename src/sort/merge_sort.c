#include "sort/merge_sort.h"

#include "base/error.h"
#include "base/memory.h"

enum {
    MIN_CHUNK = 1024, /* or about half; shorter ones would only add passes of merging */
    MAX_CHUNK = 65536 - 8,
    LINE = 8,
    /* Each pass through memory does up to five merge levels, a window of words at a time. */
    MAX_WAYS = 32,
    WINDOW = 16384
};
static const int64_t LONGEST_PART = 1 << 24; /* of a pass, between two polls for cancellation */

int64_t fgt1d_chunk_length(int64_t n, int threads) {
    /* A power of two of chunks merges with no run left over. */
    int64_t chunks = 1, fewest = threads > 1 ? min_count(4 * (int64_t)threads, n / MIN_CHUNK) : 1;
    while (chunks < fewest || chunks * MAX_CHUNK < n) chunks *= 2;
    /* An odd number of cache lines, or chunks read side by side would share cache sets. */
    return (divide_up(divide_up(n, chunks), LINE) | 1) * LINE;
}

typedef struct {
    const double *next, *end;
} run;

static int64_t length_of(run r) { return r.end - r.next; }

static int64_t count_below(run r, uint64_t bits) {
    int64_t low = 0;
    for (int64_t open = length_of(r); open > 0; open /= 2)
        low += (open - open / 2) & -(int64_t)(bits_of(r.next[low + open / 2]) < bits);
    return low;
}

/* The bound that exactly `count` words of the runs lie below. Words are distinct. */
static uint64_t bound_above(const run *runs, int ways, int64_t count) {
    run open[MAX_WAYS]; /* the words from low to high */
    memcpy(open, runs, (size_t)ways * sizeof *open);
    uint64_t low = 0, high = INT64_MAX;
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        int64_t below[MAX_WAYS], all_below = 0;
        for (int i = 0; i < ways; i++) all_below += below[i] = count_below(open[i], middle);
        if (all_below == count) return middle;
        if (all_below < count) {
            low = middle + 1;
            count -= all_below;
            for (int i = 0; i < ways; i++) open[i].next += below[i];
        } else {
            high = middle;
            for (int i = 0; i < ways; i++) open[i].end = open[i].next + below[i];
        }
    }
    return low;
}

/* Merges a power of two of short runs in pairs, level by level, between two windows of spare. */
static void merge_window(const fgt1d_sort_loops *loops, run *runs, int ways, double *spare,
                         double *merged) {
    for (int level = 0; ways > 1; ways /= 2, level++) {
        double *to = ways == 2 ? merged : spare + level % 2 * WINDOW;
        for (int i = 0; i < ways / 2; i++) {
            run a = runs[2 * i], b = runs[2 * i + 1];
            loops->merge(a.next, length_of(a), b.next, length_of(b), to, level == 0);
            runs[i] = (run){to, to + length_of(a) + length_of(b)};
            to += length_of(runs[i]);
        }
    }
}

static void merge_ways(const fgt1d_sort_loops *loops, run *runs, int ways, double *spare,
                       double *merged) {
    for (int64_t taken = 1, most = WINDOW / ways; taken > 0; merged += taken) {
        /* Up to this bound, no run has more than its share of a window. */
        uint64_t bound = INT64_MAX;
        for (int i = 0; i < ways; i++)
            if (length_of(runs[i]) > most && bits_of(runs[i].next[most]) < bound)
                bound = bits_of(runs[i].next[most]);
        run window[MAX_WAYS];
        taken = 0;
        for (int i = 0; i < ways; i++) {
            run head = {runs[i].next, runs[i].next + min_count(length_of(runs[i]), most)};
            window[i] = (run){head.next, head.next + count_below(head, bound)};
            runs[i].next = window[i].end;
            taken += length_of(window[i]);
        }
        merge_window(loops, window, ways, spare, merged);
    }
}

typedef struct {
    const fgt1d_sort_loops *loops;
    double *from, *to, *windows;
    int64_t n, run_length;
    const fgt1d_team *team;
    int ways;
} merge_pass;

/* Writes one even part of a pass's output, whichever groups of runs it cuts through. */
static void merge_part(void *context, fgt1d_range range) {
    const merge_pass *job = context;
    int64_t end = range.end, group_length = job->ways * job->run_length;
    for (int64_t at = range.begin; at < end && !fgt1d_is_cancelled(job->team);) {
        int64_t group = at - at % group_length, stop = min_count(end, group + group_length);
        run runs[MAX_WAYS];
        for (int i = 0; i < job->ways; i++)
            runs[i] = (run){job->from + min_count(group + i * job->run_length, job->n),
                            job->from + min_count(group + (i + 1) * job->run_length, job->n)};
        uint64_t first = at == group ? 0 : bound_above(runs, job->ways, at - group);
        uint64_t last = stop == min_count(group + group_length, job->n)
                            ? INT64_MAX
                            : bound_above(runs, job->ways, stop - group);
        for (int i = 0; i < job->ways; i++)
            runs[i] = (run){runs[i].next + count_below(runs[i], first),
                            runs[i].next + count_below(runs[i], last)};
        merge_ways(job->loops, runs, job->ways, job->windows + range.worker * 2 * WINDOW,
                   job->to + at);
        at = stop;
    }
}

fgt1d_status fgt1d_merge_runs(const fgt1d_runtime *runtime, double **words, double **spare,
                              int64_t n, int64_t run_length) {
    const fgt1d_team *team = &runtime->team;
    int levels = bit_length((uint64_t)divide_up(n, run_length) - 1);
    if (levels == 0) return fgt1d_check_cancelled(team);
    merge_pass job = {.loops = sort_loops(runtime->isa),
                      .windows = fgt1d_allocate(team->size, 2 * WINDOW * sizeof(double)),
                      .n = n,
                      .run_length = run_length,
                      .team = team};
    if (!job.windows) return fail_memory();
    for (int64_t passes = divide_up(levels, bit_length(MAX_WAYS - 1)); passes > 0; passes--) {
        int now = (int)(levels / passes);
        job.ways = 1 << now;
        job.from = *words;
        job.to = *spare;
        fgt1d_for_parts(team, n, team->size * divide_up(n, team->size * LONGEST_PART), merge_part,
                        &job);
        *words = job.to;
        *spare = job.from;
        job.run_length *= job.ways;
        levels -= now;
    }
    fgt1d_free(job.windows);
    return fgt1d_check_cancelled(team);
}

static void sort_chunk(void *context, fgt1d_range range) {
    const merge_pass *job = context;
    job->loops->sort(job->from + range.begin, job->to + range.begin, range.end - range.begin);
}

static void copy_chunk(void *context, fgt1d_range range) {
    const merge_pass *job = context;
    memcpy(job->to + range.begin, job->from + range.begin,
           (size_t)(range.end - range.begin) * sizeof(double));
}

fgt1d_status fgt1d_sort_words(const fgt1d_runtime *runtime, double *words, double *spare,
                              int64_t n) {
    merge_pass job = {.loops = sort_loops(runtime->isa), .from = words, .to = spare};
    if (runtime->team.size == 1) {
        job.loops->sort(words, spare, n);
        return FGT1D_OK;
    }
    int64_t length = fgt1d_chunk_length(n, runtime->team.size);
    fgt1d_for_ranges(&runtime->team, n, length, sort_chunk, &job);
    fgt1d_status status = fgt1d_merge_runs(runtime, &job.from, &job.to, n, length);
    if (!status && job.from != words) fgt1d_for_ranges(&runtime->team, n, length, copy_chunk, &job);
    return status;
}
