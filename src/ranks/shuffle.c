#include "ranks/shuffle.h"

#include "base/memory.h"

/* Each thread has a part of the points, and a row of counts by owner. */
typedef struct {
    const fgt1d_splitter *splitters;
    int ranks, parts;
    fgt1d_points points;
    int64_t first_number, *slots, *counts;
} grouping_job;

static int64_t *counts_of(const grouping_job *job, int64_t part) {
    return job->counts + part * round_up(job->ranks, 8);
}

/* Without branches, which would be mispredicted half the time. */
static int64_t owner_of(const grouping_job *job, double x, int64_t number) {
    int64_t owner = 0;
    for (int64_t open = job->ranks; open > 1; open -= open / 2) {
        fgt1d_splitter cut = job->splitters[owner + open / 2];
        double position = from_bits((uint64_t)cut.position_bits);
        int64_t beyond = (x > position) | ((x == position) & (number >= cut.number));
        owner += open / 2 & -beyond;
    }
    return owner;
}

static void find_owners(void *context, fgt1d_range range) {
    const grouping_job job = *(const grouping_job *)context;
    int64_t *counts = counts_of(&job, range.index);
    memset(counts, 0, (size_t)job.ranks * sizeof *counts);
    for (int64_t i = range.begin; i < range.end; i++)
        counts[job.slots[i] = owner_of(&job, job.points.x[i], job.first_number + i)]++;
}

/* The counts are by now where each owner's points from this part start. */
static void assign_slots(void *context, fgt1d_range range) {
    const grouping_job job = *(const grouping_job *)context;
    int64_t *next = counts_of(&job, range.index);
    for (int64_t i = range.begin; i < range.end; i++) job.slots[i] = next[job.slots[i]]++;
}

static void group_by_owner(grouping_job *job, const fgt1d_runtime *runtime, int64_t *sent_before) {
    fgt1d_for_parts(&runtime->team, job->points.n, job->parts, find_owners, job);
    int64_t slot = 0;
    for (int rank = 0; rank < job->ranks; rank++) {
        sent_before[rank] = slot;
        for (int part = 0; part < job->parts; part++) {
            int64_t *count = counts_of(job, part) + rank, start = slot;
            slot += *count;
            *count = start;
        }
    }
    sent_before[job->ranks] = slot;
    fgt1d_for_parts(&runtime->team, job->points.n, job->parts, assign_slots, job);
}

/* In step s, every rank sends to the one s ahead. Without offsets, each gets one word. */
static void all_to_all(fgt1d_peers *peers, const void *out, const int64_t *out_before, void *in,
                       const int64_t *in_before) {
    int rank = peers->link.rank, ranks = peers->link.ranks;
    for (int step = 0; step < ranks; step++) {
        int to = (rank + step) % ranks, from = (rank - step + ranks) % ranks;
        int64_t out_at = out_before ? out_before[to] : to,
                in_at = in_before ? in_before[from] : from;
        (void)fgt1d_swap(peers, to, (const char *)out + 8 * out_at,
                         out_before ? out_before[to + 1] - out_at : 1, from, (char *)in + 8 * in_at,
                         in_before ? in_before[from + 1] - in_at : 1);
    }
}

static fgt1d_status trade_counts(fgt1d_shuffle *shuffle, int64_t *scratch) {
    int ranks = shuffle->peers->link.ranks;
    const int64_t *sent = shuffle->sent_before;
    int64_t *received = shuffle->received_before;
    for (int rank = 0; rank < ranks; rank++) scratch[rank] = sent[rank + 1] - sent[rank];
    memset(received, 0, ((size_t)ranks + 1) * sizeof *received);
    all_to_all(shuffle->peers, scratch, NULL, received + 1, NULL);
    if (shuffle->peers->status) return shuffle->peers->status;
    for (int rank = 0; rank < ranks; rank++) received[rank + 1] += received[rank];
    shuffle->held = received[ranks];
    return FGT1D_OK;
}

fgt1d_status fgt1d_shuffle_create(fgt1d_shuffle *shuffle, fgt1d_peers *peers,
                                  const fgt1d_runtime *runtime, const fgt1d_splitter *splitters,
                                  fgt1d_points points, int64_t first_number) {
    int ranks = peers->link.ranks, parts = runtime->team.size;
    *shuffle = (fgt1d_shuffle){.peers = peers,
                               .n = points.n,
                               .slots = fgt1d_allocate(points.n, sizeof(int64_t)),
                               .sent_before = fgt1d_allocate(ranks + 1, sizeof(int64_t)),
                               .received_before = fgt1d_allocate(ranks + 1, sizeof(int64_t))};
    int64_t *counts = fgt1d_allocate(parts * round_up(ranks, 8), sizeof *counts);
    fgt1d_status status = agree_allocated(peers, shuffle->slots && shuffle->sent_before &&
                                                     shuffle->received_before && counts);
    if (!status) {
        group_by_owner(
            &(grouping_job){splitters, ranks, parts, points, first_number, shuffle->slots, counts},
            runtime, shuffle->sent_before);
        status = trade_counts(shuffle, counts);
    }
    fgt1d_free(counts);
    return status;
}

void fgt1d_shuffle_out(const fgt1d_shuffle *shuffle, const fgt1d_runtime *runtime,
                       const double *data, double *stage, double *held) {
    (void)runtime;
    for (int64_t i = 0; i < shuffle->n; i++) stage[shuffle->slots[i]] = data[i];
    all_to_all(shuffle->peers, stage, shuffle->sent_before, held, shuffle->received_before);
}

void fgt1d_shuffle_back(const fgt1d_shuffle *shuffle, const fgt1d_runtime *runtime,
                        const double *held, double *stage, double *data) {
    all_to_all(shuffle->peers, held, shuffle->received_before, stage, shuffle->sent_before);
    (void)runtime;
    for (int64_t i = 0; !shuffle->peers->status && i < shuffle->n; i++)
        data[i] = stage[shuffle->slots[i]];
}

void fgt1d_shuffle_destroy(fgt1d_shuffle *shuffle) {
    fgt1d_free(shuffle->slots);
    fgt1d_free(shuffle->sent_before);
    fgt1d_free(shuffle->received_before);
}
