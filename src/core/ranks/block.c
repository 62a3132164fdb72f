#include "core/ranks/block.h"

#include "core/memory.h"

static bool all_are_ready(fgt1d_border *border) {
    return agree(((fgt1d_block *)border)->peers, FGT1D_OK) == FGT1D_OK;
}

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
                                   .all_are_ready = all_are_ready,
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
static void adopt_common_recipe(fgt1d_block *block) {
    int64_t terms = 0;
    for (int rank = 0; rank < block->peers->link.ranks; rank++)
        terms = max_count(terms, block->all[rank].terms);
    if (terms > 0)
        block->plan.recipe = fgt1d_choose_recipe(
            fgt1d_proxy_goal((int)terms, fgt1d_goal_of(&block->plan.options)), NULL);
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
    if (!status) adopt_common_recipe(block);
    return status;
}

void fgt1d_block_destroy(fgt1d_block *block) {
    fgt1d_plan_release(&block->plan);
    fgt1d_free(block->all);
}

/* States pass between ranks, so all must scale a vector's strengths alike. */
static fgt1d_status agree_on_excess(fgt1d_block *block, const fgt1d_runtime *runtime,
                                    fgt1d_batch batch, int *excess) {
    for (int64_t v = 0; v < batch.n_vectors; v++) {
        double largest = 0;
        fgt1d_status status =
            fgt1d_check_strengths(runtime, batch.strengths, block->n_sources, v, &largest);
        int64_t bits = (int64_t)bits_of(fabs(largest));
        status = fgt1d_agree_on(block->peers, status, &bits, 1);
        if (status) return status;
        excess[v] = excess_exponent(from_bits((uint64_t)bits));
    }
    return FGT1D_OK;
}

static bool needs_copy(const fgt1d_block *block, fgt1d_batch batch, const int *excess) {
    bool needed =
        block->n_sources == 0 || arrays_overlap(batch.strengths, batch.n_vectors * block->n_sources,
                                                batch.values, batch.n_vectors * block->n_targets);
    for (int64_t v = 0; v < batch.n_vectors; v++) needed |= excess[v] != 0;
    return needed;
}

static bool apply_scaled(fgt1d_block *block, const fgt1d_runtime *runtime, fgt1d_batch batch,
                         const int *excess) {
    const fgt1d_plan *plan = &block->plan;
    int64_t n = block->n_sources, m = block->n_targets;
    bool copied = needs_copy(block, batch, excess);
    double *copy = copied ? fgt1d_allocate(batch.n_vectors * plan->n_sources, sizeof *copy) : NULL;
    double *unwanted = m == 0 ? fgt1d_allocate(batch.n_vectors, sizeof *unwanted) : NULL;
    block->messages = fgt1d_allocate(block->peers->link.ranks,
                                     (size_t)fgt1d_message_length(plan) * sizeof(double));
    fgt1d_batch own = {batch.n_vectors, copied ? copy : batch.strengths,
                       m == 0 ? unwanted : batch.values};
    bool done = own.strengths && own.values && block->messages;
    for (int64_t v = 0; done && copy && v < batch.n_vectors; v++) {
        if (n > 0)
            rescale(batch.strengths + v * n, n, -excess[v], copy + v * n);
        else
            copy[v] = 0;
    }
    done = done &&
           (plan->method == FGT1D_METHOD_DIRECT ? fgt1d_apply_direct_to_all(block, runtime, own)
                                                : fgt1d_apply_method(plan, runtime, own));
    fgt1d_factor factor = fgt1d_kernel_factor(plan);
    for (int64_t v = 0; done && m > 0 && v < batch.n_vectors; v++)
        fgt1d_scale_values(runtime, batch.values + v * m, m, factor, excess[v]);
    fgt1d_free(copy);
    fgt1d_free(unwanted);
    fgt1d_free(block->messages);
    return done;
}

fgt1d_status fgt1d_block_apply(fgt1d_block *block, const fgt1d_runtime *runtime,
                               fgt1d_batch batch) {
    int *excess = fgt1d_allocate(batch.n_vectors, sizeof *excess);
    if (!excess) return agree(block->peers, fail_memory());
    /* A rank that runs out of memory meets the others where they ask whether all are ready. */
    if (!agree_on_excess(block, runtime, batch, excess) &&
        !apply_scaled(block, runtime, batch, excess))
        (void)agree_allocated(block->peers, false);
    fgt1d_free(excess);
    return block->peers->status;
}
