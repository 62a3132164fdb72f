/* The public calls of <fgt1d/ranks.h>. */
#include "base/memory.h"
#include "ranks/route.h"
#include "runtime/call.h"
#include "transform/options.h"

static void choose_threads_for(fgt1d_runtime *runtime, const fgt1d_ranks_plan *plan, int64_t work) {
    choose_threads(runtime, plan->local.isa, &plan->local.options, work);
}

/* A rank that stopped on its own would leave the others waiting. */
static void open_collective_call(fgt1d_runtime *runtime) {
    open_call(runtime);
    fgt1d_team_ignore_cancellation(&runtime->team);
}

/* Closes the call. */
static fgt1d_status create(fgt1d_ranks_plan *plan, fgt1d_runtime *runtime, fgt1d_points sources,
                           fgt1d_points targets, double delta, const fgt1d_options *options,
                           const fgt1d_batch *once) {
    fgt1d_plan *local = &plan->local;
    fgt1d_status status = fgt1d_plan_check(local, sources, targets, delta, options);
    if (!status && once) status = fgt1d_check_batch(local, *once);
    fgt1d_workspace *workspace = !status && once ? local->options.workspace : NULL;
    use_workspace(workspace);
    if (plan->peers.link.ranks == 1)
        return close_call(
            runtime, agree(&plan->peers, status ? status : fgt1d_route_alone(plan, runtime, once)));
    if (!status) {
        choose_threads_for(runtime, plan, count_points(local));
        status = fgt1d_plan_survey(local, runtime);
    }
    status = close_call(runtime, fgt1d_take_overview(&plan->overview, &plan->peers, status, local));
    if (status) return status;

    /* Only now is it known how much work may come to this rank. */
    open_collective_call(runtime);
    use_workspace(workspace);
    choose_threads_for(runtime, plan, fgt1d_route_work(plan));
    return close_call(runtime, fgt1d_route_choose(plan, runtime, once));
}

fgt1d_status fgt1d_ranks_transform(int64_t n_sources, const double *sources,
                                   const double *strengths, int64_t n_targets,
                                   const double *targets, double delta, double *values,
                                   const fgt1d_options *options, const fgt1d_link *link) {
    fgt1d_ranks_plan plan = {0};
    fgt1d_status status = fgt1d_peers_open(&plan.peers, link);
    if (status) return status;
    fgt1d_runtime runtime;
    open_collective_call(&runtime);
    fgt1d_points y = {n_sources, sources}, x = {n_targets, targets};
    status = create(&plan, &runtime, y, x, delta, options, &(fgt1d_batch){1, strengths, values});
    fgt1d_route_release(&plan);
    return status;
}

fgt1d_status fgt1d_ranks_plan_create(fgt1d_ranks_plan **plan, int64_t n_sources,
                                     const double *sources, int64_t n_targets,
                                     const double *targets, double delta,
                                     const fgt1d_options *options, const fgt1d_link *link) {
    if (plan) *plan = NULL;
    fgt1d_peers peers;
    fgt1d_status status = fgt1d_peers_open(&peers, link);
    if (status) return status;
    fgt1d_runtime runtime;
    open_collective_call(&runtime);
    fgt1d_ranks_plan *made = plan ? fgt1d_allocate(1, sizeof *made) : NULL;
    if (made) *made = (fgt1d_ranks_plan){.peers = peers, .workspace = fgt1d_new_workspace()};
    if (!made || !made->workspace) {
        fgt1d_free(made);
        return close_call(&runtime, agree(&peers, plan ? fail_memory() : fail_null("plan")));
    }
    fgt1d_points y = {n_sources, sources}, x = {n_targets, targets};
    status = create(made, &runtime, y, x, delta, options, NULL);
    if (status)
        (void)fgt1d_ranks_plan_destroy(made);
    else
        *plan = made;
    return status;
}

static fgt1d_status agree_on_batch(fgt1d_ranks_plan *plan, fgt1d_batch batch) {
    fgt1d_status status = fgt1d_check_batch(&plan->local, batch);
    int64_t own = status ? 0 : batch.n_vectors;
    enum { MOST, MINUS_FEWEST, ON_RANK_0 };
    int64_t counts[] = {own, -own, plan->peers.link.rank == 0 ? own : 0};
    status = fgt1d_agree_on(&plan->peers, status, counts, 3);
    if (status || counts[MOST] == -counts[MINUS_FEWEST]) return status;
    return agree(&plan->peers, own == counts[ON_RANK_0] ? FGT1D_OK : fail_to_match("n_vectors"));
}

fgt1d_status fgt1d_ranks_plan_apply(fgt1d_ranks_plan *plan, int64_t n_vectors,
                                    const double *strengths, double *values) {
    if (!plan) return fail_null("plan");
    fgt1d_runtime runtime;
    open_collective_call(&runtime);
    plan->peers = (fgt1d_peers){.link = plan->peers.link};
    fgt1d_batch batch = {n_vectors, strengths, values};
    fgt1d_status status = agree_on_batch(plan, batch);
    if (status || n_vectors == 0) return close_call(&runtime, status);
    choose_threads_for(&runtime, plan, fgt1d_route_work(plan));
    use_workspace(plan->workspace);
    return close_call(&runtime, fgt1d_route_apply(plan, &runtime, batch));
}

void *fgt1d_ranks_plan_destroy(fgt1d_ranks_plan *plan) {
    if (!plan) return NULL;
    void *context = plan->peers.link.context;
    fgt1d_route_release(plan);
    fgt1d_workspace_destroy(plan->workspace);
    fgt1d_free(plan);
    return context;
}

fgt1d_status fgt1d_ranks_plan_describe(const fgt1d_ranks_plan *plan, fgt1d_ranks_info *info) {
    if (!plan) return fail_null("plan");
    fgt1d_clear_error();
    bool moved = plan->route == FGT1D_ROUTE_REDISTRIBUTED;
    fgt1d_ranks_info found = {
        .route = plan->route,
        .ranks = plan->peers.link.ranks,
        .n_sources = plan->overview.n_sources,
        .n_targets = plan->overview.n_targets,
        .held_sources = moved ? plan->stretch.n_sources : plan->local.sources.n,
        .held_targets = moved ? plan->stretch.n_targets : plan->local.targets.n,
        .bytes_sent = plan->peers.bytes_sent,
        .bytes_received = plan->peers.bytes_received};
    return fgt1d_write_sized(info, &found, sizeof found);
}
