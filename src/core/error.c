#include "core/error.h"

#include <inttypes.h>
#include <stdio.h>

static _Thread_local fgt1d_error latest = {FGT1D_OK, "", -1, "success"};
static _Thread_local char message[160];

void fgt1d_clear_error(void) { latest = (fgt1d_error){FGT1D_OK, "", -1, "success"}; }

void fgt1d_record_error(fgt1d_status status, const char *argument, int64_t index,
                        const char *complaint) {
    if (index >= 0)
        (void)snprintf(message, sizeof message, "%s[%" PRId64 "] %s", argument, index, complaint);
    else
        (void)snprintf(message, sizeof message, "%s%s%s", argument, *argument ? " " : "",
                       complaint);
    latest = (fgt1d_error){status, argument, index, message};
}

const fgt1d_error *fgt1d_last_error(void) { return &latest; }

const char *fgt1d_status_string(fgt1d_status status) {
    switch (status) {
    case FGT1D_OK:
        return "success";
    case FGT1D_ERROR_COUNT:
        return "a count is negative or too large";
    case FGT1D_ERROR_NULL:
        return "a required pointer is NULL";
    case FGT1D_ERROR_NOT_FINITE:
        return "an input is NaN or infinite";
    case FGT1D_ERROR_DELTA:
        return "delta or a bandwidth is not positive";
    case FGT1D_ERROR_TOLERANCE:
        return "the tolerance is out of range";
    case FGT1D_ERROR_OPTION:
        return "an option is invalid";
    case FGT1D_ERROR_UNSUPPORTED:
        return "not supported by this version";
    case FGT1D_ERROR_MEMORY:
        return "out of memory";
    case FGT1D_ERROR_DATA:
        return "the data do not allow this statistic";
    }
    return "unknown status";
}
