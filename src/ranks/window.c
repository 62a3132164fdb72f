#include "ranks/window.h"

#include "base/memory.h"
#include "bin/choose.h"
#include "bin/summation.h"

#include <float.h>

enum {
    /* Adding up the ranks rounds at most 30 times. That is within 2% of the tolerance, if this many
     * additions are within the 12% of summation. */
    FEWEST_ADDITIONS = 180,
    POINTS_A_TAIL_POINT = 4, /* at least, on every rank */
    FEW_POINTS = 1024        /* in the tails of a rank that has hardly any others */
};

static int busiest_rank(const fgt1d_overview *overview, int ranks) {
    const int64_t *before = overview->points_before;
    int busiest = 0;
    for (int rank = 1; rank < ranks; rank++)
        if (before[rank + 1] - before[rank] > before[busiest + 1] - before[busiest]) busiest = rank;
    return busiest;
}

/* Every rank translates all cells, so what suits one rank's points suits the call. */
static fgt1d_status choose_window(fgt1d_shared_window *shared, const fgt1d_runtime *runtime,
                                  const fgt1d_overview *overview) {
    const fgt1d_plan *local = shared->local;
    int chooser = busiest_rank(overview, shared->peers->link.ranks);
    fgt1d_cells *cells = &shared->cells;
    fgt1d_status status = FGT1D_OK;
    if (shared->peers->link.rank == chooser) {
        fgt1d_points none = {0, NULL};
        /* A stretch with ends gets no hashed cells. */
        fgt1d_binning_problem problem = {
            .budget = &shared->budget,
            .sets = all_points(local->sources, local->identical ? none : local->targets),
            .visits = local->identical ? 2 : 1,
            .stretch = {-DBL_MAX, DBL_MAX}};
        status = fgt1d_choose_cells(cells, runtime, &problem);
    }
    int64_t words[] = {cells->grid.terms, (int64_t)bits_of(cells->grid.width),
                       (int64_t)bits_of(cells->window.origin),
                       (int64_t)bits_of(cells->window.first), cells->window.cells};
    status = agree(shared->peers, status);
    if (!status) status = fgt1d_broadcast(shared->peers, chooser, words, 5);
    *cells = (fgt1d_cells){
        .grid = {(int)words[0], from_bits((uint64_t)words[1])},
        .window = {from_bits((uint64_t)words[2]), from_bits((uint64_t)words[3]), words[4]}};
    return status;
}

/* Without so many reaches at either end. It may be left with fewer than no cells. */
static fgt1d_cells inner_cells(const fgt1d_shared_window *shared, int reaches) {
    fgt1d_cells inner = shared->cells;
    double cut = reaches * (ceil(FAR_REACH * shared->budget.root / inner.grid.width) + 1);
    inner.window.first += cut;
    inner.window.cells -= 2 * (int64_t)fmin(cut, MAX_CELLS);
    return inner;
}

static fgt1d_status select_outside(const fgt1d_runtime *runtime, fgt1d_cells cells,
                                   fgt1d_points points, fgt1d_selection *outside) {
    fgt1d_status status = fgt1d_allocate_strays(points.n, outside);
    if (!status) fgt1d_find_strays(runtime, first_lookup(&cells), points, outside);
    return status;
}

static fgt1d_status pack_tails(fgt1d_tails *tails, fgt1d_points points, fgt1d_selection selected) {
    tails->indices = fgt1d_allocate(selected.count, sizeof *tails->indices);
    tails->x = fgt1d_allocate(selected.count, sizeof *tails->x);
    if (!tails->indices || !tails->x) return fail_memory();
    for (int64_t at = 0; at < points.n; at += SELECTION_WORD)
        for (uint64_t bits = selected.bits[at / SELECTION_WORD]; bits; bits &= bits - 1)
            tails->indices[tails->n++] = at + __builtin_ctzll(bits);
    for (int64_t i = 0; i < tails->n; i++) tails->x[i] = points.x[tails->indices[i]];
    return FGT1D_OK;
}

