/* The shape of every method. Each works on one stretch of the line, and knows nothing of what lies
 * beyond it: apply.c turns the summary that leaves the stretch into the one that enters. */
#ifndef FGT1D_TRANSFORM_METHOD_H
#define FGT1D_TRANSFORM_METHOD_H

#include "approx/states.h"
#include "transform/plan.h"

/* Strength vectors and their results, one after another. */
typedef struct fgt1d_batch {
    int64_t n_vectors;
    const double *strengths;
    double *values;
} fgt1d_batch;

/* One batch on its way through a plan, a group of vectors at a time. */
typedef struct fgt1d_application {
    const fgt1d_plan *plan;
    const fgt1d_runtime *runtime;
    fgt1d_batch group;   /* no later one is larger, and its values overlap no input */
    int64_t whole_batch; /* its vectors, however threads share them */
    bool several_groups;
    bool may_be_refused; /* by others, after summarize: the values are then no place for
                            scratch */
    /* For each vector of the group, the states or the Fourier coefficients. NULL unless the plan
     * has ends. */
    double complex *summaries;
    /* From a method that checks as it goes: near the size of the sums, or not finite. */
    double magnitude;
    void *work; /* the method's own; NULL before the first group */
} fgt1d_application;

/* The steps get at least one source and one target. One that has nothing to do is NULL. */
typedef struct fgt1d_method_steps {
    /* Then a one-shot call's points, and a single vector of strengths, need no pass of their own.
     * A point that is not finite makes summarize return that status, with no error recorded. */
    bool checks_as_it_goes;

    /* Does the work that depends on the points alone. */
    fgt1d_status (*prepare)(fgt1d_plan *plan, const fgt1d_runtime *runtime);
    /* Reads the strengths, and writes the summaries that leave. Only for the first group can it run
     * out of memory, and it has then written no value. */
    fgt1d_status (*summarize)(fgt1d_application *application);
    /* Reads the summaries that enter, and writes the values. */
    void (*finish)(fgt1d_application *application);
    /* Frees the work, which may be partly built. */
    void (*release)(void *work);
} fgt1d_method_steps;

extern const fgt1d_method_steps fgt1d_direct_steps, fgt1d_sorted_steps, fgt1d_binned_steps,
    fgt1d_series_steps, fgt1d_width_steps;

static inline bool has_states(const fgt1d_plan *plan) {
    return plan->steps == &fgt1d_sorted_steps || plan->steps == &fgt1d_binned_steps;
}

/* The complex numbers in one vector's summary. */
static inline int summary_length(const fgt1d_plan *plan) {
    if (plan->steps == &fgt1d_series_steps) return MAX_HARMONICS;
    return has_states(plan) ? states_length(plan->approximation.tables) : 0;
}

/* The direct method's sum, over any sources. */
void fgt1d_sum_directly(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_points sources,
                        const double *strengths, double *values);

#endif
