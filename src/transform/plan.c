#include "transform/plan.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/workspace.h"
#include "transform/method.h"
#include "transform/options.h"
#include "transform/widths.h"

/* ---- Check ---- */

fgt1d_status fgt1d_plan_check(fgt1d_plan *plan, fgt1d_points sources, fgt1d_points targets,
                              double delta, const fgt1d_options *options) {
    *plan = (fgt1d_plan){.delta = delta,
                         .sources = sources,
                         .targets = targets,
                         .identical = sources.x == targets.x && sources.n == targets.n,
                         .stretch = WHOLE_LINE};
    fgt1d_status status = fgt1d_check_count("n_sources", sources.n);
    if (!status) status = fgt1d_check_count("n_targets", targets.n);
    if (!status && sources.n > 0 && !sources.x) status = fail_null("sources");
    if (!status && targets.n > 0 && !targets.x) status = fail_null("targets");
    if (!status) status = fgt1d_check_delta(delta);
    if (!status) status = fgt1d_read_options(options, &plan->options);
    return status ? status : fgt1d_read_isa(&plan->isa);
}

fgt1d_status fgt1d_plan_survey(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    if (plan->surveyed) return FGT1D_OK;
    fgt1d_points y = plan->sources, x = plan->targets;
    fgt1d_status status = fgt1d_survey_argument(runtime, "sources", y.x, y.n, &plan->surveys[0]);
    plan->surveys[1] = plan->surveys[0];
    if (!status && !plan->identical)
        status = fgt1d_survey_argument(runtime, "targets", x.x, x.n, &plan->surveys[1]);
    plan->finite = plan->surveyed = !status;
    return status;
}

/* ---- Choose ---- */

enum { FEWEST_BINNED = 128 }; /* points, which pay for choosing among cells and slabs */

static const fgt1d_method_steps *steps_for(const fgt1d_plan *plan) {
    const fgt1d_options *options = &plan->options;
    if (period_is_short(options->period, plan->delta)) return &fgt1d_series_steps;
    if (options->method == FGT1D_METHOD_DIRECT) return &fgt1d_direct_steps;
    /* Stretches that trade states must choose alike, whatever their sizes. */
    bool free_choice = options->method == FGT1D_METHOD_AUTO && !has_ends(plan);
    if (free_choice && fgt1d_direct_is_faster(plan->sources.n, plan->targets.n))
        return &fgt1d_direct_steps;
    if (plan->has_widths) return &fgt1d_width_steps;
    bool sorts = options->method == FGT1D_METHOD_SORTED || options->n_modes > 0 ||
                 (free_choice && count_points(plan) < FEWEST_BINNED);
    return sorts ? &fgt1d_sorted_steps : &fgt1d_binned_steps;
}

void fgt1d_plan_choose(fgt1d_plan *plan) {
    plan->steps = steps_for(plan);
    plan->state = NULL;
    plan->longest_group = 1;
    plan->approximation = (fgt1d_approximation){0};
}

int64_t fgt1d_plan_work(const fgt1d_plan *plan) {
    return plan->steps->work ? plan->steps->work(plan) : count_points(plan);
}

/* ---- Prepare ---- */

static fgt1d_status use_own_sum(fgt1d_plan *plan) {
    const fgt1d_options *options = &plan->options;
    if (!plan->own_tables) {
        fgt1d_status status =
            fgt1d_own_tables(options->n_modes, options->modes, &plan->own_tables, &plan->own_bytes);
        if (status) return status;
    }
    plan->approximation = fgt1d_choose_approximation(fgt1d_budget_of(options), plan->own_tables);
    return plan->approximation.tables
               ? FGT1D_OK
               : fail(FGT1D_ERROR_TOLERANCE, "tolerance",
                      "is below the rounding of these modes, whose weights are too large");
}

static fgt1d_status allocate_copy(fgt1d_plan *plan) {
    plan->copy = fgt1d_allocate(count_points(plan), sizeof *plan->copy);
    return plan->copy ? FGT1D_OK : fail_memory();
}

static void use_copy(fgt1d_plan *plan) {
    plan->sources.x = plan->copy;
    plan->targets.x = plan->copy + (plan->identical ? 0 : plan->sources.n);
}

