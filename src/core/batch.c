/* Checks strengths, and shields the methods from extreme ones and from overlapping arrays. */
#include "core/error.h"
#include "core/memory.h"
#include "core/plan.h"

#include <math.h>
#include <string.h>

static bool apply(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch) {
    return plan->options.method == FGT1D_METHOD_DIRECT ? fgt1d_apply_direct(plan, runtime, batch)
                                                       : fgt1d_apply_sorted(plan, runtime, batch);
}

/* The power of two to divide strengths by, so that no state overflows or is flushed to zero. */
static int excess_exponent(fgt1d_survey survey) {
    double largest = fmax(survey.highest, -survey.lowest);
    return largest > 0x1p600 || (largest > 0 && largest < 0x1p-600) ? ilogb(largest) : 0;
}

static int vector_excess(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch,
                         int64_t vector) {
    return excess_exponent(
        fgt1d_survey_array(runtime, batch.strengths + vector * plan->n_sources, plan->n_sources));
}

static void rescale(const double *from, int64_t n, int exponent, double *to) {
    if (exponent == 0)
        memmove(to, from, (size_t)n * sizeof *to);
    else
        for (int64_t i = 0; i < n; i++) to[i] = ldexp(from[i], exponent);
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
    for (int64_t v = 0; n > 0 && v < batch.n_vectors; v++) {
        fgt1d_survey survey = fgt1d_survey_array(runtime, batch.strengths + v * n, n);
        if (!survey.finite)
            return fgt1d_survey_argument(runtime, "strengths", batch.strengths, (v + 1) * n,
                                         &survey);
        needs_copy |= excess_exponent(survey) != 0;
    }
    if (all_values == 0) return FGT1D_OK;
    if (n == 0) {
        memset(batch.values, 0, (size_t)all_values * sizeof *batch.values);
        return FGT1D_OK;
    }
    bool done = needs_copy ? apply_to_copy(plan, runtime, batch) : apply(plan, runtime, batch);
    return done ? FGT1D_OK : fail_memory();
}
