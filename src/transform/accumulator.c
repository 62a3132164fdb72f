/* The public calls on accumulators. */
#include "transform/accumulator.h"

#include "base/memory.h"
#include "runtime/call.h"
#include "transform/calls.h"
#include "transform/options.h"

/* Below this tolerance, cells of 8 terms would be under a quarter of sqrt(delta) wide. */
static const double LEAST_FOR_SHORT_ROWS = 5e-11;

/* The grid is the same on every instruction set, so that any two accumulators of one delta merge.
 */
bool fgt1d_accumulator_prepare(fgt1d_accumulator *draft) {
    draft->budget = fgt1d_binning_budget_of(&draft->options, draft->delta);
    if (!draft->budget.approximation.tables) return false;
    int terms = draft->options.tolerance < LEAST_FOR_SHORT_ROWS ? draft->budget.most_terms : 8;
    draft->cells = (fgt1d_cells){.grid = dyadic_grid(fgt1d_widest_grid(&draft->budget, terms)),
                                 .compact = true};
    return true;
}

fgt1d_status fgt1d_accumulator_create(fgt1d_accumulator **accumulator, double delta,
                                      const fgt1d_options *options) {
    if (!accumulator) return fail_null("accumulator");
    *accumulator = NULL;
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_accumulator draft = {.delta = delta};
    fgt1d_status status = fgt1d_check_delta(delta);
    if (!status) status = fgt1d_read_options(options, &draft.options);
    if (!status) status = fgt1d_read_isa(&draft.isa);
    if (!status && draft.options.method != FGT1D_METHOD_AUTO &&
        draft.options.method != FGT1D_METHOD_BINNED)
        status = fail(FGT1D_ERROR_OPTION, "method", "of an accumulator must be AUTO or BINNED");
    if (!status && (draft.options.period > 0 || draft.options.n_modes > 0))
        status = fail(FGT1D_ERROR_UNSUPPORTED, draft.options.period > 0 ? "period" : "modes",
                      "cannot be given to an accumulator");
    if (status) return close_call(&runtime, status);

    if (!fgt1d_accumulator_prepare(&draft))
        return close_call(&runtime, fail(FGT1D_ERROR_TOLERANCE, "tolerance",
                                         "is too small for this kernel to be binned"));
    *accumulator = fgt1d_allocate(1, sizeof draft);
    if (*accumulator) **accumulator = draft;
    return close_call(&runtime, *accumulator ? FGT1D_OK : fail_memory());
}

static fgt1d_status check_arrays(const char *count_name, int64_t n, const char *first_name,
                                 const void *first, const char *second_name, const void *second) {
    fgt1d_status status = fgt1d_check_count(count_name, n);
    if (status || n == 0) return status;
    return !first ? fail_null(first_name) : !second ? fail_null(second_name) : FGT1D_OK;
}

fgt1d_status fgt1d_accumulator_add(fgt1d_accumulator *accumulator, int64_t n_sources,
                                   const double *sources, const double *strengths) {
    if (!accumulator) return fail_null("accumulator");
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_status status =
        check_arrays("n_sources", n_sources, "sources", sources, "strengths", strengths);
    if (status || n_sources == 0) return close_call(&runtime, status);
    choose_threads(&runtime, accumulator->isa, &accumulator->options, n_sources);
    if (strengths == &fgt1d_unit_strengths) strengths = NULL;
    return close_call(
        &runtime,
        fgt1d_absorb_sources(accumulator, &runtime, (fgt1d_points){n_sources, sources}, strengths));
}

fgt1d_status fgt1d_accumulator_merge(fgt1d_accumulator *accumulator,
                                     const fgt1d_accumulator *other) {
    if (!accumulator) return fail_null("accumulator");
    if (!other) return fail_null("other");
    fgt1d_runtime runtime;
    open_call(&runtime);
    if (other->delta != accumulator->delta ||
        other->options.tolerance != accumulator->options.tolerance ||
        kernel_of(&other->options) != kernel_of(&accumulator->options))
        return close_call(
            &runtime, fail(FGT1D_ERROR_OPTION, "other", "has another delta, tolerance or kernel"));
    if (other->n_sources > INT64_MAX / 2 - accumulator->n_sources)
        return close_call(&runtime,
                          fail(FGT1D_ERROR_COUNT, "other", "would bring the sources above 2^62"));
    choose_threads(&runtime, accumulator->isa, &accumulator->options,
                   other->cells.hashed * other->cells.grid.terms);
    return close_call(&runtime, fgt1d_absorb_cells(accumulator, &runtime, other));
}

fgt1d_status fgt1d_accumulator_evaluate(const fgt1d_accumulator *accumulator, int64_t n_targets,
                                        const double *targets, double *values) {
    if (!accumulator) return fail_null("accumulator");
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_status status =
        check_arrays("n_targets", n_targets, "targets", targets, "values", values);
    if (status) return close_call(&runtime, status);
    choose_threads(&runtime, accumulator->isa, &accumulator->options,
                   n_targets + accumulator->cells.hashed * accumulator->cells.grid.terms);
    fgt1d_evaluation job;
    status = fgt1d_evaluation_create(&job, accumulator, &runtime,
                                     (fgt1d_points){n_targets, targets}, WHOLE_LINE, values);
    if (!status) fgt1d_evaluation_run(&job);
    fgt1d_evaluation_destroy(&job);
    return close_call(&runtime, status);
}

fgt1d_status fgt1d_accumulator_describe(const fgt1d_accumulator *accumulator,
                                        fgt1d_accumulator_info *info) {
    if (!accumulator) return fail_null("accumulator");
    fgt1d_clear_error();
    fgt1d_accumulator_info found = {
        .n_sources = accumulator->n_sources,
        .cells = accumulator->cells.hashed,
        .cell_width = accumulator->cells.grid.width,
        .bytes = (int64_t)sizeof *accumulator + fgt1d_cells_bytes(&accumulator->cells) +
                 accumulator->room * 2 * accumulator->cells.grid.terms * (int64_t)sizeof(double)};
    return fgt1d_write_sized(info, &found, sizeof found);
}

void fgt1d_accumulator_destroy(fgt1d_accumulator *accumulator) {
    if (accumulator) fgt1d_accumulator_clear(accumulator);
    fgt1d_free(accumulator);
}
