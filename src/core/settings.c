#include "core/settings.h"

#include "core/error.h"
#include "sweep/recipe.h"

#include <math.h>
#include <string.h>

enum { LARGEST_STRUCT = 1024 };

/* Every version ends on a multiple of size_t. Anything else is an uninitialised struct. */
static bool is_struct_size(size_t size) {
    return size > sizeof(size_t) && size <= LARGEST_STRUCT && size % sizeof(size_t) == 0;
}

static fgt1d_status check_options(const fgt1d_options *options) {
    if (!(options->tolerance >= FGT1D_MIN_TOLERANCE && options->tolerance < 1))
        return fail(FGT1D_ERROR_TOLERANCE, "tolerance", "must be at least 1e-12, and below 1");
    if (options->threads < 0) return fail(FGT1D_ERROR_OPTION, "threads", "is negative");
    if ((unsigned)options->method > FGT1D_METHOD_DIRECT)
        return fail(FGT1D_ERROR_OPTION, "method", "is not a value of fgt1d_method");
    if ((unsigned)options->schedule > FGT1D_SCHEDULE_BLOCKS)
        return fail(FGT1D_ERROR_OPTION, "schedule", "is not a value of fgt1d_schedule");
    if ((unsigned)options->pinning > FGT1D_PINNING_CLOSE)
        return fail(FGT1D_ERROR_OPTION, "pinning", "is not a value of fgt1d_pinning");
    if (options->derivative < 0 || options->derivative > 6)
        return fail(FGT1D_ERROR_OPTION, "derivative", "must be from 0 to 6");
    if (!(options->period >= 0 && isfinite(options->period)))
        return fail(FGT1D_ERROR_OPTION, "period", "must be finite, and not negative");

    if (options->derivative != 0)
        return fail(FGT1D_ERROR_UNSUPPORTED, "derivative", "must be 0 in this version");
    if (options->period != 0)
        return fail(FGT1D_ERROR_UNSUPPORTED, "period", "must be 0 in this version");
    return FGT1D_OK;
}

fgt1d_status fgt1d_read_options(const fgt1d_options *given, fgt1d_options *options) {

    static const fgt1d_options defaults = FGT1D_OPTIONS_INIT;
    *options = defaults;
    if (!given) given = &defaults;
    if (!is_struct_size(given->size))
        return fail(FGT1D_ERROR_OPTION, "options", "has a bad size: start from FGT1D_OPTIONS_INIT");
    /* A later version's new fields are 0 by default. */
    for (size_t i = sizeof *options; i < given->size; i++)
        if (((const char *)given)[i] != 0)
            return fail(FGT1D_ERROR_UNSUPPORTED, "options", "sets a field of a later version");
    memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
    options->size = sizeof *options;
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
    memcpy((char *)to + sizeof room, (const char *)from + sizeof room,
           (room < size ? room : size) - sizeof room);
    return FGT1D_OK;
}
