/* ISO 8601 dates and times, as seconds since 1970-01-01 00:00 UTC. */
#ifndef FGT1D_INPUT_TIME_TEXT_H
#define FGT1D_INPUT_TIME_TEXT_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    TIME_NONE,
    TIME_IMPOSSIBLE, /* has the form, but is not on the calendar or the clock */
    TIME_UNZONED,    /* counted as if it were UTC */
    TIME_ZONED
} time_kind;

/* Takes the longest time that starts at *text, and moves *text past it. */
time_kind take_time(const char **text, const char *end, double *seconds);

/* Whether the whole text is a real date or time. Prints nothing. */
bool parse_time(const char *text, size_t length, double *seconds);

#endif
