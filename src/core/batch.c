/* Checks strengths, and shields the methods from extreme ones and from overlapping arrays. */
#include "core/error.h"
#include "core/memory.h"
#include "core/plan.h"
#include "core/scaling.h"

static bool apply(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    if (plan->method == FGT1D_METHOD_BINNED)
        return fgt1d_apply_binned(plan, runtime, batch, true) == OUTCOME_DONE;
    return plan->method == FGT1D_METHOD_DIRECT ? fgt1d_apply_direct(plan, runtime, batch)
                                               : fgt1d_apply_sorted(plan, runtime, batch);
}

static int vector_excess(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch,
                         int64_t vector) {
    const double *strengths = batch.strengths + vector * plan->n_sources;
    return excess_exponent(
        largest_magnitude(fgt1d_survey_array(runtime, strengths, plan->n_sources)));
}

static bool apply_to_copy(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    int64_t n = plan->n_sources, m = plan->n_targets;
    double *copy = fgt1d_allocate(batch.n_vectors * n, sizeof *copy);
    int *excess = fgt1d_allocate(batch.n_vectors, sizeof *excess);
    bool done = copy && excess;
    for (int64_t v = 0; done && v < batch.n_vectors; v++) {
        excess[v] = vector_excess(plan, runtime, batch, v);
        rescale(batch.strengths + v * n, n, -excess[v], copy + v * n);
    }
    done = done && apply(plan, runtime, (fgt1d_batch){batch.n_vectors, copy, batch.values});
    for (int64_t v = 0; done && v < batch.n_vectors; v++)
        rescale(batch.values + v * m, m, excess[v], batch.values + v * m);
    fgt1d_free(copy);
    fgt1d_free(excess);
    return done;
}

fgt1d_status fgt1d_apply_batch(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                               fgt1d_batch batch) {
    int64_t n = plan->n_sources, all_values = batch.n_vectors * plan->n_targets;
    bool needs_copy =
        arrays_overlap(batch.strengths, batch.n_vectors * n, batch.values, all_values);
    /* Binning one vector sees every input before it writes, so the checks need no pass of their
     * own. */
    if (plan->method == FGT1D_METHOD_BINNED && batch.n_vectors == 1 && !needs_copy) {
        fgt1d_outcome outcome = fgt1d_apply_binned(plan, runtime, batch, false);
        if (outcome != OUTCOME_BAD_INPUT) return outcome == OUTCOME_DONE ? FGT1D_OK : fail_memory();
    }
    fgt1d_survey surveys[2];
    fgt1d_status status = plan->unchecked ? fgt1d_check_points(plan, runtime, plan_sources(plan),
                                                               plan_targets(plan), surveys)
                                          : FGT1D_OK;
    if (status) return status;
    for (int64_t v = 0; n > 0 && v < batch.n_vectors; v++) {
        fgt1d_survey survey = fgt1d_survey_array(runtime, batch.strengths + v * n, n);
        if (!survey.finite)
            return fgt1d_survey_argument(runtime, "strengths", batch.strengths, (v + 1) * n,
                                         &survey);
        needs_copy |= excess_exponent(largest_magnitude(survey)) != 0;
    }
    if (all_values == 0) return FGT1D_OK;
    if (n == 0) {
        memset(batch.values, 0, (size_t)all_values * sizeof *batch.values);
        return FGT1D_OK;
    }
    bool done = needs_copy ? apply_to_copy(plan, runtime, batch) : apply(plan, runtime, batch);
    return done ? FGT1D_OK : fail_memory();
}
