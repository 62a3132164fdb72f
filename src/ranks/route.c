#include "ranks/route.h"

#include "base/memory.h"

static bool is_direct(const fgt1d_ranks_plan *plan) {
    return plan->settings.options.method == FGT1D_METHOD_DIRECT;
}

int64_t fgt1d_route_work(const fgt1d_ranks_plan *plan) {
    fgt1d_plan own = plan->settings;
    own.method = own.options.method;
    if (is_direct(plan)) own.n_sources = max_count(own.n_sources, plan->census.n_sources);
    int ranks = plan->peers.link.ranks;
    int64_t share = plan->census.ordered ? 0 : plan->census.points_before[ranks] / ranks;
    return max_count(fgt1d_plan_work(&own), share);
}

static fgt1d_status copy_points(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                                fgt1d_holding *points) {
    bool identical = is_identical(points);
    double period = plan->settings.options.period;
    int64_t n = points->sources.n;
    plan->copy = fgt1d_allocate(n + (identical ? 0 : points->targets.n), sizeof *plan->copy);
    fgt1d_status status = agree_allocated(&plan->peers, plan->copy != NULL);
    if (status) return status;
    for (int i = 0; i < (identical ? 1 : 2); i++) {
        fgt1d_points *these = i ? &points->targets : &points->sources;
        double *to = plan->copy + i * n;
        if (period > 0)
            fgt1d_fold(runtime, *these, period, to);
        else if (these->n > 0)
            memcpy(to, these->x, (size_t)these->n * sizeof *to);
        these->x = to;
    }
    if (identical) points->targets = points->sources;
    if (period > 0) survey_holding(points, runtime);
    return FGT1D_OK;
}

static fgt1d_status route_overlapping(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                                      fgt1d_holding points, const fgt1d_batch *once) {
    bool binnable =
        fgt1d_moments_begin(&plan->moments, &plan->peers, &plan->settings, &plan->census);
    int64_t refused = !binnable;
    fgt1d_status status = fgt1d_agree_on(&plan->peers, FGT1D_OK, &refused, 1);
    if (!status && (plan->settings.options.period > 0 || (!refused && !once)))
        status = copy_points(plan, runtime, &points);
    bool fits = false;
    if (!status && !refused)
        status = fgt1d_moments_try(&plan->moments, runtime, points, once, &fits);
    plan->route = fits ? FGT1D_ROUTE_MOMENTS : FGT1D_ROUTE_REDISTRIBUTED;
    if (status || fits) return status;

    fgt1d_moments_destroy(&plan->moments);
    status = fgt1d_redistribute(&plan->moved, &plan->block, &plan->peers, runtime, &plan->settings,
                                &plan->census, &points, once != NULL);
    fgt1d_free(plan->copy);
    plan->copy = NULL;
    return status || !once ? status : fgt1d_route_apply(plan, runtime, *once);
}

fgt1d_status fgt1d_route_choose(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                                fgt1d_holding points, const fgt1d_batch *once) {
    plan->route = uses_series(&plan->settings) ? FGT1D_ROUTE_SERIES
                  : is_direct(plan)            ? FGT1D_ROUTE_DIRECT
                                               : FGT1D_ROUTE_STATES;
    if (plan->route == FGT1D_ROUTE_STATES && !plan->census.ordered)
        return route_overlapping(plan, runtime, points, once);
    int64_t m = points.targets.n;
    bool borrow = once && !arrays_overlap(once->values, m, points.sources.x, points.sources.n) &&
                  !arrays_overlap(once->values, m, points.targets.x, m);
    fgt1d_status status =
        fgt1d_block_create(&plan->block, &plan->peers, runtime, &plan->settings, points, borrow);
    return status || !once ? status : fgt1d_route_apply(plan, runtime, *once);
}

fgt1d_status fgt1d_route_apply(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                               fgt1d_batch batch) {
    if (plan->route == FGT1D_ROUTE_MOMENTS)
        return fgt1d_moments_apply(&plan->moments, runtime, batch);
    return plan->route == FGT1D_ROUTE_REDISTRIBUTED
               ? fgt1d_redistributed_apply(&plan->moved, &plan->block, runtime, batch)
               : fgt1d_block_apply(&plan->block, runtime, batch);
}

void fgt1d_route_release(fgt1d_ranks_plan *plan) {
    fgt1d_free(plan->census.points_before);
    fgt1d_free(plan->copy);
    fgt1d_moments_destroy(&plan->moments);
    fgt1d_redistribution_destroy(&plan->moved);
    fgt1d_block_destroy(&plan->block);
}
