/* The calls of <fgt1d/stats.h>. */
#include "routines.h"

SEXP r_rule_names(void) {
    int count = 0;
    while (fgt1d_rule_name((fgt1d_rule)count)) count++;
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (int i = 0; i < count; i++)
        SET_STRING_ELT(names, i, Rf_mkChar(fgt1d_rule_name((fgt1d_rule)i)));
    UNPROTECT(1);
    return names;
}

SEXP r_warning_text(SEXP bit) {
    return Rf_mkString(fgt1d_warning_string((fgt1d_warning)Rf_asInteger(bit)));
}

/* The bandwidth, the bits of its warnings, and the data's step. */
static SEXP end_choice(watch *call, fgt1d_status status, const fgt1d_bandwidth_info *info) {
    SEXP failure = end_call(call, status, R_NilValue);
    if (status) return failure;
    SEXP choice = new_doubles(3);
    REAL(choice)[0] = info->bandwidth;
    REAL(choice)[1] = (double)info->warnings;
    REAL(choice)[2] = info->step;
    return choice;
}

SEXP r_bandwidth(SEXP x, SEXP weights, SEXP rule, SEXP options) {
    doubles samples = doubles_of(x), w = doubles_of(weights);
    fgt1d_rule chosen = (fgt1d_rule)Rf_asInteger(rule);
    fgt1d_stats_options given = stats_options_of(options);
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    watch call;
    begin_call(&call, R_NilValue);
    fgt1d_status status = fgt1d_bandwidth(samples.n, samples.at, w.at, chosen, &info, &given);
    return end_choice(&call, status, &info);
}

SEXP r_adaptive_bandwidths(SEXP x, SEXP weights, SEXP bandwidth, SEXP options) {
    doubles samples = doubles_of(x), w = doubles_of(weights);
    double h = Rf_asReal(bandwidth);
    fgt1d_stats_options given = stats_options_of(options);
    SEXP widths = new_doubles(samples.n);
    watch call;
    begin_call(&call, widths);
    fgt1d_status status =
        fgt1d_adaptive_bandwidths(samples.n, samples.at, w.at, h, REAL(widths), &given);
    return end_call(&call, status, widths);
}

SEXP r_kde(SEXP x, SEXP weights, SEXP targets, SEXP bandwidth, SEXP options) {
    doubles samples = doubles_of(x), w = doubles_of(weights), t = doubles_of(targets);
    doubles h = doubles_of(bandwidth);
    fgt1d_stats_options given = stats_options_of(options);
    SEXP values = new_doubles(t.n);
    watch call;
    begin_call(&call, values);
    fgt1d_status status = h.n == 1 ? fgt1d_kde(samples.n, samples.at, w.at, t.n, t.at, h.at[0],
                                               FGT1D_DENSITY, REAL(values), &given)
                                   : fgt1d_kde_widths(samples.n, samples.at, w.at, t.n, t.at, h.at,
                                                      FGT1D_DENSITY, REAL(values), &given);
    return end_call(&call, status, values);
}

SEXP r_smooth_bandwidth(SEXP x, SEXP y, SEXP weights, SEXP degree, SEXP options) {
    doubles samples = doubles_of(x), responses = doubles_of(y), w = doubles_of(weights);
    int order = Rf_asInteger(degree);
    fgt1d_stats_options given = stats_options_of(options);
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    watch call;
    begin_call(&call, R_NilValue);
    fgt1d_status status =
        fgt1d_smooth_bandwidth(samples.n, samples.at, responses.at, w.at, order, &info, &given);
    return end_choice(&call, status, &info);
}

/* A list of the values, and of their standard errors or NULL. */
SEXP r_smooth(SEXP x, SEXP y, SEXP weights, SEXP targets, SEXP bandwidth, SEXP degree,
              SEXP derivative, SEXP with_errors, SEXP options) {
    doubles samples = doubles_of(x), responses = doubles_of(y), w = doubles_of(weights);
    doubles t = doubles_of(targets);
    double h = Rf_asReal(bandwidth);
    int order = Rf_asInteger(degree), slope = Rf_asInteger(derivative);
    fgt1d_stats_options given = stats_options_of(options);
    SEXP both = PROTECT(Rf_allocVector(VECSXP, 2));
    double *values = REAL(SET_VECTOR_ELT(both, 0, new_doubles(t.n)));
    double *errors =
        Rf_asLogical(with_errors) ? REAL(SET_VECTOR_ELT(both, 1, new_doubles(t.n))) : NULL;
    UNPROTECT(1);
    watch call;
    begin_call(&call, both);
    fgt1d_status status = fgt1d_smooth_columns(samples.n, samples.at, 1, responses.at, w.at, t.n,
                                               t.at, h, order, slope, values, errors, &given);
    return end_call(&call, status, both);
}

/* The outlier's row, or 0. */
SEXP r_smooth_outlier(SEXP x, SEXP y, SEXP weights, SEXP bandwidth, SEXP degree, SEXP options) {
    doubles samples = doubles_of(x), responses = doubles_of(y), w = doubles_of(weights);
    double h = Rf_asReal(bandwidth);
    int order = Rf_asInteger(degree);
    fgt1d_stats_options given = stats_options_of(options);
    int64_t index = -1;
    SEXP row = new_doubles(1);
    watch call;
    begin_call(&call, row);
    fgt1d_status status =
        fgt1d_smooth_outlier(samples.n, samples.at, responses.at, w.at, h, order, &index, &given);
    REAL(row)[0] = (double)(index + 1);
    return end_call(&call, status, row);
}

/* A byte for each target, or none if no target is in a gap. */
SEXP r_smooth_gaps(SEXP x, SEXP weights, SEXP targets, SEXP bandwidth, SEXP options) {
    doubles samples = doubles_of(x), w = doubles_of(weights), t = doubles_of(targets);
    double h = Rf_asReal(bandwidth);
    fgt1d_stats_options given = stats_options_of(options);
    int64_t count = 0;
    SEXP in_gap = Rf_allocVector(RAWSXP, t.n);
    watch call;
    begin_call(&call, in_gap);
    fgt1d_status status =
        fgt1d_smooth_gaps(samples.n, samples.at, w.at, t.n, t.at, h, RAW(in_gap), &count, &given);
    return end_call(&call, status, count ? in_gap : R_NilValue);
}
