#include "bridge.h"

#include "base/system.h"

#include <R_ext/Utils.h>

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

doubles doubles_of(SEXP vector) {
    if (Rf_isNull(vector)) return (doubles){0, NULL};
    return (doubles){XLENGTH(vector), REAL_RO(vector)};
}

SEXP new_doubles(int64_t n) {
    SEXP vector = Rf_allocVector(REALSXP, n);
    /* Faulting in small pages would cost as much as a transform. R itself asks for no others. */
    enum { HUGE_PAGE = 2 << 20 };
    char *start = (char *)REAL(vector);
    size_t bytes = (size_t)n * sizeof(double), skipped = -(uintptr_t)start % HUGE_PAGE;
    if (bytes >= skipped + HUGE_PAGE)
        fgt1d_advise_huge_pages(start + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE);
    return vector;
}

double option(SEXP options, const char *name) {
    SEXP names = Rf_getAttrib(options, R_NamesSymbol);
    for (R_xlen_t i = 0; i < Rf_xlength(names); i++)
        if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return REAL_ELT(options, i);
    Rf_error("the option '%s' is missing", name);
}

fgt1d_stats_options stats_options_of(SEXP options) {
    fgt1d_stats_options result = FGT1D_STATS_OPTIONS_INIT;
    result.tolerance = option(options, "tolerance");
    result.threads = (int)option(options, "threads");
    result.period = option(options, "period");
    result.lower = option(options, "lower");
    result.upper = option(options, "upper");
    if (option(options, "counts") != 0) result.weight_kind = FGT1D_WEIGHTS_COUNTS;
    return result;
}

static watch *innermost; /* R has one thread */

static SEXP check_interrupt(void *unused) {
    (void)unused;
    R_CheckUserInterrupt();
    return R_NilValue;
}

static void hold_jump(void *landing, Rboolean jumping) {
    if (jumping) longjmp(*(jmp_buf *)landing, 1);
}

/* R_ToplevelExec would hide the caller's handlers, and lose the error of setTimeLimit. This lets R
 * choose where to go, and holds the jump until the library has returned. */
static int is_interrupted(void *context) {
    watch *call = context;
    jmp_buf landing;
    if (call->interrupted) return 1;
    if (setjmp(landing))
        call->interrupted = true;
    else
        R_UnwindProtect(check_interrupt, NULL, hold_jump, &landing, call->jump);
    return call->interrupted;
}

void begin_call(watch *call, SEXP result) {
    PROTECT(result);
    *call = (watch){PROTECT(R_MakeUnwindCont()), false, innermost};
    innermost = call;
    fgt1d_set_cancel_check(is_interrupted, call);
}

static SEXP latest_failure(void) {
    /* An allocation may run a finalizer, and that may call the library. */
    fgt1d_error error = *fgt1d_last_error();
    char argument[32], message[192]; /* the most that <fgt1d/fgt1d.h> says are kept */
    (void)snprintf(argument, sizeof argument, "%s", error.argument);
    (void)snprintf(message, sizeof message, "%s", error.message);

    const char *names[] = {"status", "argument", "index", "message", ""};
    SEXP failure = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(failure, 0, Rf_ScalarInteger((int)error.status));
    SET_VECTOR_ELT(failure, 1, Rf_mkString(argument));
    SET_VECTOR_ELT(failure, 2, Rf_ScalarReal(error.index < 0 ? NA_REAL : (double)error.index + 1));
    SET_VECTOR_ELT(failure, 3, Rf_mkString(message));
    Rf_classgets(failure, PROTECT(Rf_mkString("fgt1d_failure")));
    UNPROTECT(2);
    return failure;
}

SEXP end_call(watch *call, fgt1d_status status, SEXP result) {
    innermost = call->outer;
    fgt1d_set_cancel_check(innermost ? is_interrupted : NULL, innermost);
    if (call->interrupted) R_ContinueUnwind(call->jump);
    UNPROTECT(2);
    return status ? latest_failure() : result;
}
