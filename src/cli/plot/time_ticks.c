/* Ticks at round times of the UTC clock and calendar. */
#include "axis.h"
#include "times.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_MONDAY = 4 * DAY, SHORTEST_MONTH = 28 * DAY };

/* length is 4 for the year, 7 with the month, and 10 with the day. */
static void spell_date(char *text, long double seconds, int length) {
    struct tm t = calendar_of(seconds);
    snprintf(text, LABEL_SIZE, "%04d-%02d-%02d", t.tm_year + 1900, t.tm_mon + 1, t.tm_mday);
    text[length] = '\0';
}

static void spell_clock(char *text, long double seconds, bool with_seconds) {
    struct tm t = calendar_of(seconds);
    snprintf(text, LABEL_SIZE, "%02d:%02d:%02d", t.tm_hour, t.tm_min, t.tm_sec);
    if (!with_seconds) text[5] = '\0';
}

static tick *add_tick(axis *line, long double seconds) {
    if (seconds > line->high || line->n_ticks == MAX_TICKS) return NULL;
    line->ticks[line->n_ticks].value = seconds;
    return &line->ticks[line->n_ticks++];
}

static void step_by_seconds(axis *line, int step) {
    long double origin = step >= WEEK ? FIRST_MONDAY : 0;
    long double first = origin + step * ceill((line->low - origin) / step);
    for (tick *mark; (mark = add_tick(line, first + (long double)step * line->n_ticks));) {
        if (step >= DAY) {
            spell_date(mark->label, mark->value, 10);
            continue;
        }
        spell_clock(mark->label, mark->value, step < MINUTE);
        if (line->n_ticks == 1 || fmodl(mark->value, DAY) == 0)
            spell_date(mark->date, mark->value, 10);
    }
}

static void step_by_months(axis *line, int step) {
    struct tm start = calendar_of(line->low);
    for (int months = (12 * (start.tm_year + 1900) + start.tm_mon) / step * step;; months += step) {
        struct tm first_day = {.tm_year = months / 12 - 1900, .tm_mon = months % 12, .tm_mday = 1};
        long double seconds = (long double)timegm(&first_day);
        if (seconds < line->low) continue;
        tick *mark = add_tick(line, seconds);
        if (!mark) return;
        spell_date(mark->label, seconds, step < 12 ? 7 : 4);
    }
}

/* For spans that are too short for the clock, or leave the calendar. */
static void count_seconds_after(axis *line, long double origin) {
    line->low -= origin;
    line->high -= origin;
    place_number_ticks(line);
    line->low += origin;
    line->high += origin;
    for (int i = 0; i < line->n_ticks; i++) line->ticks[i].value += origin;
    char date[LABEL_SIZE], clock[LABEL_SIZE];
    spell_date(date, origin, 10);
    spell_clock(clock, origin, true);
    snprintf(line->unit, sizeof line->unit, " (seconds after %.10s %.8s UTC)", date, clock);
}

void place_time_ticks(axis *line) {
    static const int seconds[] = {
        1,          2,           5,           10,          15,   30,       MINUTE,   2 * MINUTE,
        5 * MINUTE, 10 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR,
        12 * HOUR,  DAY,         2 * DAY,     4 * DAY,     WEEK, 2 * WEEK};
    static const int months[] = {1,   2,   3,    6,    12,   24,    60,   120,
                                 240, 600, 1200, 2400, 6000, 12000, 24000};
    long double span = line->high - line->low, least_step = span / MAX_INTERVALS;
    bool on_calendar = is_on_calendar(line->low) && is_on_calendar(line->high);
    if (!on_calendar || span < 3) {
        count_seconds_after(line, on_calendar ? floorl(line->low) : 0);
        return;
    }
    snprintf(line->unit, sizeof line->unit, " (UTC)");
    for (size_t i = 0; i < sizeof seconds / sizeof *seconds; i++) {
        if (seconds[i] < least_step) continue;
        step_by_seconds(line, seconds[i]);
        return;
    }
    size_t i = 0;
    while ((long double)months[i] * SHORTEST_MONTH < least_step) i++;
    step_by_months(line, months[i]);
}

static void count_units(axis *line, int unit, const char *name) {
    axis scaled = {.low = line->low / unit, .high = line->high / unit};
    place_number_ticks(&scaled);
    for (int i = 0; i < scaled.n_ticks; i++) scaled.ticks[i].value *= unit;
    scaled.low = line->low;
    scaled.high = line->high;
    *line = scaled;
    snprintf(line->unit, sizeof line->unit, " (%s into the period)", name);
}

void place_phase_ticks(axis *line, double period) {
    bool weekly = period == WEEK;
    if (line->high - line->low < MINUTE || (!weekly && period != DAY)) {
        if (period > 2 * DAY)
            count_units(line, DAY, "days");
        else if (period > 2 * HOUR)
            count_units(line, HOUR, "hours");
        else
            count_units(line, 1, "seconds");
        return;
    }
    place_time_ticks(line);
    for (tick *mark = line->ticks; mark < line->ticks + line->n_ticks; mark++) {
        struct tm t = calendar_of(mark->value);
        bool is_day = !strchr(mark->label, ':');
        if (!weekly)
            *mark->date = '\0';
        else if (is_day || *mark->date)
            strftime(is_day ? mark->label : mark->date, LABEL_SIZE, "%a", &t);
    }
}
