/* A plan, and what each method provides to make and apply one. */
#ifndef FGT1D_TRANSFORM_PLAN_H
#define FGT1D_TRANSFORM_PLAN_H

#include "bin/strays.h"
#include "periodic/periodic.h"

/* Strength vectors and their results, one after another. */
typedef struct fgt1d_batch {
    int64_t n_vectors;
    const double *strengths;
    double *values;
} fgt1d_batch;

struct fgt1d_plan {
    fgt1d_options options;
    fgt1d_method method; /* never AUTO */
    const fgt1d_isa *isa;
    double delta;
    int64_t n_sources, n_targets;
    bool identical;
    fgt1d_approximation approximation;
    fgt1d_decay_tables *own_tables; /* for the caller's own sum */
    int64_t own_bytes;
    /* Only the sorted method changes the caller's order. The identical case has no target_order. */
    fgt1d_order source_order, target_order;

    double *folded;  /* the borrowed points of a periodic kernel */
    bool unprepared; /* made for the Fourier series, with no sort, cells or approximation */

    /* Only for the binned method: */
    fgt1d_layout layout;
    fgt1d_strays strays;
    bool unchecked; /* the points are borrowed, and neither checked nor searched for strays yet */

    fgt1d_border *border; /* NULL unless the points are one rank's block */
};

static inline const fgt1d_order *target_order(const fgt1d_plan *plan) {
    return plan->identical ? &plan->source_order : &plan->target_order;
}

/* Then no method is run: the Fourier series takes the points in whatever order the plan has. */
static inline bool uses_series(const fgt1d_plan *plan) {
    return period_is_short(plan->options.period, plan->delta);
}

static inline fgt1d_points plan_sources(const fgt1d_plan *plan) {
    return (fgt1d_points){plan->n_sources, plan->source_order.sorted};
}

static inline fgt1d_points plan_targets(const fgt1d_plan *plan) {
    return (fgt1d_points){plan->n_targets, target_order(plan)->sorted};
}

/* Checks the arguments that every plan takes, except the points' values, and picks the method.
 * Binning may still give way to sorting, once the points are seen. */
fgt1d_status fgt1d_plan_begin(fgt1d_plan *plan, fgt1d_points sources, fgt1d_points targets,
                              double delta, const fgt1d_options *options);

/* The counts and pointers of a batch. */
fgt1d_status fgt1d_check_batch(const fgt1d_plan *plan, fgt1d_batch batch);

/* The size of one application, in points swept. */
int64_t fgt1d_plan_work(const fgt1d_plan *plan);

/* Checks and orders the points. With borrow, the plan may refer to the caller's arrays. */
fgt1d_status fgt1d_plan_take_points(fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                    fgt1d_points sources, fgt1d_points targets, bool borrow);

fgt1d_status fgt1d_check_points(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                fgt1d_points sources, fgt1d_points targets,
                                fgt1d_survey surveys[2]);

/* For a plan that borrows nothing. It is unchanged on failure. */
fgt1d_status fgt1d_plan_change_delta(fgt1d_plan *plan, const fgt1d_runtime *runtime, double delta);

void fgt1d_plan_release(fgt1d_plan *plan);

/* Checks the strengths' values and transforms them. */
fgt1d_status fgt1d_apply_batch(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                               fgt1d_batch batch);

/* Checks one of a batch's vectors of n strengths, and finds their largest magnitude. */
fgt1d_status fgt1d_check_strengths(const fgt1d_runtime *runtime, const double *strengths, int64_t n,
                                   int64_t vector, double *largest);

/* What the methods leave out of the kernel. */
fgt1d_factor fgt1d_kernel_factor(const fgt1d_plan *plan);

/* The methods take strengths of moderate size, which the values do not overlap, and at least one
 * source and one target. They return false, with nothing written, when out of memory. */
bool fgt1d_apply_method(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch);
bool fgt1d_apply_direct(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch);
bool fgt1d_apply_sorted(const fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_batch batch);

/* This one may be given a single vector that is not checked. It then reports bad input, with
 * nothing written, unless it sees that all is well. */
fgt1d_outcome fgt1d_apply_binned(const fgt1d_plan *plan, const fgt1d_runtime *runtime,
                                 fgt1d_batch batch, bool checked);

/* Sets the plan's layout, which has no pages if the points are better sorted. */
bool fgt1d_choose_cells(fgt1d_plan *plan, const fgt1d_runtime *runtime, fgt1d_points sources,
                        fgt1d_points targets, bool kept);

fgt1d_outcome fgt1d_keep_strays(fgt1d_plan *plan, const fgt1d_runtime *runtime);

#endif
