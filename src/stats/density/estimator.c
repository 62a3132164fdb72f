#include "stats/density/estimator.h"

#include "base/memory.h"
#include "transform/calls.h"

fgt1d_estimator fgt1d_estimator_of(const fgt1d_stats_call *call, double bandwidth, bool cumulative,
                                   double error) {
    fgt1d_estimator made = {.domain = domain_of(&call->options, bandwidth), .bandwidth = bandwidth};
    int transforms = 1 + ENDS * made.domain.images;
    made.options = fgt1d_transform_options(call, fmax(error / transforms, 1e-14));
    made.options.cumulative = cumulative;
    made.error = made.options.tolerance * transforms;
    return made;
}

static void release(fgt1d_sources *sources) {
    fgt1d_free(sources->owned);
    fgt1d_accumulator_destroy(sources->accumulator);
}

void fgt1d_estimator_destroy(fgt1d_estimator *estimator) {
    release(&estimator->all);
    for (int end = 0; end < ENDS; end++) release(&estimator->near[end]);
}

static const double *strengths_of(fgt1d_rows rows) {
    return rows.weights ? rows.weights : &fgt1d_unit_strengths;
}

static bool is_in_reach(const fgt1d_estimator *estimator, double distance) {
    return distance < KERNEL_REACH * estimator->bandwidth;
}

static fgt1d_status take_near(fgt1d_sources *to, const fgt1d_estimator *estimator, int end,
                              fgt1d_rows rows) {
    const fgt1d_domain *domain = &estimator->domain;
    if (!isfinite(domain->ends[end])) return FGT1D_OK;
    int64_t n = 0;
    for (int64_t i = 0; i < rows.n; i++)
        n += is_in_reach(estimator, depth_of(domain, end, rows.x[i]));
    /* Every row is written and only some are kept, which needs one spare place. */
    double *depths = to->owned = fgt1d_allocate(2 * (n + 1), sizeof *depths);
    if (!depths) return fail_memory();
    double *weights = depths + n + 1;
    for (int64_t i = 0, kept = 0; kept < n; i++) {
        depths[kept] = depth_of(domain, end, rows.x[i]);
        weights[kept] = weight_of(rows, i);
        kept += is_in_reach(estimator, depths[kept]);
    }
    to->rows = (fgt1d_rows){n, depths, weights, NULL};
    return FGT1D_OK;
}

static fgt1d_status take_rows(fgt1d_estimator *estimator, fgt1d_rows rows) {
    if (estimator->domain.flat) return FGT1D_OK;
    estimator->all.rows = rows;
    fgt1d_status status = take_near(&estimator->near[LOWER], estimator, LOWER, rows);
    return status ? status : take_near(&estimator->near[UPPER], estimator, UPPER, rows);
}

static fgt1d_status accumulate(const fgt1d_estimator *estimator, fgt1d_accumulator **into,
                               fgt1d_rows rows) {
    fgt1d_status status =
        *into ? FGT1D_OK
              : fgt1d_accumulator_create(into, delta_of(estimator->bandwidth), &estimator->options);
    return status ? status : fgt1d_accumulator_add(*into, rows.n, rows.x, strengths_of(rows));
}

fgt1d_status fgt1d_estimator_take(fgt1d_estimator *estimator, const fgt1d_sample *sample) {
    estimator->total = sample->total;
    return take_rows(estimator, sample->rows);
}

fgt1d_status fgt1d_estimator_accumulate(fgt1d_estimator *estimator, fgt1d_rows rows, double total) {
    fgt1d_estimator chunk = {.domain = estimator->domain, .bandwidth = estimator->bandwidth};
    fgt1d_status status = take_rows(&chunk, rows);
    /* An edge has few cells, so it is made anew, and replaces the old one once nothing can fail. */
    for (int end = 0; !status && end < ENDS && chunk.domain.images; end++) {
        fgt1d_sources *near = &chunk.near[end];
        status = accumulate(estimator, &near->accumulator, near->rows);
        if (!status && estimator->near[end].accumulator)
            status = fgt1d_accumulator_merge(near->accumulator, estimator->near[end].accumulator);
    }
    if (!status) status = accumulate(estimator, &estimator->all.accumulator, chunk.all.rows);
    for (int end = 0; !status && end < ENDS; end++) {
        fgt1d_accumulator *old = estimator->near[end].accumulator;
        estimator->near[end].accumulator = chunk.near[end].accumulator;
        chunk.near[end].accumulator = old;
    }
    if (!status) estimator->total += total;
    fgt1d_estimator_destroy(&chunk);
    return status;
}

static fgt1d_status transform(const fgt1d_estimator *estimator, const fgt1d_sources *sources,
                              fgt1d_points targets, double *sums) {
    if (sources->accumulator)
        return fgt1d_accumulator_evaluate(sources->accumulator, targets.n, targets.x, sums);
    return fgt1d_transform(sources->rows.n, sources->rows.x, strengths_of(sources->rows), targets.n,
                           targets.x, delta_of(estimator->bandwidth), sums, &estimator->options);
}

/* With no branch, since targets come in any order. */
static int has_image(const fgt1d_estimator *estimator, int end, int lengths, double x) {
    const fgt1d_domain *domain = &estimator->domain;
    return (int)is_in_reach(estimator, image_distance(domain, end, lengths, x)) &
           (int)is_inside(domain, x);
}

/* Integrals from the lower end lose what lies beyond it, and gain what lies beyond the upper. */
static fgt1d_status add_image(const fgt1d_estimator *estimator, int end, int lengths,
                              fgt1d_points targets, double *scratch, double *sums) {
    const fgt1d_domain *domain = &estimator->domain;
    double *images = scratch, *terms = scratch + targets.n;
    int64_t n = 0;
    for (int64_t i = 0; i < targets.n; i++) {
        images[n] = -image_distance(domain, end, lengths, targets.x[i]);
        n += has_image(estimator, end, lengths, targets.x[i]);
    }
    fgt1d_status status = transform(estimator, &estimator->near[image_edge(domain, end, lengths)],
                                    (fgt1d_points){n, images}, terms);
    double sign = estimator->options.cumulative && end == LOWER ? -1 : 1;
    for (int64_t i = 0, k = 0; !status && k < n; i++) {
        int used = has_image(estimator, end, lengths, targets.x[i]);
        sums[i] += sign * used * terms[k];
        k += used;
    }
    return status;
}

fgt1d_status fgt1d_estimator_sum(const fgt1d_estimator *estimator, fgt1d_points targets,
                                 double *sums) {
    const fgt1d_domain *domain = &estimator->domain;
    fgt1d_status status = transform(estimator, &estimator->all, targets, sums);
    if (status || !domain->images) return status;
    double *scratch = fgt1d_allocate(2 * targets.n, sizeof *scratch);
    if (!scratch) return fail_memory();
    for (int end = 0; end < ENDS; end++)
        for (int k = 0; !status && k < domain->images && isfinite(domain->ends[end]); k++)
            status = add_image(estimator, end, k, targets, scratch, sums);
    fgt1d_free(scratch);
    return status;
}
