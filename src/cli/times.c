#include "times.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DECIMALS = 9 };

static const struct {
    const char *name;
    int milliseconds;
} units[] = {{"ms", 1},          {"s", 1000},       {"min", 1000 * MINUTE},
             {"h", 1000 * HOUR}, {"d", 1000 * DAY}, {"w", 1000 * WEEK}};
enum { N_UNITS = sizeof units / sizeof *units };

bool scan_duration(const char *text, size_t length, double *seconds) {
    char *unit;
    long double number = strtold(text, &unit);
    if (unit == text || unit >= text + length) return false;
    unit += *unit == ' ';
    size_t rest = (size_t)(text + length - unit);
    for (int i = 0; i < N_UNITS; i++) {
        if (strlen(units[i].name) != rest || memcmp(unit, units[i].name, rest) != 0) continue;
        *seconds = (double)(number * units[i].milliseconds / 1000);
        return isfinite(*seconds);
    }
    return false;
}

void spell_duration(char *text, double seconds) {
    int i = N_UNITS - 2; /* 30d says more than 4.286w */
    while (i > 0 && 1000 * seconds < units[i].milliseconds) i--;
    snprintf(text, TIME_SIZE, "%.4g%s", 1000 * seconds / units[i].milliseconds, units[i].name);
}

bool is_on_calendar(long double seconds) {
    return seconds >= -62135596800.0L && seconds < 253402300800.0L;
}

struct tm calendar_of(long double seconds) {
    time_t whole = (time_t)floorl(seconds);
    struct tm fields = {0};
    gmtime_r(&whole, &fields);
    return fields;
}

static double ticks_in_a_second(int decimals) {
    static const double ticks[] = {1, 1e3, 1e6, 1e9};
    return ticks[decimals / 3];
}

/* The count of ticks is exact, so the division rounds as a reader does, unless a tick is finer than
 * the spacing of doubles, where every time reads back. */
static bool reads_back(double seconds, int decimals) {
    double whole = floor(seconds), ticks = ticks_in_a_second(decimals);
    return (whole * ticks + round((seconds - whole) * ticks)) / ticks == seconds;
}

time_style choose_time_style(size_t count, const double *seconds, bool with_clock, bool with_zone) {
    time_style style = {with_clock || with_zone, with_zone, 0};
    for (size_t i = 0; i < count && style.decimals < MOST_DECIMALS; i++) {
        style.with_clock = style.with_clock || fmod(seconds[i], DAY) != 0;
        while (style.decimals < MOST_DECIMALS && !reads_back(seconds[i], style.decimals))
            style.decimals += 3;
    }
    return style;
}

char *spell_time(char *text, double seconds, time_style style) {
    double whole = floor(seconds), ticks = ticks_in_a_second(style.decimals);
    double fraction = round((seconds - whole) * ticks);
    bool carries = fraction == ticks;
    struct tm t = calendar_of(whole + carries);
    const char *limit = text + TIME_SIZE;
    text += snprintf(text, TIME_SIZE, "%04d-%02d-%02d", t.tm_year + 1900, t.tm_mon + 1, t.tm_mday);
    if (!style.with_clock) return text;
    text +=
        snprintf(text, (size_t)(limit - text), "T%02d:%02d:%02d", t.tm_hour, t.tm_min, t.tm_sec);
    if (style.decimals > 0)
        text += snprintf(text, (size_t)(limit - text), ".%0*d", style.decimals,
                         carries ? 0 : (int)fraction);
    return text + snprintf(text, (size_t)(limit - text), "%s", style.with_zone ? "Z" : "");
}
