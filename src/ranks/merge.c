/* Sums the ranks' accumulators by recursive doubling: in round b, ranks that differ in bit b trade
 * all they have. Those beyond the largest power of two hand theirs in first, and get the sum last.
 */
#include "base/memory.h"
#include "ranks/moments.h"

enum { NOBODY = -1, GIVEN_UP = -1 };

typedef struct {
    fgt1d_accumulator *own;
    fgt1d_peers *peers;
    fgt1d_status status;
    bool given_up; /* it still takes its part in every round, so that none waits for it */
    int64_t room;  /* in cells */
    double *keys, *sums;
} merge_job;

static void trade(merge_job *job, int to, int from) {
    const fgt1d_cell_store *store = &job->own->store;
    job->given_up |= store->cells > job->room;
    struct {
        int64_t cells;
        double largest_strength;
    } sent = {job->given_up ? GIVEN_UP : store->cells, job->own->largest_strength}, got = {0, 0};
    if (fgt1d_swap(job->peers, to, &sent, to == NOBODY ? 0 : 2, from, &got, from == NOBODY ? 0 : 2))
        return;
    int64_t n_out = to == NOBODY ? 0 : max_count(sent.cells, 0), n_in = max_count(got.cells, 0);
    int64_t row = 2 * store->grid.terms;
    (void)fgt1d_swap(job->peers, to, store->keys, n_out, from, job->keys, n_in);
    (void)fgt1d_swap(job->peers, to, store->sums, n_out * row, from, job->sums, n_in * row);
    job->given_up |= got.cells == GIVEN_UP || job->peers->status;
    if (job->given_up || n_in == 0) return;
    fgt1d_accumulator other = {
        .largest_strength = got.largest_strength,
        .store = {.grid = store->grid, .cells = n_in, .keys = job->keys, .sums = job->sums}};
    job->status = fgt1d_absorb_cells(job->own, &other);
    job->given_up = job->status != FGT1D_OK;
}

static void run_rounds(merge_job *job) {
    int rank = job->peers->link.rank, ranks = job->peers->link.ranks;
    int paired = 1;
    while (2 * paired <= ranks) paired *= 2;
    if (rank >= paired) {
        trade(job, rank - paired, NOBODY);
        fgt1d_cell_store *store = &job->own->store;
        fgt1d_store_destroy(store);
        *store = (fgt1d_cell_store){.grid = store->grid};
        trade(job, NOBODY, rank - paired);
        return;
    }
    if (rank + paired < ranks) trade(job, NOBODY, rank + paired);
    for (int bit = 1; bit < paired; bit *= 2) trade(job, rank ^ bit, rank ^ bit);
    if (rank + paired < ranks) trade(job, rank + paired, NOBODY);
}

fgt1d_status fgt1d_merge_over_ranks(fgt1d_accumulator *accumulator, fgt1d_peers *peers,
                                    fgt1d_status status, int64_t most_cells, bool *fits) {
    const fgt1d_cell_store *store = &accumulator->store;
    *fits = false;
    /* Two versions of libm could round to different cells. */
    int64_t width = (int64_t)bits_of(store->grid.width) + store->grid.terms;
    enum { CELLS, FULL, WIDEST, MINUS_NARROWEST };
    int64_t largest[] = {store->cells, store->full, width, -width};
    status = fgt1d_agree_on(peers, store->full ? FGT1D_OK : status, largest, 4);
    if (status || largest[FULL] || largest[WIDEST] != -largest[MINUS_NARROWEST]) return status;

    merge_job job = {.own = accumulator,
                     .peers = peers,
                     .room = min_count(largest[CELLS] * peers->link.ranks, most_cells)};
    job.keys = fgt1d_allocate(job.room * (1 + 2 * store->grid.terms), sizeof *job.keys);
    status = agree_allocated(peers, job.keys != NULL);
    if (!status) {
        job.sums = job.keys + job.room;
        run_rounds(&job);
        int64_t given_up = job.given_up;
        status = fgt1d_agree_on(peers, store->full ? FGT1D_OK : job.status, &given_up, 1);
        *fits = !given_up;
    }
    fgt1d_free(job.keys);
    return status;
}
