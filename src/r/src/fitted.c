/* The calls of <fgt1d/density.h>. A handle is empty until it is needed, and again after R has
 * serialized it. */
#include "routines.h"

#include <fgt1d/density.h>

SEXP r_new_handle(void) { return R_MakeExternalPtr(NULL, R_NilValue, R_NilValue); }

static void release(SEXP handle) {
    fgt1d_density_destroy(R_ExternalPtrAddr(handle));
    R_ClearExternalPtr(handle);
}

/* Fills the handle if it is empty. */
SEXP r_fit(SEXP handle, SEXP x, SEXP weights, SEXP bandwidth, SEXP options) {
    if (R_ExternalPtrAddr(handle)) return handle;
    doubles samples = doubles_of(x), w = doubles_of(weights), h = doubles_of(bandwidth);
    fgt1d_stats_options given = stats_options_of(options);
    R_RegisterCFinalizer(handle, release);
    fgt1d_density *density = NULL;
    watch call;
    begin_call(&call, handle);
    fgt1d_status status = fgt1d_density_create(&density, samples.n, samples.at, w.at, h.at[0],
                                               h.n > 1 ? h.at : NULL, &given);
    release(handle); /* a handler of an interrupt may have filled it */
    R_SetExternalPtrAddr(handle, density);
    return end_call(&call, status, handle);
}

SEXP r_evaluate(SEXP handle, SEXP function, SEXP arguments) {
    const fgt1d_density *density = R_ExternalPtrAddr(handle);
    fgt1d_density_function wanted = (fgt1d_density_function)Rf_asInteger(function);
    doubles t = doubles_of(arguments);
    SEXP values = new_doubles(t.n);
    watch call;
    begin_call(&call, values);
    fgt1d_status status = fgt1d_density_evaluate(density, wanted, t.n, t.at, REAL(values));
    return end_call(&call, status, values);
}

/* The next two give the count, and then as many results as there is room for. */

SEXP r_modes(SEXP handle, SEXP capacity) {
    const fgt1d_density *density = R_ExternalPtrAddr(handle);
    int64_t room = (int64_t)Rf_asReal(capacity), count = 0;
    SEXP found = new_doubles(1 + room);
    watch call;
    begin_call(&call, found);
    fgt1d_status status = fgt1d_density_modes(density, room, REAL(found) + 1, &count);
    REAL(found)[0] = (double)count;
    return end_call(&call, status, found);
}

SEXP r_hdi(SEXP handle, SEXP mass, SEXP capacity) {
    const fgt1d_density *density = R_ExternalPtrAddr(handle);
    double share = Rf_asReal(mass);
    int64_t room = (int64_t)Rf_asReal(capacity), count = 0;
    SEXP found = new_doubles(1 + 2 * room);
    watch call;
    begin_call(&call, found);
    fgt1d_status status = fgt1d_density_hdi(density, share, room, REAL(found) + 1, &count);
    REAL(found)[0] = (double)count;
    return end_call(&call, status, found);
}
