/* The shape of every method. Each works on one stretch of the line, and knows nothing of what lies
 * beyond it: apply.c turns the summary that leaves the stretch into the one that enters. */
#ifndef FGT1D_TRANSFORM_METHOD_H
#define FGT1D_TRANSFORM_METHOD_H

#include "approx/states.h"
#include "transform/plan.h"

/* Strength vectors and their results, one after another. Without strengths, all are 1. */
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
    bool may_be_refused; /* by others, after summarize: the values are then no place for
                            scratch */
    /* For each vector of the group, the states or the Fourier coefficients. NULL unless the plan
     * has ends. */
    double complex *summaries;
    /* From a method that checks as it goes: whether the group's strengths are sure to be finite,
     * and to need no scaling. */
    bool is_moderate;
    void *work; /* the method's own; NULL before the first group */
} fgt1d_application;

/* What passes between a stretch and the rest of the line. */
typedef enum { SUMMARY_NONE, SUMMARY_STATES, SUMMARY_HARMONICS } fgt1d_summary_kind;

/* A row of the table of methods. The steps get at least one source and one target. One that has
 * nothing to do is NULL. */
typedef struct fgt1d_method_steps {
    fgt1d_method method; /* that a plan reports, unless describe says otherwise */
    fgt1d_summary_kind summary;
    /* Then a one-shot call's points, and the first group of strengths, need no pass of their own.
     * A point that is not finite makes summarize return that status, with no error recorded. */
    bool checks_as_it_goes;
    bool takes_ones; /* as a group without strengths; other methods get an array of them */

    /* The size of one application, if that is not the number of points. */
    int64_t (*work)(const fgt1d_plan *plan);
    /* What the method leaves out of the kernel, besides a derivative's units. */
    fgt1d_factor (*factor)(const fgt1d_plan *plan);

    /* Does the work that depends on the points alone, and sets plan->state even if it fails. It may
     * instead hand the plan to another method. */
    fgt1d_status (*prepare)(fgt1d_plan *plan, const fgt1d_runtime *runtime);
    /* Only for a state that holds the points, and serves any delta: writes them in the caller's
     * order. Such a state is prepared again as it is, and its plan needs no copy of them. */
    fgt1d_status (*restore_points)(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                   double *to);
    /* Adds the bytes of the state, if there is one. */
    void (*describe)(const fgt1d_plan *plan, fgt1d_plan_info *info);
    void (*destroy)(void *state);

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

/* The complex numbers in one vector's summary. */
static inline int summary_length(const fgt1d_plan *plan) {
    fgt1d_summary_kind kind = plan->steps->summary;
    return kind == SUMMARY_STATES      ? states_length(plan->approximation.tables)
           : kind == SUMMARY_HARMONICS ? MAX_HARMONICS
                                       : 0;
}

/* The direct sum's size, in points swept. */
int64_t fgt1d_direct_work(int64_t n_sources, int64_t n_targets);
bool fgt1d_direct_is_faster(int64_t n_sources, int64_t n_targets);

/* The direct method's sum, over any sources. */
void fgt1d_sum_directly(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_points sources,
                        const double *strengths, double *values);

#endif
