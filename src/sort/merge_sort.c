#include "sort/merge_sort.h"

#include "base/memory.h"

enum {
    MAX_CHUNK = 65536 - 8,
    LINE = 8,
    /* Each trip through memory does up to five merge levels, a window of words at a time. */
    MAX_WAYS = 32,
    WINDOW = 16384
};

int64_t fgt1d_chunk_length(int64_t n, int threads) {
    /* A power of two of chunks merges with no run left over. */
    int64_t chunks = 1, fewest = threads > 1 ? 4 * (int64_t)threads : 1;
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

/* The bound that exactly `rank` words of the runs lie below. Words are distinct. */
static uint64_t bound_of_rank(const run *runs, int ways, int64_t rank) {
    uint64_t low = 0, high = INT64_MAX;
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        int64_t below = 0;
        for (int i = 0; i < ways; i++) below += count_below(runs[i], middle);
        if (below == rank) return middle;
        if (below < rank)
            low = middle + 1;
        else
            high = middle;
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
    int64_t n, run_length, parts;
    int ways;
} trip;

/* Writes one even share of a trip's output, whichever groups of runs it cuts through. */
static void merge_part(void *context, fgt1d_range range) {
    int64_t part = range.index;
    int worker = range.worker;
    const trip *job = context;
    int64_t end = part_start(job->n, part + 1, job->parts), span = job->ways * job->run_length;
    for (int64_t at = part_start(job->n, part, job->parts); at < end;) {
        int64_t group = at - at % span, stop = min_count(end, group + span);
        run runs[MAX_WAYS];
        for (int i = 0; i < job->ways; i++)
            runs[i] = (run){job->from + min_count(group + i * job->run_length, job->n),
                            job->from + min_count(group + (i + 1) * job->run_length, job->n)};
        uint64_t first = at == group ? 0 : bound_of_rank(runs, job->ways, at - group);
        uint64_t last = stop == min_count(group + span, job->n)
                            ? INT64_MAX
                            : bound_of_rank(runs, job->ways, stop - group);
        for (int i = 0; i < job->ways; i++)
            runs[i] = (run){runs[i].next + count_below(runs[i], first),
                            runs[i].next + count_below(runs[i], last)};
        merge_ways(job->loops, runs, job->ways, job->windows + worker * 2 * WINDOW, job->to + at);
        at = stop;
    }
}

double *fgt1d_merge_runs(const fgt1d_runtime *runtime, double *words, double *spare, int64_t n,
                         int64_t run_length) {
    int levels = bit_length((uint64_t)divide_up(n, run_length) - 1);
    if (levels == 0) return words;
    trip job = {.loops = sort_loops(runtime->isa),
                .from = words,
                .to = spare,
                .windows = fgt1d_allocate(runtime->team.size, 2 * WINDOW * sizeof(double)),
                .n = n,
                .run_length = run_length,
                .parts = runtime->team.size};
    if (!job.windows) return NULL;
    for (int64_t trips = divide_up(levels, bit_length(MAX_WAYS - 1)); trips > 0; trips--) {
        int now = (int)(levels / trips);
        job.ways = 1 << now;
        for_each(&runtime->team, job.parts, merge_part, &job);
        double *merged = job.to;
        job.to = job.from;
        job.from = merged;
        job.run_length *= job.ways;
        levels -= now;
    }
    fgt1d_free(job.windows);
    return job.from;
}

static void sort_chunk(void *context, fgt1d_range range) {
    int64_t chunk = range.index;
    const trip *job = context;
    int64_t begin = chunk * job->run_length;
    job->loops->sort(job->from + begin, job->to + begin,
                     min_count(job->run_length, job->n - begin));
}

static void copy_chunk_back(void *context, fgt1d_range range) {
    int64_t chunk = range.index;
    const trip *job = context;
    int64_t begin = chunk * job->run_length;
    memcpy(job->from + begin, job->to + begin,
           (size_t)min_count(job->run_length, job->n - begin) * sizeof(double));
}

bool fgt1d_sort_words(const fgt1d_runtime *runtime, double *words, double *spare, int64_t n) {
    if (runtime->team.size == 1) {
        sort_loops(runtime->isa)->sort(words, spare, n);
        return true;
    }
    trip job = {.loops = sort_loops(runtime->isa),
                .from = words,
                .to = spare,
                .n = n,
                .run_length = fgt1d_chunk_length(n, runtime->team.size)};
    int64_t chunks = divide_up(n, job.run_length);
    for_each(&runtime->team, chunks, sort_chunk, &job);
    double *merged = fgt1d_merge_runs(runtime, words, spare, n, job.run_length);
    if (merged == spare) for_each(&runtime->team, chunks, copy_chunk_back, &job);
    return merged != NULL;
}
