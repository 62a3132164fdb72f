/* Applying a block. States pass between ranks, so all must scale a vector's strengths alike. They
 * start as if none needed to, and start again if one finds that it does. */
#include "base/memory.h"
#include "ranks/block.h"

static bool meet(fgt1d_block *block, fgt1d_status status, bool extreme) {
    int64_t any = extreme;
    block->must_scale = !fgt1d_agree_on(block->peers, status, &any, 1) && any;
    return !block->peers->status && !block->must_scale;
}

bool fgt1d_all_are_ready(fgt1d_border *border) {
    return meet((fgt1d_block *)border, FGT1D_OK, false);
}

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
    fgt1d_batch own = {batch.n_vectors, copied ? copy : batch.strengths,
                       m == 0 ? unwanted : batch.values};
    bool done = own.strengths && own.values;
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
    return done;
}

/* After an application that ended early: at the meeting, or before it for lack of memory. */
static void explain(fgt1d_block *block) {
    if (!block->peers->status && !block->must_scale) (void)meet(block, fail_memory(), false);
}

static void apply_unscaled(fgt1d_block *block, const fgt1d_runtime *runtime, fgt1d_batch batch,
                           const int *zeros) {
    const fgt1d_plan *plan = &block->plan;
    /* Binning one vector sees every strength before the meeting, so it needs no survey. */
    if (plan->layout.pages > 0 && batch.n_vectors == 1 && block->n_targets > 0 &&
        !needs_copy(block, batch, zeros)) {
        fgt1d_outcome outcome = fgt1d_apply_binned(plan, runtime, batch, false);
        if (outcome == OUTCOME_NO_MEMORY) explain(block);
        if (outcome == OUTCOME_DONE)
            fgt1d_scale_values(runtime, batch.values, block->n_targets, fgt1d_kernel_factor(plan),
                               0);
        if (outcome != OUTCOME_BAD_INPUT) return;
    }
    fgt1d_status status = FGT1D_OK;
    bool extreme = false;
    for (int64_t v = 0; !status && v < batch.n_vectors; v++) {
        double largest;
        status = fgt1d_check_strengths(runtime, batch.strengths, block->n_sources, v, &largest);
        extreme |= !status && excess_exponent(largest) != 0;
    }
    if (status || extreme)
        (void)meet(block, status, extreme);
    else if (!apply_scaled(block, runtime, batch, zeros))
        explain(block);
}

fgt1d_status fgt1d_block_apply(fgt1d_block *block, const fgt1d_runtime *runtime,
                               fgt1d_batch batch) {
    int *excess = fgt1d_allocate(batch.n_vectors, sizeof *excess);
    block->messages = fgt1d_allocate(block->peers->link.ranks,
                                     (size_t)fgt1d_message_length(&block->plan) * sizeof(double));
    block->must_scale = false;
    if (excess && block->messages) {
        memset(excess, 0, (size_t)batch.n_vectors * sizeof *excess);
        apply_unscaled(block, runtime, batch, excess);
        if (block->must_scale) {
            block->must_scale = false;
            if (!agree_on_excess(block, runtime, batch, excess) &&
                !apply_scaled(block, runtime, batch, excess))
                explain(block);
        }
    } else {
        explain(block);
    }
    fgt1d_free(excess);
    fgt1d_free(block->messages);
    return block->peers->status;
}
