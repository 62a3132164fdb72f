/* What the routines that R calls share. The R code has checked their arguments' types and lengths.
 *
 * R leaves a function by longjmp, which must not cross the library. So a routine takes all it needs
 * from R first, and calls only the library between begin_call and end_call. */
#ifndef FGT1D_R_BRIDGE_H
#define FGT1D_R_BRIDGE_H

#include <fgt1d/stats.h>

#define R_NO_REMAP
#include <Rinternals.h>

#include <stdbool.h>

/* A vector's own memory. R's NULL gives no values. */
typedef struct doubles {
    int64_t n;
    const double *at;
} doubles;

doubles doubles_of(SEXP vector);
SEXP new_doubles(int64_t n);

/* Options come as a named vector of doubles. */
double option(SEXP options, const char *name);
fgt1d_stats_options stats_options_of(SEXP options);

typedef struct watch {
    SEXP jump; /* where R was going when it interrupted */
    bool interrupted;
    struct watch *outer; /* a handler of the interrupt may call this package */
} watch;

/* Lets R interrupt the library. The result, which may be R's NULL, is protected until end_call. */
void begin_call(watch *call, SEXP result);

/* Gives the result, or a list of class "fgt1d_failure", or goes on with R's interrupt. */
SEXP end_call(watch *call, fgt1d_status status, SEXP result);

#endif
