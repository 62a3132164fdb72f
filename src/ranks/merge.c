/* Sums the ranks' accumulators. */
#include "base/memory.h"
#include "ranks/moments.h"

enum { GIVEN_UP = -1 };

typedef struct {
    fgt1d_accumulator *own;
    fgt1d_peers *peers;
    fgt1d_status status;
    bool given_up; /* it still takes its part in every round, so that none waits for it */
    int64_t room;  /* in cells */
    double *centres, *sums;
} merge_job;

static void trade(void *context, int to, int from, bool replace) {
    merge_job *job = context;
    if (replace) fgt1d_accumulator_clear(job->own);
    const fgt1d_cells *cells = &job->own->cells;
    job->given_up |= cells->hashed > job->room;
    struct {
        int64_t cells;
        double magnitude;
    } sent = {job->given_up ? GIVEN_UP : cells->hashed, job->own->magnitude}, got = {0, 0};
    if (fgt1d_swap(job->peers, to, &sent, to == NOBODY ? 0 : 2, from, &got, from == NOBODY ? 0 : 2))
        return;
    int64_t n_out = to == NOBODY ? 0 : max_count(sent.cells, 0), n_in = max_count(got.cells, 0);
    int64_t row = 2 * cells->grid.terms;
    (void)fgt1d_swap(job->peers, to, cells->centres, n_out, from, job->centres, n_in);
    (void)fgt1d_swap(job->peers, to, job->own->sums, n_out * row, from, job->sums, n_in * row);
    job->given_up |= got.cells == GIVEN_UP || job->peers->status;
    if (job->given_up || n_in == 0) return;
    fgt1d_accumulator other = {.magnitude = got.magnitude,
                               .cells = {.hashed = n_in, .centres = job->centres},
                               .sums = job->sums};
    job->status = fgt1d_absorb_cells(job->own, &(fgt1d_runtime){.team.size = 1}, &other);
    job->given_up = job->status != FGT1D_OK;
}

fgt1d_status fgt1d_merge_over_ranks(fgt1d_accumulator *accumulator, fgt1d_peers *peers,
                                    fgt1d_status status, int64_t most_cells, bool *fits) {
    const fgt1d_cells *cells = &accumulator->cells;
    *fits = false;
    bool full = status == FGT1D_ERROR_COUNT;
    /* Two versions of libm could round to different cells. */
    int64_t width = (int64_t)bits_of(cells->grid.width) + cells->grid.terms;
    enum { CELLS, FULL, WIDEST, MINUS_NARROWEST };
    int64_t largest[] = {cells->hashed, full, width, -width};
    status = fgt1d_agree_on(peers, full ? FGT1D_OK : status, largest, 4);
    if (status || largest[FULL] || largest[WIDEST] != -largest[MINUS_NARROWEST]) return status;

    merge_job job = {.own = accumulator,
                     .peers = peers,
                     .room = min_count(largest[CELLS] * peers->link.ranks, most_cells)};
    job.centres = fgt1d_allocate(job.room * (1 + 2 * cells->grid.terms), sizeof *job.centres);
    status = agree_allocated(peers, job.centres != NULL);
    if (!status) {
        job.sums = job.centres + job.room;
        (void)fgt1d_double_recursively(peers, trade, &job);
        int64_t given_up = job.given_up;
        status = fgt1d_agree_on(peers, job.status == FGT1D_ERROR_COUNT ? FGT1D_OK : job.status,
                                &given_up, 1);
        *fits = !given_up;
    }
    fgt1d_free(job.centres);
    return status;
}
