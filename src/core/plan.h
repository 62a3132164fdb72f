/* A plan, and what each method provides to make and apply one. */
#ifndef FGT1D_CORE_PLAN_H
#define FGT1D_CORE_PLAN_H

#include "sort/order.h"
#include "sweep/recipe.h"

typedef struct fgt1d_points {
    int64_t n;
    const double *x;
} fgt1d_points;

/* Strength vectors and their results, one after another. */
typedef struct fgt1d_batch {
    int64_t n_vectors;
    const double *strengths;
    double *values;
} fgt1d_batch;

struct fgt1d_plan {
    fgt1d_options options; /* with the method and the schedule decided */
    const fgt1d_isa *isa;
    double delta;
    int64_t n_sources, n_targets;
    bool identical;
    fgt1d_recipe recipe;
    /* The direct sum keeps the caller's order. The identical case has no target_order. */
    fgt1d_order source_order, target_order;
};

static inline const fgt1d_order *target_order(const fgt1d_plan *plan) {
    return plan->identical ? &plan->source_order : &plan->target_order;
}

/* Checks the arguments that every plan takes, except the points' values, and picks the method. */
fgt1d_status fgt1d_plan_begin(fgt1d_plan *plan, fgt1d_points sources, fgt1d_points targets,
                              double delta, const fgt1d_options *options);

/* The size of one application, in points swept. */
int64_t fgt1d_plan_work(const fgt1d_plan *plan);

/* Checks and orders the points. With borrow, the plan may refer to the caller's arrays. */
fgt1d_status fgt1d_plan_take_points(fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                    fgt1d_points sources, fgt1d_points targets, bool borrow);

void fgt1d_plan_release(fgt1d_plan *plan);

/* Checks the strengths' values and transforms them. */
fgt1d_status fgt1d_apply_batch(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                               fgt1d_batch batch);

/* The methods take strengths of moderate size, which the values do not overlap, and at least one
 * source and one target. They return false, with nothing written, when out of memory. */
bool fgt1d_apply_direct(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch);
bool fgt1d_apply_sorted(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch);

static inline bool arrays_overlap(const double *a, int64_t n_a, const double *b, int64_t n_b) {
    uintptr_t start_a = (uintptr_t)a, start_b = (uintptr_t)b;
    return start_a < start_b + (uintptr_t)n_b * sizeof *b &&
           start_b < start_a + (uintptr_t)n_a * sizeof *a;
}

#endif
