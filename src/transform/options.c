#include "transform/options.h"

#include "base/error.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { LARGEST_STRUCT = 1024 };

/* Every version ends on a multiple of size_t. Anything else is an uninitialised struct. */
static bool is_struct_size(size_t size) {
    return size > sizeof(size_t) && size <= LARGEST_STRUCT && size % sizeof(size_t) == 0;
}

/* All that follows the size. */
static void copy_fields(void *to, const void *from, size_t size) {
    memcpy((char *)to + sizeof size, (const char *)from + sizeof size, size - sizeof size);
}

static fgt1d_status check_tolerance(const fgt1d_options *options) {
    int order = options->derivative;
    if (options->tolerance >= (order == 0   ? 1e-14
                               : order <= 2 ? 1e-12
                                            : 1e-10) &&
        options->tolerance < 1)
        return FGT1D_OK;
    return fail(FGT1D_ERROR_TOLERANCE, "tolerance",
                order == 0   ? "must be at least 1e-14, and below 1"
                : order <= 2 ? "must be at least 1e-12 for derivatives 1 and 2, and below 1"
                             : "must be at least 1e-10 for derivatives 3 to 6, and below 1");
}

static fgt1d_status check_kernel(const fgt1d_options *options) {
    if (options->derivative < 0 || options->derivative > 6)
        return fail(FGT1D_ERROR_OPTION, "derivative", "must be from 0 to 6");
    if (!(options->period >= 0 && isfinite(options->period)))
        return fail(FGT1D_ERROR_OPTION, "period", "must be finite, and not negative");
    if ((unsigned)options->cumulative > 1)
        return fail(FGT1D_ERROR_OPTION, "cumulative", "must be 0 or 1");
    if ((unsigned)options->n_modes > FGT1D_MAX_MODES)
        return fail(FGT1D_ERROR_OPTION, "n_modes", "must be from 0 to 64");
    bool varied = options->derivative > 0 || options->period > 0;
    if (options->cumulative && varied)
        return fail(FGT1D_ERROR_OPTION, "cumulative", "goes with no derivative or period");
    if (options->n_modes > 0 && (varied || options->cumulative))
        return fail(FGT1D_ERROR_OPTION, "modes",
                    "of your own go with no derivative, period or cumulative");
    if (options->n_modes > 0 && options->method == FGT1D_METHOD_BINNED)
        return fail(FGT1D_ERROR_OPTION, "modes",
                    "of your own cannot be binned: their sum need not be smooth at 0");
    if (options->n_modes > 0 && !options->modes) return fail_null("modes");
    return check_tolerance(options);
}

static fgt1d_status check_options(const fgt1d_options *options) {
    if (options->threads < 0) return fail(FGT1D_ERROR_OPTION, "threads", "is negative");
    if ((unsigned)options->method > FGT1D_METHOD_DIRECT)
        return fail(FGT1D_ERROR_OPTION, "method", "is not a value of fgt1d_method");
    if ((unsigned)options->schedule > FGT1D_SCHEDULE_BLOCKS)
        return fail(FGT1D_ERROR_OPTION, "schedule", "is not a value of fgt1d_schedule");
    if ((unsigned)options->pinning > FGT1D_PINNING_CLOSE)
        return fail(FGT1D_ERROR_OPTION, "pinning", "is not a value of fgt1d_pinning");
    return check_kernel(options);
}

fgt1d_status fgt1d_read_sized(void *to, const void *given, size_t size, const char *complaint) {
    size_t filled = *(const size_t *)given;
    if (!is_struct_size(filled)) return fail(FGT1D_ERROR_OPTION, "options", complaint);
    /* A later version's new fields are 0 by default. */
    for (size_t i = size; i < filled; i++)
        if (((const char *)given)[i] != 0)
            return fail(FGT1D_ERROR_UNSUPPORTED, "options", "sets a field of a later version");
    copy_fields(to, given, filled < size ? filled : size);
    return FGT1D_OK;
}

fgt1d_status fgt1d_read_options(const fgt1d_options *given, fgt1d_options *options) {
    *options = (fgt1d_options)FGT1D_OPTIONS_INIT;
    fgt1d_status status = given ? fgt1d_read_sized(options, given, sizeof *options,
                                                   "has a bad size: start from FGT1D_OPTIONS_INIT")
                                : FGT1D_OK;
    if (status) return status;
    /* Blocks do no more arithmetic than modes, and need no partial sums. */
    if (options->schedule == FGT1D_SCHEDULE_AUTO) options->schedule = FGT1D_SCHEDULE_BLOCKS;
    return check_options(options);
}

fgt1d_status fgt1d_read_isa(const fgt1d_isa **isa) {
    *isa = fgt1d_choose_isa();
    return *isa ? FGT1D_OK
                : fail(FGT1D_ERROR_OPTION, "FGT1D_ISA", "must be generic, neon, avx2 or avx512");
}

fgt1d_status fgt1d_check_delta(double delta) {
    if (!isfinite(delta)) return fail_not_finite("delta", -1);
    return delta > 0 ? FGT1D_OK : fail(FGT1D_ERROR_DELTA, "delta", "must be positive");
}

fgt1d_status fgt1d_check_count(const char *name, int64_t count) {
    if (count < 0) return fail(FGT1D_ERROR_COUNT, name, "is negative");
    return count <= FGT1D_MAX_COUNT ? FGT1D_OK : fail(FGT1D_ERROR_COUNT, name, "is above 2^44");
}

fgt1d_status fgt1d_write_sized(void *to, const void *from, size_t size) {
    if (!to) return fail_null("info");
    size_t room = *(const size_t *)to;
    if (!is_struct_size(room))
        return fail(FGT1D_ERROR_OPTION, "info", "has a bad size: start from its initializer");
    copy_fields(to, from, room < size ? room : size);
    return FGT1D_OK;
}
