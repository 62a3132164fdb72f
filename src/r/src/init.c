#include "routines.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* Compilers allow any cast by way of void (*)(void). */
#define ROUTINE(name, arguments)                                                                   \
    { #name, (DL_FUNC)(void (*)(void))r_##name, arguments }

static const R_CallMethodDef routines[] = {
    ROUTINE(transform, 6),    ROUTINE(range, 2),
    ROUTINE(rule_names, 0),   ROUTINE(bandwidth, 4),
    ROUTINE(warning_text, 1), ROUTINE(adaptive_bandwidths, 4),
    ROUTINE(kde, 5),          ROUTINE(smooth_bandwidth, 5),
    ROUTINE(smooth, 9),       ROUTINE(smooth_outlier, 6),
    ROUTINE(smooth_gaps, 5),  ROUTINE(new_handle, 0),
    ROUTINE(fit, 5),          ROUTINE(evaluate, 3),
    ROUTINE(modes, 2),        ROUTINE(hdi, 3),
    {NULL, NULL, 0},
};

attribute_visible void R_init_fgt1d(DllInfo *library);

void R_init_fgt1d(DllInfo *library) {
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
