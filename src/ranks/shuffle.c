#include "ranks/shuffle.h"

#include "base/memory.h"

/* Successive points use different counters, or with few ranks each would wait for the last. */
enum { LANES = 4 };

/* A part's row of the starts, by owner and then lane, on cache lines of its own. */
static int64_t row_length(const fgt1d_shuffle *shuffle) {
    return round_up((int64_t)LANES * shuffle->peers->link.ranks, CACHE_LINE / sizeof(int64_t));
}

typedef struct {
    const fgt1d_shuffle *shuffle;
    const fgt1d_splitter *splitters;
    const double *x;
    int64_t first_number;
} owners_job;

/* Without branches, which would be mispredicted half the time. */
static int64_t owner_of(const fgt1d_splitter *splitters, int64_t ranks, double x, int64_t number) {
    int64_t owner = 0;
    for (int64_t open = ranks; open > 1; open -= open / 2) {
        fgt1d_splitter cut = splitters[owner + open / 2];
        double position = from_bits((uint64_t)cut.position_bits);
        bool beyond = __builtin_expect(x == position, 0) ? number >= cut.number : x > position;
        owner += open / 2 & -(int64_t)beyond;
    }
    return owner;
}

/* It leaves counts in place of the starts. */
static void find_owners(void *context, fgt1d_range range) {
    const owners_job job = *(const owners_job *)context;
    int ranks = job.shuffle->peers->link.ranks;
    int64_t *counts = job.shuffle->starts + range.index * row_length(job.shuffle);
    uint32_t *groups = job.shuffle->groups;
    for (int64_t i = range.begin; i < range.end; i++) {
        int64_t owner = owner_of(job.splitters, ranks, job.x[i], job.first_number + i);
        counts[groups[i] = (uint32_t)(owner * LANES + (i & (LANES - 1)))]++;
    }
}

static void add_up_counts(const fgt1d_shuffle *shuffle) {
    int ranks = shuffle->peers->link.ranks;
    shuffle->sent_before[0] = 0;
    for (int rank = 0; rank < ranks; rank++) {
        int64_t sent = 0;
        for (int part = 0; part < shuffle->parts; part++)
            for (int64_t group = (int64_t)rank * LANES; group < (int64_t)(rank + 1) * LANES;
                 group++) {
                int64_t *count = shuffle->starts + part * row_length(shuffle) + group, start = sent;
                sent += *count;
                *count = start;
            }
        shuffle->sent_before[rank + 1] = shuffle->sent_before[rank] + sent;
    }
}

/* In step s, every rank sends to the one s ahead. Without offsets, each gets one word. What a rank
 * has for itself stays where it is. */
static void all_to_all(fgt1d_peers *peers, const void *out, const int64_t *out_before, void *in,
                       const int64_t *in_before) {
    int rank = peers->link.rank, ranks = peers->link.ranks;
    for (int step = 1; step < ranks; step++) {
        int to = (rank + step) % ranks, from = (rank - step + ranks) % ranks;
        int64_t out_at = out_before ? out_before[to] : to,
                in_at = in_before ? in_before[from] : from;
        (void)fgt1d_swap(peers, to, (const char *)out + 8 * out_at,
                         out_before ? out_before[to + 1] - out_at : 1, from, (char *)in + 8 * in_at,
                         in_before ? in_before[from + 1] - in_at : 1);
    }
}

static fgt1d_status trade_counts(fgt1d_shuffle *shuffle, int64_t *counts) {
    int ranks = shuffle->peers->link.ranks;
    const int64_t *sent = shuffle->sent_before;
    int64_t *received = shuffle->received_before;
    received[0] = 0;
    for (int rank = 0; rank < ranks; rank++)
        received[rank + 1] = counts[rank] = sent[rank + 1] - sent[rank];
    all_to_all(shuffle->peers, counts, NULL, received + 1, NULL);
    if (shuffle->peers->status) return shuffle->peers->status;
    for (int rank = 0; rank < ranks; rank++) received[rank + 1] += received[rank];
    shuffle->held = received[ranks];
    return FGT1D_OK;
}

