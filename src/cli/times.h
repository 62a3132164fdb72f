/* Durations and times as the command reads and writes them. A time is in seconds since 1970 UTC. */
#ifndef FGT1D_CLI_TIMES_H
#define FGT1D_CLI_TIMES_H

#include <stdbool.h>
#include <stddef.h>
#include <time.h>

enum { MINUTE = 60, HOUR = 3600, DAY = 86400, WEEK = 7 * DAY };
enum { TIME_SIZE = 48 }; /* the room that a time or a duration needs */

#define DURATION_UNITS "ms, s, min, h, d or w"

/* Whether the text is a finite number and one of those units, such as 30d or 1.5h. */
bool scan_duration(const char *text, size_t length, double *seconds);

/* To about four digits, as scan_duration reads it. */
void spell_duration(char *text, double seconds);

/* Whether it falls in the years 1 to 9999, which the functions below need. */
bool is_on_calendar(long double seconds);

struct tm calendar_of(long double seconds);

typedef struct {
    bool with_clock, with_zone;
    int decimals; /* of a second */
} time_style;

/* One style for a whole column, since readers such as pandas infer it from the first cell. It has
 * the fewest of 0, 3, 6 and 9 decimals in which every time reads back exactly, or else 9. */
time_style choose_time_style(size_t count, const double *seconds, bool with_clock, bool with_zone);

/* Writes ISO 8601, and returns its end, where it has put a '\0'. */
char *spell_time(char *text, double seconds, time_style style);

#endif
