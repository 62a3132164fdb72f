#include "base/error.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static _Thread_local fgt1d_error latest = {FGT1D_OK, "", -1, "success"};
static _Thread_local char message[MESSAGE_BYTES], copied_argument[ARGUMENT_BYTES];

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

/* The text may be the latest error's own. */
static const char *keep_text(char *to, size_t room, const char *text) {
    size_t length = text ? strnlen(text, room - 1) : 0;
    if (length > 0) memmove(to, text, length);
    to[length] = '\0';
    return to;
}

fgt1d_status fgt1d_set_last_error(const fgt1d_error *error) {
    if (!error || !error->status)
        fgt1d_clear_error();
    else
        latest = (fgt1d_error){error->status,
                               keep_text(copied_argument, sizeof copied_argument, error->argument),
                               error->index, keep_text(message, sizeof message, error->message)};
    return latest.status;
}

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
    case FGT1D_ERROR_COMMUNICATION:
        return "the ranks cannot communicate";
    case FGT1D_ERROR_CANCELLED:
        return "the call was cancelled";
    }
    return "unknown status";
}
