#include "ranks/route.h"

#include "base/memory.h"
#include "runtime/call.h"

static bool is_direct(const fgt1d_ranks_plan *plan) {
    return plan->local.options.method == FGT1D_METHOD_DIRECT;
}

static bool is_alone(const fgt1d_ranks_plan *plan) { return plan->peers.link.ranks == 1; }

static fgt1d_route route_if_ordered(const fgt1d_ranks_plan *plan) {
    return period_is_short(plan->local.options.period, plan->local.delta) ? FGT1D_ROUTE_SERIES
           : is_direct(plan)                                              ? FGT1D_ROUTE_DIRECT
                                                                          : FGT1D_ROUTE_STATES;
}

int64_t fgt1d_route_work(const fgt1d_ranks_plan *plan) {
    if (is_alone(plan)) return fgt1d_plan_work(&plan->local);
    const fgt1d_plan *local = &plan->local;
    int64_t sources = max_count(local->sources.n, plan->overview.n_sources),
            own = is_direct(plan) ? fgt1d_direct_work(sources, local->targets.n)
                                  : count_points(local);
    int ranks = plan->peers.link.ranks;
    int64_t share = plan->overview.ordered ? 0 : plan->overview.points_before[ranks] / ranks;
    return max_count(own, share);
}

static fgt1d_status copy_points(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_status status = fgt1d_plan_copy_points(&plan->local, runtime, plan->local.options.period);
    return agree(&plan->peers, status ? status : fgt1d_plan_survey(&plan->local, runtime));
}

static fgt1d_status route_overlapping(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                                      const fgt1d_batch *once) {
    fgt1d_plan *local = &plan->local;
    int64_t refused =
        !fgt1d_moments_route_begin(&plan->moments, &plan->peers, local, &plan->overview);
    fgt1d_status status = fgt1d_agree_on(&plan->peers, FGT1D_OK, &refused, 1);
    if (!status && (local->options.period > 0 || (!refused && !once)))
        status = copy_points(plan, runtime);
    bool fits = false;
    if (!status && !refused)
        status = fgt1d_moments_route_try(&plan->moments, runtime, &plan->overview, once, &fits);
    plan->route = fits ? FGT1D_ROUTE_MOMENTS : FGT1D_ROUTE_REDISTRIBUTED;
    if (status || fits) return status;

    fgt1d_moments_route_destroy(&plan->moments);
    status = fgt1d_redistribute(&plan->moved, &plan->stretch, &plan->peers, runtime, local,
                                &plan->overview, !once);
    fgt1d_free(local->copy);
    local->copy = NULL;
    return status || !once ? status : fgt1d_route_apply(plan, runtime, *once);
}

fgt1d_status fgt1d_route_choose(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                                const fgt1d_batch *once) {
    const fgt1d_plan *local = &plan->local;
    plan->route = route_if_ordered(plan);
    if (plan->route == FGT1D_ROUTE_STATES && !plan->overview.ordered)
        return route_overlapping(plan, runtime, once);
    fgt1d_status status = fgt1d_stretch_create(&plan->stretch, &plan->peers, runtime, local,
                                               !once || overwrites_points(local, once->values));
    return status || !once ? status : fgt1d_route_apply(plan, runtime, *once);
}

fgt1d_status fgt1d_route_alone(fgt1d_ranks_plan *plan, fgt1d_runtime *runtime,
                               const fgt1d_batch *once) {
    fgt1d_plan *local = &plan->local;
    plan->route = route_if_ordered(plan);
    plan->overview = (fgt1d_overview){.n_sources = local->sources.n, .n_targets = local->targets.n};
    fgt1d_plan_choose(local);
    choose_threads(runtime, local->isa, &local->options, fgt1d_plan_work(local));
    local->kept = !once || overwrites_points(local, once->values);
    fgt1d_status status = fgt1d_plan_prepare(local, runtime);
    return status || !once ? status : fgt1d_apply(local, runtime, *once, NULL);
}

fgt1d_status fgt1d_route_apply(fgt1d_ranks_plan *plan, const fgt1d_runtime *runtime,
                               fgt1d_batch batch) {
    if (is_alone(plan)) return agree(&plan->peers, fgt1d_apply(&plan->local, runtime, batch, NULL));
    if (plan->route == FGT1D_ROUTE_MOMENTS)
        return fgt1d_moments_route_apply(&plan->moments, runtime, batch);
    return plan->route == FGT1D_ROUTE_REDISTRIBUTED
               ? fgt1d_redistributed_apply(&plan->moved, &plan->stretch, runtime, batch)
               : fgt1d_stretch_apply(&plan->stretch, runtime, batch);
}

void fgt1d_route_release(fgt1d_ranks_plan *plan) {
    fgt1d_free(plan->overview.points_before);
    fgt1d_plan_release(&plan->local);
    fgt1d_moments_route_destroy(&plan->moments);
    fgt1d_redistribution_destroy(&plan->moved);
    fgt1d_stretch_destroy(&plan->stretch);
}
