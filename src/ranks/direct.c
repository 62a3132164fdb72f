/* The O(NM) sum over ranks. Each shows its sources to all, a piece at a time. */
#include "base/memory.h"
#include "ranks/block.h"

enum { SOURCES_A_ROUND = 4096 };

typedef struct {
    fgt1d_block *block;
    const fgt1d_runtime *runtime;
    int64_t most, piece;   /* sources on any rank, and from each in a round */
    double *mine, *all;    /* pairs of a position and a strength */
    double *y, *strengths; /* those of all that have a strength */
    double *partial, *lost;
} direct_job;

/* Returns how many sources the round has. */
static int64_t show_piece(const direct_job *job, const double *strengths, int64_t first) {
    fgt1d_points sources = plan_sources(&job->block->plan);
    for (int64_t i = 0; i < job->piece; i++) {
        bool exists = first + i < sources.n;
        job->mine[2 * i] = exists ? sources.x[first + i] : 0;
        job->mine[2 * i + 1] = exists ? strengths[first + i] : 0;
    }
    fgt1d_peers *peers = job->block->peers;
    if (fgt1d_gather(peers, job->mine, 2 * (size_t)job->piece * sizeof(double), job->all)) return 0;
    int64_t n = 0;
    for (int64_t i = 0; i < job->piece * peers->link.ranks; i++) {
        job->y[n] = job->all[2 * i];
        job->strengths[n] = job->all[2 * i + 1];
        n += job->strengths[n] != 0;
    }
    return n;
}

static void sum_vector(const direct_job *job, const double *strengths, double *values) {
    fgt1d_plan round = job->block->plan;
    round.target_order = *target_order(&round);
    round.identical = false;
    round.source_order.sorted = job->y;
    int64_t m = round.n_targets;
    for (int64_t i = 0; i < m; i++) values[i] = job->lost[i] = 0;
    for (int64_t first = 0; first < job->most; first += job->piece) {
        round.n_sources = show_piece(job, strengths, first);
        if (round.n_sources == 0) continue;
        (void)fgt1d_apply_direct(&round, job->runtime,
                                 (fgt1d_batch){1, job->strengths, job->partial});
        for (int64_t i = 0; i < m; i++) add_exactly(&values[i], &job->lost[i], job->partial[i]);
    }
    for (int64_t i = 0; i < m; i++) values[i] += job->lost[i];
}

bool fgt1d_apply_direct_to_all(fgt1d_block *block, const fgt1d_runtime *runtime,
                               fgt1d_batch batch) {
    int64_t ranks = block->peers->link.ranks, n = block->plan.n_sources, m = block->plan.n_targets;
    direct_job job = {.block = block, .runtime = runtime};
    for (int rank = 0; rank < ranks; rank++)
        job.most = max_count(job.most, block->all[rank].n_sources);
    job.piece = max_count(min_count(job.most, SOURCES_A_ROUND) / ranks, 1);
    int64_t round = job.piece * ranks;
    double *room = fgt1d_allocate(2 * job.piece + 4 * round + 2 * m, sizeof *room);
    bool ready = room && may_write(&block->border);
    if (ready) {
        job.mine = room;
        job.all = job.mine + 2 * job.piece;
        job.y = job.all + 2 * round;
        job.strengths = job.y + round;
        job.partial = job.strengths + round;
        job.lost = job.partial + m;
        for (int64_t v = 0; v < batch.n_vectors; v++)
            sum_vector(&job, batch.strengths + v * n, batch.values + v * m);
    }
    fgt1d_free(room);
    return ready;
}
