/* Dates and times, as seconds since 1970-01-01 00:00 UTC. */
#ifndef FGT1D_INPUT_TIME_TEXT_H
#define FGT1D_INPUT_TIME_TEXT_H

#include <stdbool.h>
#include <stddef.h>

enum { SECONDS_IN_DAY = 86400 };

typedef enum {
    TIME_NONE,
    TIME_IMPOSSIBLE, /* has the form, but is not on the calendar or the clock */
    TIME_UNZONED,    /* counted as if it were UTC */
    TIME_ZONED
} time_kind;

/* The whole text must be the time. format is NULL for ISO 8601, or else as strptime reads it in
 * the C locale, with Python's %f for a fraction of a second. What it leaves out is as in
 * 1970-01-01 00:00. Prints nothing. */
time_kind read_time(const char *text, size_t length, const char *format, double *seconds);

/* Whether the whole text is a real date or time in ISO 8601. */
bool parse_time(const char *text, size_t length, double *seconds);

/* NULL if read_time can use the format. Otherwise why not, to follow the quoted format. */
const char *time_format_fault(const char *format);

#endif
