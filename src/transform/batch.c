/* Checks strengths, and shields the methods from extreme ones and from overlapping arrays. */
#include "base/error.h"
#include "base/memory.h"
#include "runtime/scaling.h"
#include "transform/options.h"
#include "transform/plan.h"

fgt1d_status fgt1d_check_batch(const fgt1d_plan *plan, fgt1d_batch batch) {
    fgt1d_status status = fgt1d_check_count("n_vectors", batch.n_vectors);
    if (status || batch.n_vectors == 0) return status;
    int64_t most = FGT1D_MAX_COUNT / batch.n_vectors;
    if (plan->n_sources > most || plan->n_targets > most)
        return fail(FGT1D_ERROR_COUNT, "n_vectors", "times the number of points is above 2^44");
    if (plan->n_sources > 0 && !batch.strengths) return fail_null("strengths");
    if (plan->n_targets > 0 && !batch.values) return fail_null("values");
    return FGT1D_OK;
}

fgt1d_status fgt1d_check_strengths(const fgt1d_runtime *runtime, const double *strengths, int64_t n,
                                   int64_t vector, double *largest) {
    fgt1d_survey survey = fgt1d_survey_array(runtime, n > 0 ? strengths + vector * n : NULL, n);
    *largest = largest_magnitude(survey);
    return survey.finite
               ? FGT1D_OK
               : fgt1d_survey_argument(runtime, "strengths", strengths, (vector + 1) * n, &survey);
}

bool fgt1d_apply_method(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    if (plan->method == FGT1D_METHOD_SORTED || uses_series(plan))
        return fgt1d_apply_sorted(plan, runtime, batch);
    return plan->method == FGT1D_METHOD_DIRECT
               ? fgt1d_apply_direct(plan, runtime, batch)
               : fgt1d_apply_binned(plan, runtime, batch, true) == OUTCOME_DONE;
}

fgt1d_factor fgt1d_kernel_factor(const fgt1d_plan *plan) {
    fgt1d_factor factor = fgt1d_derivative_factor(plan->options.derivative, plan->delta);
    return uses_series(plan) ? times(factor, fgt1d_series_of(&plan->options, plan->delta).scale)
                             : factor;
}

static fgt1d_status conclude(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                             fgt1d_batch batch, bool applied) {
    if (!applied) return fail_memory();
    fgt1d_scale_values(runtime, batch.values, batch.n_vectors * plan->n_targets,
                       fgt1d_kernel_factor(plan), 0);
    return FGT1D_OK;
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
    done = done &&
           fgt1d_apply_method(plan, runtime, (fgt1d_batch){batch.n_vectors, copy, batch.values});
    fgt1d_factor factor = fgt1d_kernel_factor(plan);
    for (int64_t v = 0; done && v < batch.n_vectors; v++)
        fgt1d_scale_values(runtime, batch.values + v * m, m, factor, excess[v]);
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
    if (plan->layout.pages > 0 && !uses_series(plan) && batch.n_vectors == 1 && !needs_copy) {
        fgt1d_outcome outcome = fgt1d_apply_binned(plan, runtime, batch, false);
        if (outcome != OUTCOME_BAD_INPUT)
            return conclude(plan, runtime, batch, outcome == OUTCOME_DONE);
    }
    fgt1d_survey surveys[2];
    fgt1d_status status = plan->unchecked ? fgt1d_check_points(plan, runtime, plan_sources(plan),
                                                               plan_targets(plan), surveys)
                                          : FGT1D_OK;
    if (status) return status;
    for (int64_t v = 0; n > 0 && v < batch.n_vectors; v++) {
        double largest;
        status = fgt1d_check_strengths(runtime, batch.strengths, n, v, &largest);
        if (status) return status;
        needs_copy |= excess_exponent(largest) != 0;
    }
    if (all_values == 0) return FGT1D_OK;
    if (n == 0) {
        memset(batch.values, 0, (size_t)all_values * sizeof *batch.values);
        return FGT1D_OK;
    }
    if (needs_copy) return apply_to_copy(plan, runtime, batch) ? FGT1D_OK : fail_memory();
    return conclude(plan, runtime, batch, fgt1d_apply_method(plan, runtime, batch));
}