fgt1d_status fgt1d_shuffle_create(fgt1d_shuffle *shuffle, fgt1d_peers *peers,
                                  const fgt1d_runtime *runtime, const fgt1d_splitter *splitters,
                                  fgt1d_points points, int64_t first_number) {
    int ranks = peers->link.ranks;
    *shuffle = (fgt1d_shuffle){.peers = peers,
                               .n = points.n,
                               .parts = runtime->team.size,
                               .groups = fgt1d_allocate(points.n, sizeof(uint32_t)),
                               .sent_before = fgt1d_allocate(ranks + 1, sizeof(int64_t)),
                               .received_before = fgt1d_allocate(ranks + 1, sizeof(int64_t))};
    shuffle->starts = fgt1d_allocate_zeros(shuffle->parts * row_length(shuffle), sizeof(int64_t));
    shuffle->cursors = fgt1d_allocate(shuffle->parts * row_length(shuffle), sizeof(double *));
    int64_t *counts = fgt1d_allocate(ranks, sizeof *counts);
    fgt1d_status status =
        agree_allocated(peers, shuffle->groups && shuffle->sent_before && shuffle->starts &&
                                   shuffle->received_before && shuffle->cursors && counts);
    if (!status) {
        fgt1d_for_parts(&runtime->team, points.n, shuffle->parts, find_owners,
                        &(owners_job){shuffle, splitters, points.x, first_number});
        add_up_counts(shuffle);
        status = trade_counts(shuffle, counts);
    }
    fgt1d_free(counts);
    return status;
}

typedef struct {
    const fgt1d_shuffle *shuffle;
    double *data, *stage, *held;
} grouping_job;

/* Where one part's points go next, by group. This rank's own skip the stage. */
static double **start_cursors(const grouping_job *job, int64_t part) {
    const fgt1d_shuffle *shuffle = job->shuffle;
    const int64_t *starts = shuffle->starts + part * row_length(shuffle);
    double **cursors = shuffle->cursors + part * row_length(shuffle);
    int own = shuffle->peers->link.rank;
    for (int64_t group = 0; group < (int64_t)LANES * shuffle->peers->link.ranks; group++)
        cursors[group] = starts[group] + (group / LANES == own
                                              ? job->held + shuffle->received_before[own]
                                              : job->stage + shuffle->sent_before[group / LANES]);
    return cursors;
}

static void group_part(void *context, fgt1d_range range) {
    const grouping_job *job = context;
    const uint32_t *groups = job->shuffle->groups;
    const double *data = job->data;
    double **cursors = start_cursors(job, range.index);
    /* Addresses first: where loads may not pass stores, each point would wait for the last. */
    enum { BATCH = 256 };
    double *places[BATCH];
    for (int64_t at = range.begin; at < range.end; at += BATCH) {
        int64_t n = min_count(BATCH, range.end - at);
        _Pragma("GCC unroll 8") for (int64_t i = 0; i < n; i++) places[i] =
            cursors[groups[at + i]]++;
        _Pragma("GCC unroll 8") for (int64_t i = 0; i < n; i++) * places[i] = data[at + i];
    }
}

static void ungroup_part(void *context, fgt1d_range range) {
    const grouping_job *job = context;
    const uint32_t *groups = job->shuffle->groups;
    double *data = job->data, **cursors = start_cursors(job, range.index);
    for (int64_t i = range.begin; i < range.end; i++) data[i] = *cursors[groups[i]]++;
}

void fgt1d_shuffle_out(const fgt1d_shuffle *shuffle, const fgt1d_runtime *runtime,
                       const double *data, double *stage, double *held) {
    fgt1d_for_parts(&runtime->team, shuffle->n, shuffle->parts, group_part,
                    &(grouping_job){shuffle, (double *)data, stage, held});
    all_to_all(shuffle->peers, stage, shuffle->sent_before, held, shuffle->received_before);
}

void fgt1d_shuffle_back(const fgt1d_shuffle *shuffle, const fgt1d_runtime *runtime,
                        const double *held, double *stage, double *data) {
    all_to_all(shuffle->peers, held, shuffle->received_before, stage, shuffle->sent_before);
    if (!shuffle->peers->status)
        fgt1d_for_parts(&runtime->team, shuffle->n, shuffle->parts, ungroup_part,
                        &(grouping_job){shuffle, data, stage, (double *)held});
}

void fgt1d_shuffle_destroy(fgt1d_shuffle *shuffle) {
    fgt1d_free(shuffle->groups);
    fgt1d_free(shuffle->starts);
    fgt1d_free((void *)shuffle->cursors);
    fgt1d_free(shuffle->sent_before);
    fgt1d_free(shuffle->received_before);
}
