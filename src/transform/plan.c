#include "transform/plan.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "transform/options.h"

enum { FEWEST_WORTH_BINNING = 400 };

/* A term of the direct sum costs about a third of a sorted point, and the sweep has a set-up. */
static bool direct_is_faster(int64_t n_sources, int64_t n_targets) {
    double terms = (double)n_sources * (double)n_targets;
    return terms <= 150 + 3 * (double)(n_sources + n_targets) && terms <= 2000;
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

    plan->method = plan->options.method;
    bool own_sum = kernel_of(&plan->options) == KERNEL_OWN;
    if (plan->method == FGT1D_METHOD_AUTO)
        plan->method = direct_is_faster(sources.n, targets.n) ? FGT1D_METHOD_DIRECT
                       : own_sum || fgt1d_plan_work(plan) < FEWEST_WORTH_BINNING
                           ? FGT1D_METHOD_SORTED
                           : FGT1D_METHOD_BINNED;
    return FGT1D_OK;
}

int64_t fgt1d_plan_work(const fgt1d_plan *plan) {
    if (plan->method != FGT1D_METHOD_DIRECT || uses_series(plan))
        return plan->n_sources + (plan->identical ? 0 : plan->n_targets);
    int64_t enough = INT64_C(1) << 30;
    return min_count(plan->n_sources, enough) * min_count(plan->n_targets, enough) / 3;
}

static bool take_order(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_order *order,
                       fgt1d_points points, fgt1d_survey survey, bool borrow) {
    if (plan->n_sources == 0 || plan->n_targets == 0) return true;
    if (plan->method != FGT1D_METHOD_SORTED || uses_series(plan)) survey.falls = false;
    return fgt1d_order_create(order, runtime, points.x, points.n, &survey, borrow);
}

fgt1d_status fgt1d_check_points(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                fgt1d_points sources, fgt1d_points targets,
                                fgt1d_survey surveys[2]) {
    fgt1d_status status =
        fgt1d_survey_argument(runtime, "sources", sources.x, sources.n, &surveys[0]);
    if (status || plan->identical) return status;
    return fgt1d_survey_argument(runtime, "targets", targets.x, targets.n, &surveys[1]);
}

static fgt1d_status choose_approximation(fgt1d_plan *plan) {
    const fgt1d_options *options = &plan->options;
    fgt1d_budget budget = fgt1d_budget_of(options);
    if (budget.kernel == KERNEL_OWN) {
        fgt1d_status status =
            fgt1d_own_tables(options->n_modes, options->modes, &plan->own_tables, &plan->own_bytes);
        if (status) return status;
    } else if (plan->method == FGT1D_METHOD_DIRECT) {
        return FGT1D_OK;
    }
    if (plan->method == FGT1D_METHOD_BINNED)
        budget = fgt1d_proxy_budget(plan->layout.grid.terms, budget);
    plan->approximation = fgt1d_choose_approximation(budget, plan->own_tables);
    return plan->approximation.tables
               ? FGT1D_OK
               : fail(FGT1D_ERROR_TOLERANCE, "tolerance",
                      "is below the rounding of these modes, whose weights are too large");
}

static fgt1d_status take_folded_points(fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                       fgt1d_points sources, fgt1d_points targets, bool borrow) {
    if (plan->method == FGT1D_METHOD_BINNED && !uses_series(plan)) {
        if (sources.n > 0 && targets.n > 0 &&
            !fgt1d_choose_cells(plan, runtime, sources, targets, !borrow))
            return fail_memory();
        if (plan->layout.pages == 0) plan->method = FGT1D_METHOD_SORTED;
    }
    bool binned = plan->layout.pages > 0;
    fgt1d_survey surveys[2] = {{0}};
    plan->unchecked = binned && borrow;
    plan->unprepared = uses_series(plan);
    fgt1d_status status = plan->unprepared ? FGT1D_OK : choose_approximation(plan);
    if (plan->border)
        memcpy(surveys, plan->border->surveys, sizeof surveys);
    else if (!status && !plan->unchecked)
        status = fgt1d_check_points(plan, runtime, sources, targets, surveys);
    if (status) return status;
    bool taken = take_order(plan, runtime, &plan->source_order, sources, surveys[0], borrow) &&
                 (plan->identical ||
                  take_order(plan, runtime, &plan->target_order, targets, surveys[1], borrow)) &&
                 (!binned || borrow || fgt1d_keep_strays(plan, runtime) == OUTCOME_DONE);
    return taken ? FGT1D_OK : fail_memory();
}

fgt1d_status fgt1d_plan_take_points(fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                    fgt1d_points sources, fgt1d_points targets, bool borrow) {
    /* A border joins the ends of a sweep wherever they lie. */
    if (plan->options.period == 0 ||
        (plan->border && plan->method != FGT1D_METHOD_DIRECT && !uses_series(plan)))
        return take_folded_points(plan, runtime, sources, targets, borrow);
    fgt1d_survey surveys[2];
    fgt1d_status status = fgt1d_check_points(plan, runtime, sources, targets, surveys);
    if (status) return status;
    int64_t own_targets = plan->identical ? 0 : targets.n;
    double *folded = fgt1d_allocate(sources.n + own_targets, sizeof *folded);
    if (!folded) return fail_memory();
    fgt1d_fold(runtime, sources, plan->options.period, folded);
    fgt1d_fold(runtime, (fgt1d_points){own_targets, targets.x}, plan->options.period,
               folded + sources.n);
    sources.x = folded;
    targets.x = plan->identical ? folded : folded + sources.n;
    status = take_folded_points(plan, runtime, sources, targets, borrow);
    if (borrow)
        plan->folded = folded;
    else
        fgt1d_free(folded);
    return status;
}

static bool still_fits(const fgt1d_plan *plan, double delta) {
    fgt1d_grid grid = plan->layout.grid;
    if (period_is_short(plan->options.period, delta) || plan->n_sources == 0 ||
        plan->n_targets == 0)
        return true;
    return !plan->unprepared &&
           (plan->layout.pages == 0 ||
            grid.width <=
                fgt1d_widest_grid(grid.terms, fgt1d_budget_of(&plan->options), delta).width);
}

fgt1d_status fgt1d_plan_change_delta(fgt1d_plan *plan, const fgt1d_runtime *runtime, double delta) {
    if (still_fits(plan, delta)) {
        plan->delta = delta;
        return FGT1D_OK;
    }
    fgt1d_plan finer = {.options = plan->options,
                        .method = plan->method,
                        .isa = plan->isa,
                        .delta = delta,
                        .n_sources = plan->n_sources,
                        .n_targets = plan->n_targets,
                        .identical = plan->identical};
    fgt1d_status status =
        take_folded_points(&finer, runtime, plan_sources(plan), plan_targets(plan), false);
    fgt1d_plan_release(status ? &finer : plan);
    if (!status) *plan = finer;
    return status;
}

void fgt1d_plan_release(fgt1d_plan *plan) {
    fgt1d_order_destroy(&plan->source_order);
    fgt1d_order_destroy(&plan->target_order);
    fgt1d_layout_destroy(&plan->layout);
    fgt1d_strays_destroy(&plan->strays);
    fgt1d_free(plan->own_tables);
    fgt1d_free(plan->folded);
}
