#include "core/plan.h"

#include "core/error.h"
#include "core/numbers.h"
#include "core/settings.h"

/* A term of the direct sum costs about a third of a sorted point, and the sweep has a set-up. */
static bool direct_is_faster(int64_t n_sources, int64_t n_targets) {
    double terms = (double)n_sources * (double)n_targets;
    return terms <= 150 + 3 * (double)(n_sources + n_targets);
}

fgt1d_status fgt1d_plan_begin(fgt1d_plan *plan, fgt1d_points sources, fgt1d_points targets,
                              double delta, const fgt1d_options *options) {
    *plan = (fgt1d_plan){.delta = delta,
                         .n_sources = sources.n,
                         .n_targets = targets.n,
                         .identical = sources.x == targets.x && sources.n == targets.n};
    fgt1d_status status = fgt1d_check_count("n_sources", sources.n);
    if (!status) status = fgt1d_check_count("n_targets", targets.n);
    if (!status && sources.n > 0 && !sources.x) status = fail_null("sources");
    if (!status && targets.n > 0 && !targets.x) status = fail_null("targets");
    if (!status) status = fgt1d_check_delta(delta);
    if (!status) status = fgt1d_read_options(options, &plan->options);
    if (!status) status = fgt1d_read_isa(&plan->isa);
    if (status) return status;

    fgt1d_options *chosen = &plan->options;
    if (chosen->method == FGT1D_METHOD_AUTO)
        chosen->method =
            direct_is_faster(sources.n, targets.n) ? FGT1D_METHOD_DIRECT : FGT1D_METHOD_SORTED;
    /* Blocks do the same arithmetic as modes, and need no partial sums. */
    if (chosen->schedule == FGT1D_SCHEDULE_AUTO) chosen->schedule = FGT1D_SCHEDULE_BLOCKS;
    if (chosen->method != FGT1D_METHOD_DIRECT)
        plan->recipe = fgt1d_choose_recipe(chosen->tolerance);
    return FGT1D_OK;
}

int64_t fgt1d_plan_work(const fgt1d_plan *plan) {
    if (plan->options.method != FGT1D_METHOD_DIRECT)
        return plan->n_sources + (plan->identical ? 0 : plan->n_targets);
    int64_t enough = INT64_C(1) << 30;
    return min_count(plan->n_sources, enough) * min_count(plan->n_targets, enough) / 3;
}

static bool take_order(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_order *order,
                       fgt1d_points points, fgt1d_survey survey, bool borrow) {
    if (plan->n_sources == 0 || plan->n_targets == 0) return true;
    if (plan->options.method == FGT1D_METHOD_DIRECT) survey.falls = false;
    return fgt1d_order_create(order, runtime, points.x, points.n, &survey, borrow);
}

fgt1d_status fgt1d_plan_take_points(fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                    fgt1d_points sources, fgt1d_points targets, bool borrow) {
    fgt1d_survey of_sources, of_targets = {0};
    fgt1d_status status =
        fgt1d_survey_argument(runtime, "sources", sources.x, sources.n, &of_sources);
    if (!status && !plan->identical)
        status = fgt1d_survey_argument(runtime, "targets", targets.x, targets.n, &of_targets);
    if (status) return status;
    bool taken = take_order(plan, runtime, &plan->source_order, sources, of_sources, borrow) &&
                 (plan->identical ||
                  take_order(plan, runtime, &plan->target_order, targets, of_targets, borrow));
    return taken ? FGT1D_OK : fail_memory();
}

void fgt1d_plan_release(fgt1d_plan *plan) {
    fgt1d_order_destroy(&plan->source_order);
    fgt1d_order_destroy(&plan->target_order);
}
