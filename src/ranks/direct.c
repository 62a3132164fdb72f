/* The O(NM) sum over ranks. Each shows its sources to all, a piece at a time. */
#include "base/memory.h"
#include "ranks/stretch.h"

enum { SOURCES_A_ROUND = 4096 };

typedef struct {
    const fgt1d_stretch *stretch;
    int64_t most, piece;   /* sources on any rank, and from each in a round */
    double *mine, *all;    /* pairs of a position and a strength */
    double *y, *strengths; /* those of all that have a strength */
    double *partial, *lost;
    double room[];
} workspace;

static fgt1d_status allocate_work(fgt1d_application *application) {
    if (application->work) return FGT1D_OK;
    const fgt1d_stretch *stretch =
        (const void *)((const char *)application->plan - offsetof(fgt1d_stretch, plan));
    int64_t ranks = stretch->peers->link.ranks, m = stretch->plan.targets.n, most = 0;
    for (int rank = 0; rank < ranks; rank++) most = max_count(most, stretch->all[rank].n_sources);
    int64_t piece = max_count(min_count(most, SOURCES_A_ROUND) / ranks, 1), round = piece * ranks;
    workspace *work = application->work =
        fgt1d_allocate(1, sizeof *work + (size_t)(2 * piece + 4 * round + 2 * m) * sizeof(double));
    if (!work) return fail_memory();
    *work = (workspace){.stretch = stretch, .most = most, .piece = piece, .mine = work->room};
    work->all = work->mine + 2 * piece;
    work->y = work->all + 2 * round;
    work->strengths = work->y + round;
    work->partial = work->strengths + round;
    work->lost = work->partial + m;
    return FGT1D_OK;
}

/* Returns how many sources the round has. */
static int64_t show_piece(const workspace *work, const double *strengths, int64_t first) {
    fgt1d_points sources = work->stretch->plan.sources;
    for (int64_t i = 0; i < work->piece; i++) {
        bool exists = first + i < sources.n;
        work->mine[2 * i] = exists ? sources.x[first + i] : 0;
        work->mine[2 * i + 1] = exists ? strengths[first + i] : 0;
    }
    fgt1d_peers *peers = work->stretch->peers;
    if (fgt1d_gather(peers, work->mine, 2 * (size_t)work->piece * sizeof(double), work->all))
        return 0;
    int64_t n = 0;
    for (int64_t i = 0; i < work->piece * peers->link.ranks; i++) {
        work->y[n] = work->all[2 * i];
        work->strengths[n] = work->all[2 * i + 1];
        n += work->strengths[n] != 0;
    }
    return n;
}

static void finish(fgt1d_application *application) {
    const workspace *work = application->work;
    double *values = application->group.values;
    int64_t m = application->plan->targets.n;
    for (int64_t i = 0; i < m; i++) values[i] = work->lost[i] = 0;
    for (int64_t first = 0; first < work->most; first += work->piece) {
        fgt1d_points shown = {show_piece(work, application->group.strengths, first), work->y};
        if (shown.n == 0) continue;
        fgt1d_sum_directly(application->plan, application->runtime, shown, work->strengths,
                           work->partial);
        for (int64_t i = 0; i < m; i++) add_exactly(&values[i], &work->lost[i], work->partial[i]);
    }
    for (int64_t i = 0; i < m; i++) values[i] += work->lost[i];
}

const fgt1d_method_steps fgt1d_direct_over_ranks_steps = {
    .summarize = allocate_work, .finish = finish, .release = fgt1d_free};
