/* The per-thread record behind fgt1d_last_error. */
#ifndef FGT1D_BASE_ERROR_H
#define FGT1D_BASE_ERROR_H

#include <fgt1d/fgt1d.h>

enum { ARGUMENT_BYTES = 32, MESSAGE_BYTES = 192 };

void fgt1d_clear_error(void);
void fgt1d_record_error(fgt1d_status status, const char *argument, int64_t index,
                        const char *complaint);

/* The message is the argument's name, then the complaint. */
static inline fgt1d_status fail(fgt1d_status status, const char *argument, const char *complaint) {
    fgt1d_record_error(status, argument, -1, complaint);
    return status;
}

static inline fgt1d_status fail_not_finite(const char *argument, int64_t index) {
    fgt1d_record_error(FGT1D_ERROR_NOT_FINITE, argument, index, "is not finite");
    return FGT1D_ERROR_NOT_FINITE;
}

static inline fgt1d_status fail_null(const char *argument) {
    return fail(FGT1D_ERROR_NULL, argument, "is NULL");
}

static inline fgt1d_status fail_memory(void) {
    return fail(FGT1D_ERROR_MEMORY, "", "out of memory");
}

#endif
