#include "ranks/block.h"

#include "base/memory.h"

static fgt1d_status take_points(fgt1d_block *block, const fgt1d_runtime *runtime,
                                const fgt1d_plan *settings, fgt1d_holding points, bool borrow) {
    fgt1d_span span = span_of(&points);
    block->stand_in = is_empty(span) ? 0 : span.lowest;
    for (int i = 0; i < 2; i++) {
        fgt1d_points *these = i ? &points.targets : &points.sources;
        if (these->n > 0) continue;
        *these = (fgt1d_points){1, &block->stand_in};
        points.surveys[i] = fgt1d_survey_array(runtime, these->x, 1);
    }
    span = span_of(&points);
    block->border = (fgt1d_border){.lowest = span.lowest,
                                   .highest = span.highest,
                                   .surveys = {points.surveys[0], points.surveys[1]},
                                   .all_are_ready = fgt1d_all_are_ready,
                                   .trade_states = fgt1d_trade_states,
                                   .add_up = fgt1d_add_up};
    fgt1d_plan *plan = &block->plan;
    fgt1d_status status =
        fgt1d_plan_begin(plan, points.sources, points.targets, settings->delta, &settings->options);
    if (status) return status;
    plan->border = &block->border;
    /* A few points are not summed directly, since the other ranks need their states. */
    if (uses_series(plan) || (plan->method == FGT1D_METHOD_DIRECT && !plan->options.method))
        plan->method = FGT1D_METHOD_SORTED;
    return fgt1d_plan_take_points(plan, runtime, points.sources, points.targets, borrow);
}

/* A state may pass from any rank's proxies to any other's, so all sweep as the most exacting. */
static void adopt_common_approximation(fgt1d_block *block) {
    int64_t terms = 0;
    for (int rank = 0; rank < block->peers->link.ranks; rank++)
        terms = max_count(terms, block->all[rank].terms);
    if (terms > 0)
        block->plan.approximation = fgt1d_choose_approximation(
            fgt1d_proxy_budget((int)terms, fgt1d_budget_of(&block->plan.options)), NULL);
}

fgt1d_status fgt1d_block_create(fgt1d_block *block, fgt1d_peers *peers,
                                const fgt1d_runtime *runtime, const fgt1d_plan *settings,
                                fgt1d_holding points, bool borrow) {
    *block = (fgt1d_block){.peers = peers,
                           .n_sources = points.sources.n,
                           .n_targets = points.targets.n,
                           .all = fgt1d_allocate(peers->link.ranks, sizeof *block->all)};
    if (!block->all) return agree(peers, fail_memory());
    fgt1d_status status = agree(peers, take_points(block, runtime, settings, points, borrow));
    const fgt1d_layout *layout = &block->plan.layout;
    fgt1d_neighbour own = {span_of(&points), points.sources.n,
                           layout->pages > 0 ? layout->grid.terms : 0};
    if (!status) status = fgt1d_gather(peers, &own, sizeof own, block->all);
    if (!status) adopt_common_approximation(block);
    return status;
}

void fgt1d_block_destroy(fgt1d_block *block) {
    fgt1d_plan_release(&block->plan);
    fgt1d_free(block->all);
}
