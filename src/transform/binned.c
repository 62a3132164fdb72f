/* The binned method: moments in the dense cells, the sweep over their proxies and the strays, and
 * polynomials at the targets. */
#include "bin/chain.h"
#include "bin/choose.h"
#include "bin/tally.h"
#include "transform/plan.h"

bool fgt1d_choose_cells(fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_points sources,
                        fgt1d_points targets, bool kept) {
    fgt1d_binning_problem problem = {
        .sources = sources,
        .targets = plan->identical ? (fgt1d_points){0} : targets,
        .identical = plan->identical,
        .delta = plan->delta,
        .period = plan->options.period,
        .budget = fgt1d_budget_of(&plan->options),
        .eager = plan->options.method == FGT1D_METHOD_BINNED,
        .kept = kept,
        .border = plan->border,
    };
    return fgt1d_choose_layout(&plan->layout, runtime, &problem);
}

/* For strays whose sources are listed. */
static fgt1d_outcome complete_strays(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                     fgt1d_strays *strays) {
    strays->identical = plan->identical;
    if (!plan->identical)
        strays->targets = fgt1d_find_strays(runtime, &plan->layout, plan_targets(plan));
    return fgt1d_sort_strays(strays, runtime, &plan->layout, plan_sources(plan).x,
                             plan_targets(plan).x);
}

fgt1d_outcome fgt1d_keep_strays(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    plan->strays.sources = fgt1d_find_strays(runtime, &plan->layout, plan_sources(plan));
    return complete_strays(plan, runtime, &plan->strays);
}

fgt1d_outcome fgt1d_apply_binned(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                 fgt1d_batch batch, bool checked) {
    fgt1d_tally tally;
    if (!fgt1d_tally_create(&tally, runtime, &plan->layout, plan_sources(plan),
                            fgt1d_budget_of(&plan->options), plan->delta))
        return OUTCOME_NO_MEMORY;
    /* A one-shot call finds its strays, and checks its sources, in the pass that bins them. */
    fgt1d_strays found = {0};
    double largest =
        fgt1d_tally_run(&tally, batch.strengths, plan->unchecked ? &found.sources : NULL);
    fgt1d_outcome outcome = checked || largest > 0 ? OUTCOME_DONE : OUTCOME_BAD_INPUT;
    if (!outcome && plan->unchecked) outcome = complete_strays(plan, runtime, &found);

    fgt1d_chain chain;
    if (!outcome && !fgt1d_chain_create(&chain, runtime, &plan->layout,
                                        plan->unchecked ? &found : &plan->strays,
                                        plan->approximation, plan->delta, &plan->options))
        outcome = OUTCOME_NO_MEMORY;
    bool chained = !outcome;
    chain.border = plan->border;
    if (chained && !may_write(plan->border)) outcome = OUTCOME_NO_MEMORY;
    for (int64_t v = 0; !outcome && v < batch.n_vectors; v++) {
        const double *strengths = batch.strengths + v * plan->n_sources;
        if (v > 0) (void)fgt1d_tally_run(&tally, strengths, NULL);
        fgt1d_chain_run(&chain, tally.tables, strengths, plan_targets(plan),
                        batch.values + v * plan->n_targets);
    }
    if (chained) fgt1d_chain_destroy(&chain);
    fgt1d_strays_destroy(&found);
    fgt1d_tally_destroy(&tally);
    return outcome;
}