fgt1d_status fgt1d_plan_copy_points(fgt1d_plan *plan, const fgt1d_runtime *runtime, double period) {
    fgt1d_status status = allocate_copy(plan);
    if (status) return status;
    fgt1d_fold(runtime, plan->sources, period, plan->copy);
    if (!plan->identical) fgt1d_fold(runtime, plan->targets, period, plan->copy + plan->sources.n);
    use_copy(plan);
    plan->surveyed &= period == 0;
    return FGT1D_OK;
}

static fgt1d_status prepare_method(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    fgt1d_status status = plan->options.n_modes > 0 ? use_own_sum(plan) : FGT1D_OK;
    if (status || is_trivial(plan) || !plan->steps->prepare) return status;
    return plan->steps->prepare(plan, runtime);
}

/* A method that was handed the plan may hold the points itself. */
static void drop_spare_copy(fgt1d_plan *plan) {
    if (!plan->kept || !plan->state || !plan->steps->restore_points) return;
    fgt1d_free(plan->copy);
    plan->copy = NULL;
}

fgt1d_status fgt1d_plan_prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime) {
    double period = plan->options.period;
    /* States enter a given stretch wherever in the period it lies. */
    bool folds = period > 0 && !(has_ends(plan) && plan->steps->summary == SUMMARY_STATES);
    fgt1d_status status = FGT1D_OK;
    if (folds || plan->kept || is_trivial(plan) || !plan->steps->checks_as_it_goes)
        status = fgt1d_plan_survey(plan, runtime);
    if (!status && plan->has_widths) status = fgt1d_plan_survey_widths(plan, runtime);
    if (folds) plan->stretch = (fgt1d_interval){-period / 2, period / 2};
    if (!status && (folds || (plan->kept && !plan->steps->restore_points)))
        status = fgt1d_plan_copy_points(plan, runtime, folds ? period : 0);
    if (!status) status = prepare_method(plan, runtime);
    if (!status) drop_spare_copy(plan);
    return status;
}

/* Frees what one version of a plan holds and the other does not. */
static void release_unshared(fgt1d_plan *plan, const fgt1d_plan *other) {
    if (plan->state && plan->state != other->state) plan->steps->destroy(plan->state);
    if (plan->copy != other->copy) fgt1d_free(plan->copy);
    if (plan->own_tables != other->own_tables) fgt1d_free(plan->own_tables);
}

/* Gives the next version the points that only the state of this one holds. */
static fgt1d_status inherit_points(fgt1d_plan *next, const fgt1d_plan *plan,
                                   const fgt1d_runtime *runtime) {
    if (!plan->state || !plan->steps->restore_points) return FGT1D_OK;
    if (next->steps == plan->steps) next->state = plan->state;
    if (next->state || next->copy) return FGT1D_OK;
    fgt1d_status status = allocate_copy(next);
    if (status) return status;
    use_copy(next);
    return plan->steps->restore_points(plan, runtime, next->copy);
}

fgt1d_status fgt1d_plan_change_delta(fgt1d_plan *plan, const fgt1d_runtime *runtime, double delta) {
    if (plan->has_widths)
        return fail(FGT1D_ERROR_UNSUPPORTED, "delta",
                    "cannot be changed in a plan with a width for each source: make a new plan");
    if (delta == plan->delta) return FGT1D_OK;
    fgt1d_plan next = *plan;
    next.delta = delta;
    if (next.options.period > 0) next.stretch = WHOLE_LINE;
    fgt1d_plan_choose(&next);
    next.stretch = plan->stretch;
    fgt1d_status status = inherit_points(&next, plan, runtime);
    if (!status) status = prepare_method(&next, runtime);
    if (!status) status = fgt1d_check_cancelled(&runtime->team);
    release_unshared(status ? &next : plan, status ? plan : &next);
    if (status) return status;
    *plan = next;
    drop_spare_copy(plan);
    fgt1d_empty_workspace(plan->workspace); /* another delta needs other scratch */
    return FGT1D_OK;
}

void fgt1d_plan_release(fgt1d_plan *plan) {
    release_unshared(plan, &(fgt1d_plan){0});
    fgt1d_free(plan->delta_copy);
    fgt1d_workspace_destroy(plan->workspace);
}