static fgt1d_status find_tails(fgt1d_shared_window *shared, const fgt1d_runtime *runtime,
                               int64_t *too_many) {
    const fgt1d_plan *local = shared->local;
    for (int i = 0; i < (local->identical ? 1 : 2); i++) {
        fgt1d_points points = i ? local->targets : local->sources;
        fgt1d_selection outside;
        fgt1d_status status = select_outside(runtime, inner_cells(shared, 2), points, &outside);
        *too_many = !status && outside.count > points.n / POINTS_A_TAIL_POINT + FEW_POINTS;
        if (!status && !*too_many) status = pack_tails(&shared->tails[i], points, outside);
        fgt1d_free(outside.bits);
        if (status || *too_many) return status;
    }
    const fgt1d_tails *targets = tail_targets(shared);
    return select_outside(runtime, inner_cells(shared, 1), (fgt1d_points){targets->n, targets->x},
                          &shared->outer);
}

fgt1d_status fgt1d_account_for_tails(const fgt1d_shared_window *shared, fgt1d_status status) {
    fgt1d_ranks_info info = FGT1D_RANKS_INFO_INIT;
    if (!status && shared->tail_plan) status = fgt1d_ranks_plan_describe(shared->tail_plan, &info);
    shared->peers->bytes_sent += info.bytes_sent;
    shared->peers->bytes_received += info.bytes_received;
    return shared->peers->status = status;
}

static fgt1d_status prepare(fgt1d_shared_window *shared, const fgt1d_runtime *runtime, bool kept,
                            int64_t *refused) {
    const fgt1d_plan *local = shared->local;
    shared->translation = fgt1d_allocate(1, sizeof *shared->translation);
    fgt1d_status status = shared->translation ? FGT1D_OK : fail_memory();
    if (!status && shared->has_tails) status = find_tails(shared, runtime, refused);
    *refused |= fgt1d_plain_additions(&shared->budget, shared->cells.grid) < FEWEST_ADDITIONS;
    status = fgt1d_agree_on(shared->peers, status, refused, 1);
    if (status || *refused) return status;
    fgt1d_fill_translation(shared->translation, local->isa, &shared->budget, shared->cells.grid,
                           false);
    if (!kept || !shared->has_tails) return FGT1D_OK;
    const fgt1d_tails *y = shared->tails, *x = tail_targets(shared);
    status = fgt1d_ranks_plan_create(&shared->tail_plan, y->n, y->x, x->n, x->x, local->delta,
                                     &local->options, &shared->peers->link);
    return fgt1d_account_for_tails(shared, status);
}

fgt1d_status fgt1d_shared_window_create(fgt1d_shared_window *shared, fgt1d_peers *peers,
                                        const fgt1d_runtime *runtime, const fgt1d_plan *local,
                                        const fgt1d_overview *overview, int64_t most_cells,
                                        bool kept) {
    fgt1d_options options = local->options;
    options.tolerance *= 0.98;
    *shared = (fgt1d_shared_window){
        .peers = peers, .local = local, .budget = fgt1d_binning_budget_of(&options, local->delta)};
    int64_t refused = !shared->budget.approximation.tables;
    fgt1d_status status = fgt1d_agree_on(peers, FGT1D_OK, &refused, 1);
    if (!status && !refused) status = choose_window(shared, runtime, overview);
    int64_t cells = shared->cells.window.cells;
    refused |= cells == 0 || cells > most_cells;
    if (!status && !refused) {
        shared->has_tails = !window_holds(&shared->cells, overview->interval);
        /* The cumulative kernel has no reach. */
        refused =
            shared->has_tails && (options.cumulative || inner_cells(shared, 2).window.cells <= 0);
    }
    if (!status && !refused) status = prepare(shared, runtime, kept, &refused);
    if (refused) fgt1d_shared_window_destroy(shared);
    return status;
}

void fgt1d_shared_window_destroy(fgt1d_shared_window *shared) {
    (void)fgt1d_ranks_plan_destroy(shared->tail_plan);
    for (int i = 0; i < 2; i++) {
        fgt1d_free(shared->tails[i].indices);
        fgt1d_free(shared->tails[i].x);
    }
    fgt1d_free(shared->outer.bits);
    fgt1d_free(shared->translation);
    *shared = (fgt1d_shared_window){0};
}
