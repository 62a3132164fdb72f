/* The transform, and the range of a vector. */
#include "routines.h"

#include "runtime/call.h"
#include "runtime/survey.h"

static fgt1d_status transform_one(doubles y, const double *strengths, doubles x, doubles delta,
                                  double *values, const fgt1d_options *options) {
    if (delta.n != 1)
        return fgt1d_transform_widths(y.n, y.at, strengths, x.n, x.at, delta.at, values, options);
    return fgt1d_transform(y.n, y.at, strengths, x.n, x.at, delta.at[0], values, options);
}

static fgt1d_status create_plan(fgt1d_plan **plan, doubles y, doubles x, doubles delta,
                                const fgt1d_options *options) {
    if (delta.n != 1)
        return fgt1d_plan_create_widths(plan, y.n, y.at, x.n, x.at, delta.at, options);
    return fgt1d_plan_create(plan, y.n, y.at, x.n, x.at, delta.at[0], options);
}

SEXP r_transform(SEXP sources, SEXP strengths, SEXP columns, SEXP targets, SEXP delta,
                 SEXP options) {
    doubles y = doubles_of(sources), alpha = doubles_of(strengths), x = doubles_of(targets);
    doubles deltas = doubles_of(delta);
    int64_t n_vectors = Rf_asInteger(columns);
    fgt1d_options given = FGT1D_OPTIONS_INIT;
    given.tolerance = option(options, "tolerance");
    given.threads = (int)option(options, "threads");
    given.method = (fgt1d_method)option(options, "method");
    given.derivative = (int)option(options, "derivative");
    given.period = option(options, "period");
    given.cumulative = (int)option(options, "cumulative");
    SEXP values = new_doubles(x.n * n_vectors);
    watch call;
    begin_call(&call, values);
    if (n_vectors == 1)
        return end_call(&call, transform_one(y, alpha.at, x, deltas, REAL(values), &given), values);

    fgt1d_plan *plan = NULL;
    fgt1d_status status = create_plan(&plan, y, x, deltas, &given);
    if (!status) status = fgt1d_plan_apply(plan, n_vectors, alpha.at, REAL(values));
    fgt1d_plan_destroy(plan);
    return end_call(&call, status, values);
}

/* R's min and max would take longer than the density itself. */
static fgt1d_status survey_values(doubles values, const fgt1d_options *options,
                                  fgt1d_survey *survey) {
    const fgt1d_isa *isa = fgt1d_choose_isa();
    if (!isa) return fail(FGT1D_ERROR_OPTION, "FGT1D_ISA", "names no instruction set");
    fgt1d_runtime runtime;
    open_call(&runtime);
    choose_threads(&runtime, isa, options, values.n);
    fgt1d_status status = fgt1d_survey_argument(&runtime, "values", values.at, values.n, survey);
    return close_call(&runtime, status);
}

SEXP r_range(SEXP x, SEXP options) {
    doubles values = doubles_of(x);
    fgt1d_options given = FGT1D_OPTIONS_INIT;
    given.threads = (int)option(options, "threads");
    fgt1d_survey survey = {0};
    SEXP ends = new_doubles(2);
    watch call;
    begin_call(&call, ends);
    fgt1d_status status = survey_values(values, &given, &survey);
    REAL(ends)[0] = survey.lowest;
    REAL(ends)[1] = survey.highest;
    return end_call(&call, status, ends);
}
