/* The binned method: moments in the dense cells, the sweep over their proxies and the strays, and
 * polynomials at the targets. */
#include "base/error.h"
#include "base/memory.h"
#include "bin/chain.h"
#include "bin/choose.h"
#include "bin/tally.h"
#include "transform/method.h"

/* For strays whose sources are listed. */
static fgt1d_status complete_strays(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                    fgt1d_strays *strays) {
    strays->identical = plan->identical;
    if (!plan->identical)
        strays->targets = fgt1d_find_strays(runtime, &plan->layout, plan->targets);
    return fgt1d_sort_strays(strays, runtime, &plan->layout, plan->sources.x, plan->targets.x);
}

static fgt1d_status prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_binning_problem problem = {
        .sources = plan->sources,
        .targets = plan->identical ? (fgt1d_points){0} : plan->targets,
        .identical = plan->identical,
        .delta = plan->delta,
        .stretch = plan->stretch,
        .budget = fgt1d_budget_of(&plan->options),
        .eager = plan->options.method == FGT1D_METHOD_BINNED,
        .kept = plan->kept,
    };
    if (!fgt1d_choose_layout(&plan->layout, runtime, &problem)) return fail_memory();
    if (plan->layout.pages == 0) {
        plan->steps = &fgt1d_sorted_steps;
        return plan->steps->prepare(plan, runtime);
    }
    plan->approximation = fgt1d_choose_approximation(
        fgt1d_proxy_budget(plan->layout.grid.terms, problem.budget), NULL);
    if (!plan->kept) return FGT1D_OK;
    plan->strays.sources = fgt1d_find_strays(runtime, &plan->layout, plan->sources);
    return complete_strays(plan, runtime, &plan->strays);
}

typedef struct {
    fgt1d_tally tally;
    fgt1d_strays found; /* a one-shot call finds its strays in the pass that bins the rest */
    fgt1d_chain chain;
} workspace;

static fgt1d_status start(fgt1d_application *application) {
    const fgt1d_plan *plan = application->plan;
    const fgt1d_runtime *runtime = application->runtime;
    workspace *work = application->work = fgt1d_allocate(1, sizeof *work);
    if (!work) return fail_memory();
    memset(work, 0, sizeof *work);
    if (!fgt1d_tally_create(&work->tally, runtime, &plan->layout, plan->sources,
                            fgt1d_budget_of(&plan->options), plan->delta))
        return fail_memory();
    application->magnitude = fgt1d_tally_run(&work->tally, application->group.strengths,
                                             plan->kept ? NULL : &work->found.sources);
    fgt1d_status status = plan->kept ? FGT1D_OK : complete_strays(plan, runtime, &work->found);
    return status ? status
                  : fgt1d_chain_create(&work->chain, runtime, &plan->layout,
                                       plan->kept ? &plan->strays : &work->found,
                                       plan->approximation, plan->delta, plan->options.schedule);
}

static fgt1d_status summarize(fgt1d_application *application) {
    workspace *work = application->work;
    if (work) (void)fgt1d_tally_run(&work->tally, application->group.strengths, NULL);
    fgt1d_status status = work ? FGT1D_OK : start(application);
    if (status) return status;
    work = application->work;
    fgt1d_chain_summarize(&work->chain, work->tally.tables, application->group.strengths,
                          application->plan->stretch, application->summaries);
    return FGT1D_OK;
}

static void finish(fgt1d_application *application) {
    workspace *work = application->work;
    fgt1d_chain_finish(&work->chain, work->tally.tables, application->summaries,
                       application->plan->targets, application->group.values);
}

static void release(void *allocated) {
    workspace *work = allocated;
    fgt1d_chain_destroy(&work->chain);
    fgt1d_strays_destroy(&work->found);
    fgt1d_tally_destroy(&work->tally);
    fgt1d_free(work);
}

const fgt1d_method_steps fgt1d_binned_steps = {.longest_group = 1,
                                               .checks_as_it_goes = true,
                                               .prepare = prepare,
                                               .summarize = summarize,
                                               .finish = finish,
                                               .release = release};
