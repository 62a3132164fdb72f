/* A plan: checked arguments, the method chosen for them, and what it has made of the points. */
#ifndef FGT1D_TRANSFORM_PLAN_H
#define FGT1D_TRANSFORM_PLAN_H

#include "approx/budget.h"
#include "base/interval.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "periodic/periodic.h"

struct fgt1d_plan {
    fgt1d_options options;
    const fgt1d_isa *isa;
    double delta;

    /* In the caller's order, and folded if there is a period. A kept plan whose method
     * holds them has no copy, and may use only the counts. */
    fgt1d_points sources, targets;
    bool identical;
    bool kept;               /* it outlives the call, and so borrows nothing */
    double *copy;            /* of the points, unless they are the caller's */
    bool finite, surveyed;   /* what is known of the points so far */
    fgt1d_survey surveys[2]; /* of the sources and the targets */

    /* The stretch of the line that holds the points. States pass through its ends, unless it is the
     * whole line. */
    fgt1d_interval stretch;

    /* With a delta for each source, in the caller's order. The one above is then 1. */
    bool has_widths;
    const double *deltas;
    double *delta_copy;
    fgt1d_survey delta_survey;

    fgt1d_decay_tables *own_tables; /* for the caller's own sum */
    int64_t own_bytes;

    /* The method, and what its prepare step sets. */
    const struct fgt1d_method_steps *steps;
    void *state;
    int longest_group;                 /* of vectors that share their work; a power of two */
    fgt1d_approximation approximation; /* that its states belong to */

    fgt1d_workspace *workspace; /* for the applications of a plan that the caller holds */
};

static inline bool has_ends(const fgt1d_plan *plan) { return isfinite(plan->stretch.lowest); }

static inline int64_t count_points(const fgt1d_plan *plan) {
    return plan->sources.n + (plan->identical ? 0 : plan->targets.n);
}

static inline bool is_trivial(const fgt1d_plan *plan) {
    return plan->sources.n == 0 || plan->targets.n == 0;
}

static inline bool overwrites_points(const fgt1d_plan *plan, const double *values) {
    int64_t m = plan->targets.n;
    return arrays_overlap(values, m, plan->sources.x, plan->sources.n) ||
           arrays_overlap(values, m, plan->targets.x, m) ||
           (plan->has_widths && arrays_overlap(values, m, plan->deltas, plan->sources.n));
}

/* Starts a plan on the whole line from all that needs no pass over the points. It holds nothing. */
fgt1d_status fgt1d_plan_check(fgt1d_plan *plan, fgt1d_points sources, fgt1d_points targets,
                              double delta, const fgt1d_options *options);

/* Checks that the points are finite, and fills in their surveys. */
fgt1d_status fgt1d_plan_survey(fgt1d_plan *plan, const fgt1d_runtime *runtime);

/* Sets the steps, from the options and the counts. */
void fgt1d_plan_choose(fgt1d_plan *plan);

/* The size of one application, in points swept. */
int64_t fgt1d_plan_work(const fgt1d_plan *plan);

/* Replaces the finite points by a copy, folded into a period if that is above 0. */
fgt1d_status fgt1d_plan_copy_points(fgt1d_plan *plan, const fgt1d_runtime *runtime, double period);

/* Runs the chosen method's first step. The plan must be released even if this fails. */
fgt1d_status fgt1d_plan_prepare(fgt1d_plan *plan, const fgt1d_runtime *runtime);

/* Chooses and prepares a kept plan again. It is unchanged on failure. */
fgt1d_status fgt1d_plan_change_delta(fgt1d_plan *plan, const fgt1d_runtime *runtime, double delta);

void fgt1d_plan_release(fgt1d_plan *plan);

#endif
