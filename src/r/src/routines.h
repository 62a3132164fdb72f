/* What R calls, as C_ and the name less its r_. Each may give a failure: see end_call. */
#ifndef FGT1D_R_ROUTINES_H
#define FGT1D_R_ROUTINES_H

#include "bridge.h"

/* transform.c */
SEXP r_transform(SEXP sources, SEXP strengths, SEXP columns, SEXP targets, SEXP delta,
                 SEXP options);
SEXP r_range(SEXP x, SEXP options);

/* statistics.c */
SEXP r_rule_names(void);
SEXP r_bandwidth(SEXP x, SEXP weights, SEXP rule, SEXP options);
SEXP r_warning_text(SEXP bit);
SEXP r_adaptive_bandwidths(SEXP x, SEXP weights, SEXP bandwidth, SEXP options);
SEXP r_kde(SEXP x, SEXP weights, SEXP targets, SEXP bandwidth, SEXP options);
SEXP r_smooth_bandwidth(SEXP x, SEXP y, SEXP weights, SEXP degree, SEXP options);
SEXP r_smooth(SEXP x, SEXP y, SEXP weights, SEXP targets, SEXP bandwidth, SEXP degree,
              SEXP derivative, SEXP with_errors, SEXP options);
SEXP r_smooth_outlier(SEXP x, SEXP y, SEXP weights, SEXP bandwidth, SEXP degree, SEXP options);
SEXP r_smooth_gaps(SEXP x, SEXP weights, SEXP targets, SEXP bandwidth, SEXP options);

/* fitted.c */
SEXP r_new_handle(void);
SEXP r_fit(SEXP handle, SEXP x, SEXP weights, SEXP bandwidth, SEXP options);
SEXP r_evaluate(SEXP handle, SEXP function, SEXP arguments);
SEXP r_modes(SEXP handle, SEXP capacity);
SEXP r_hdi(SEXP handle, SEXP mass, SEXP capacity);

#endif
