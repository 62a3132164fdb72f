#include "ranks/stretch.h"

#include "base/memory.h"

static fgt1d_status agree_with_ranks(fgt1d_neighbours *neighbours, fgt1d_status status,
                                     int64_t *number) {
    return fgt1d_agree_on(((fgt1d_stretch *)neighbours)->peers, status, number, 1);
}

static fgt1d_status prepare_plan(fgt1d_stretch *stretch, const fgt1d_runtime *runtime) {
    fgt1d_plan *plan = &stretch->plan;
    fgt1d_interval interval = interval_of(plan);
    stretch->stand_in = is_empty(interval) ? 0 : interval.lowest;
    for (int i = 0; i < 2; i++) {
        fgt1d_points *points = i ? &plan->targets : &plan->sources;
        if (points->n > 0) continue;
        *points = (fgt1d_points){1, &stretch->stand_in};
        plan->surveys[i] = fgt1d_survey_array(runtime, points->x, 1);
    }
    plan->stretch = interval_of(plan);
    fgt1d_plan_choose(plan);
    fgt1d_status status = fgt1d_plan_prepare(plan, runtime);
    /* With nothing to pass between the ranks, each must see all sources. */
    if (plan->steps->summary == SUMMARY_NONE) plan->steps = &fgt1d_direct_over_ranks_steps;
    return status;
}

fgt1d_status fgt1d_stretch_create(fgt1d_stretch *stretch, fgt1d_peers *peers,
                                  const fgt1d_runtime *runtime, const fgt1d_plan *local,
                                  bool kept) {
    int ranks = peers->link.ranks;
    *stretch = (fgt1d_stretch){.neighbours = {agree_with_ranks, fgt1d_exchange_summaries},
                               .peers = peers,
                               .n_sources = local->sources.n,
                               .n_targets = local->targets.n,
                               .plan = *local,
                               .all = fgt1d_allocate(ranks, sizeof *stretch->all)};
    stretch->plan.kept = kept;
    stretch->plan.copy = NULL;
    if (!stretch->all) return agree_allocated(peers, false);
    fgt1d_status status = agree(peers, prepare_plan(stretch, runtime));
    fgt1d_stretch_outline own = {interval_of(local), local->sources.n};
    if (!status) status = fgt1d_gather(peers, &own, sizeof own, stretch->all);
    if (status) return status;
    stretch->summaries =
        fgt1d_allocate((int64_t)ranks * summary_length(&stretch->plan), sizeof *stretch->summaries);
    return agree_allocated(peers, stretch->summaries != NULL);
}

fgt1d_status fgt1d_stretch_apply(fgt1d_stretch *stretch, const fgt1d_runtime *runtime,
                                 fgt1d_batch batch) {
    /* A stand-in has a strength of zero in each vector, and a value that nobody wants. */
    double *spare = NULL;
    if (stretch->n_sources == 0 || stretch->n_targets == 0) {
        spare = fgt1d_allocate_zeros(2 * batch.n_vectors, sizeof *spare);
        if (!spare) return agree_allocated(stretch->peers, false);
        if (stretch->n_sources == 0) batch.strengths = spare;
        if (stretch->n_targets == 0) batch.values = spare + batch.n_vectors;
    }
    fgt1d_status status = fgt1d_apply(&stretch->plan, runtime, batch, &stretch->neighbours);
    fgt1d_free(spare);
    return status ? status : stretch->peers->status;
}

void fgt1d_stretch_destroy(fgt1d_stretch *stretch) {
    fgt1d_plan_release(&stretch->plan);
    fgt1d_free(stretch->all);
    fgt1d_free(stretch->summaries);
}
