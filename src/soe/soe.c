/* The public functions, with their checks and messages. */
#include "soe/methods.h"
#include "soe/minimax.h"
#include "soe/modes.h"

#include <errno.h>
#include <fenv.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

static _Thread_local fgt1d_error latest = {FGT1D_OK, "", -1, "success"};
static _Thread_local char message[160];

const fgt1d_error *fgt1d_soe_last_error(void) { return &latest; }

__attribute__((format(printf, 4, 5))) static fgt1d_status
record(fgt1d_status status, const char *argument, int index, const char *format, ...) {
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof message, format, values);
    va_end(values);
    latest = (fgt1d_error){status, argument, index, message};
    return status;
}

static fgt1d_status refuse_null(const char *argument) {
    return record(FGT1D_ERROR_NULL, argument, -1, "%s is NULL", argument);
}

/* For the statuses that no argument is at fault for. */
static fgt1d_status record_status(fgt1d_status status) {
    return record(status, "", -1, "%s",
                  status == FGT1D_OK             ? "success"
                  : status == FGT1D_ERROR_MEMORY ? "out of memory"
                                                 : "the computation did not converge");
}

static fgt1d_status check_sum(int n_modes, int most, const fgt1d_mode *modes) {
    if (n_modes < 0 || n_modes > most)
        return record(FGT1D_ERROR_COUNT, "n_modes", -1, "n_modes must be from 0 to %d, not %d",
                      most, n_modes);
    if (n_modes > 0 && !modes) return refuse_null("modes");
    for (int k = 0; k < n_modes; k++) {
        if (!is_finite_mode(modes[k]))
            return record(FGT1D_ERROR_NOT_FINITE, "modes", k, "modes[%d] is not finite", k);
        if (modes[k].t_re <= 0)
            return record(FGT1D_ERROR_OPTION, "modes", k, "modes[%d] needs t_re above 0", k);
    }
    return FGT1D_OK;
}

static fgt1d_status minimax_sum(int terms, fgt1d_mode *modes) {
    fitted_sum sum = {.kernel = KERNEL_GAUSS, .modes = terms / 2};
    fgt1d_status status = fgt1d_fit_minimax(&sum);
    for (int k = 0; status == FGT1D_OK && k < sum.modes; k++)
        modes[k] = mode_of(sum.w[k], sum.t[k]);
    return status;
}

/* These three are not inlined, or their arithmetic could move out of the default state. */
__attribute__((noinline)) static fgt1d_status build(fgt1d_soe_method method, int terms,
                                                    fgt1d_mode *modes) {
    static const struct {
        const char *name;
        int most_terms;
    } methods[] = {{"parabola", 64},    {"hyperbola", 64},    {"talbot", 64},
                   {"stabilized", 128}, {"cf", MAX_CF_TERMS}, {"minimax", 18}};
    if ((unsigned)method > FGT1D_SOE_MINIMAX)
        return record(FGT1D_ERROR_OPTION, "method", -1,
                      "method must be from FGT1D_SOE_PARABOLA (0) to FGT1D_SOE_MINIMAX (5), not %d",
                      (int)method);
    bool even = method == FGT1D_SOE_MINIMAX;
    if (terms < 2 || terms > methods[method].most_terms || (even && terms % 2))
        return record(FGT1D_ERROR_COUNT, "terms", -1, "terms must be %sfrom 2 to %d for %s, not %d",
                      even ? "even and " : "", methods[method].most_terms, methods[method].name,
                      terms);
    if (!modes) return refuse_null("modes");
    if (method == FGT1D_SOE_MINIMAX) return record_status(minimax_sum(terms, modes));
    if (method == FGT1D_SOE_CF) return record_status(fgt1d_cf_sum(terms, modes));
    fgt1d_contour_sum(method, terms, modes);
    return record_status(FGT1D_OK);
}

__attribute__((noinline)) static fgt1d_status reduce(int *n_modes, fgt1d_mode *modes,
                                                     double tolerance) {
    if (!n_modes) return refuse_null("n_modes");
    fgt1d_status status = check_sum(*n_modes, MAX_REDUCED_MODES, modes);
    if (status != FGT1D_OK) return status;
    if (!isfinite(tolerance))
        return record(FGT1D_ERROR_NOT_FINITE, "tolerance", -1, "tolerance is not finite");
    if (tolerance <= 0)
        return record(FGT1D_ERROR_TOLERANCE, "tolerance", -1, "tolerance must be above 0");
    return record_status(fgt1d_balanced_truncation(n_modes, modes, tolerance));
}

__attribute__((noinline)) static fgt1d_status measure(int n_modes, const fgt1d_mode *modes,
                                                      double *error) {
    fgt1d_status status = check_sum(n_modes, INT_MAX, modes);
    if (status != FGT1D_OK) return status;
    if (!error) return refuse_null("error");
    *error = fgt1d_largest_error(n_modes, modes);
    return record_status(FGT1D_OK);
}

typedef struct {
    fenv_t floating_point;
    int error_number;
} caller_state;

/* The sums underflow by design, and even checking a NaN can trap. */
static caller_state use_default_state(void) {
    caller_state caller = {.error_number = errno};
    (void)fegetenv(&caller.floating_point);
    (void)fesetenv(FE_DFL_ENV);
    return caller;
}

static fgt1d_status return_to(const caller_state *caller, fgt1d_status status) {
    (void)fesetenv(&caller->floating_point);
    errno = caller->error_number;
    return status;
}

fgt1d_status fgt1d_soe_build(fgt1d_soe_method method, int terms, fgt1d_mode *modes) {
    caller_state caller = use_default_state();
    return return_to(&caller, build(method, terms, modes));
}

fgt1d_status fgt1d_soe_reduce(int *n_modes, fgt1d_mode *modes, double tolerance) {
    caller_state caller = use_default_state();
    return return_to(&caller, reduce(n_modes, modes, tolerance));
}

fgt1d_status fgt1d_soe_measure(int n_modes, const fgt1d_mode *modes, double *error) {
    caller_state caller = use_default_state();
    return return_to(&caller, measure(n_modes, modes, error));
}
