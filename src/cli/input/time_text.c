#include "input/time_text.h"

#include "input/decimal.h"

#include <string.h>

enum { SECONDS_IN_DAY = 86400, MAX_FRACTION_DIGITS = 64 };

typedef struct {
    const char *next, *end;
} cursor;

typedef struct {
    int year, month, day, hour, minute, second;
    const char *fraction;
    int fraction_digits; /* without the zeros at the end */
    int zone_sign, zone_hour, zone_minute;
} time_fields;

static bool at_digit(const cursor *at) {
    return at->next < at->end && *at->next >= '0' && *at->next <= '9';
}

static bool take(cursor *at, char c) {
    bool found = at->next < at->end && *at->next == c;
    at->next += found;
    return found;
}

/* Takes the separator, unless that is 0, and two digits; or else takes nothing. */
static inline bool take_pair(cursor *at, char separator, int *value) {
    const char *c = at->next;
    if (at->end - c < 2 + (separator != 0) || (separator && *c++ != separator)) return false;
    unsigned tens = (unsigned)(c[0] - '0'), units = (unsigned)(c[1] - '0');
    if (tens > 9 || units > 9) return false;
    *value = (int)(10 * tens + units);
    at->next = c + 2;
    return true;
}

static void take_fraction(cursor *at, time_fields *fields) {
    cursor ahead = *at;
    if ((!take(&ahead, '.') && !take(&ahead, ',')) || !at_digit(&ahead)) return;
    fields->fraction = ahead.next;
    for (int i = 1; i <= MAX_FRACTION_DIGITS && at_digit(&ahead); i++)
        if (*ahead.next++ != '0') fields->fraction_digits = i;
    *at = ahead;
}

static bool take_clock(cursor *at, char separator, time_fields *fields) {
    cursor ahead = *at;
    bool marked = take(&ahead, 'T') || take(&ahead, 't');
    if ((!marked && (!separator || !take(&ahead, ' '))) || !take_pair(&ahead, 0, &fields->hour))
        return false;
    if (take_pair(&ahead, separator, &fields->minute)) {
        if (take_pair(&ahead, separator, &fields->second)) take_fraction(&ahead, fields);
    } else if (!marked) {
        fields->hour = 0;
        return false;
    }
    *at = ahead;
    return true;
}

static bool take_zone(cursor *at, time_fields *fields) {
    cursor ahead = *at;
    take(&ahead, ' ');
    if (take(&ahead, 'Z') || take(&ahead, 'z')) {
        *at = ahead;
        return true;
    }
    if (ahead.end - ahead.next < 3) return false;
    if (memcmp(ahead.next, "UTC", 3) == 0 || memcmp(ahead.next, "GMT", 3) == 0) {
        at->next = ahead.next + 3;
        return true;
    }
    int sign = take(&ahead, '+') ? 1 : take(&ahead, '-') ? -1 : 0;
    if (sign == 0 || !take_pair(&ahead, 0, &fields->zone_hour)) return false;
    if (!take_pair(&ahead, ':', &fields->zone_minute)) take_pair(&ahead, 0, &fields->zone_minute);
    fields->zone_sign = sign;
    *at = ahead;
    return true;
}

/* 24:00 ends a day, and a leap second counts as the second after it, as it does in POSIX. */
static bool is_possible(const time_fields *t) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (t->month < 1 || t->month > 12 || t->day < 1) return false;
    bool leap_day = t->month == 2 && t->year % 4 == 0 && (t->year % 100 != 0 || t->year % 400 == 0);
    bool day_end = t->hour == 24 && t->minute + t->second + t->fraction_digits == 0;
    bool leap_second = t->second == 60 && (t->minute - t->zone_sign * t->zone_minute + 1) % 60 == 0;
    return t->day <= lengths[t->month - 1] + leap_day && (t->hour < 24 || day_end) &&
           t->minute < 60 && (t->second < 60 || leap_second) && t->zone_hour < 24 &&
           t->zone_minute < 60;
}

/* Years start in March, which puts the leap day last, and 400 years early, to stay positive. */
static int day_number(int year, int month, int day) {
    int years = year + 400 - (month <= 2), months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day;
}

/* Spells whole + fraction in decimal, so that it is rounded once. */
static double add_fraction(int64_t whole, const char *fraction, int count) {
    bool negative = whole < 0;
    decimal spelled;
    decimal_start(&spelled, (uint64_t)(negative ? -whole - 1 : whole));
    for (int i = 0; i < count; i++) {
        int digit = fraction[i] - '0';
        decimal_append(&spelled, (char)('0' + (negative ? 9 + (i == count - 1) - digit : digit)));
    }
    spelled.exponent = -count;
    return negative ? -decimal_value(&spelled) : decimal_value(&spelled);
}

static double to_seconds(const time_fields *t) {
    int64_t days = day_number(t->year, t->month, t->day) - day_number(1970, 1, 1);
    int minutes = 60 * t->hour + t->minute - t->zone_sign * (60 * t->zone_hour + t->zone_minute);
    int64_t whole = days * SECONDS_IN_DAY + (60 * minutes + t->second);
    return t->fraction_digits ? add_fraction(whole, t->fraction, t->fraction_digits)
                              : (double)whole;
}

time_kind take_time(const char **text, const char *end, double *seconds) {
    cursor at = {*text, end};
    time_fields fields = {.day = 1};
    int century;
    if (!take_pair(&at, 0, &century) || !take_pair(&at, 0, &fields.year)) return TIME_NONE;
    fields.year += 100 * century;

    bool has_clock;
    if (take_pair(&at, '-', &fields.month)) {
        has_clock = take_pair(&at, '-', &fields.day) && take_clock(&at, ':', &fields);
    } else if (take_pair(&at, '/', &fields.month)) {
        if (!take_pair(&at, '/', &fields.day)) return TIME_NONE;
        has_clock = take_clock(&at, ':', &fields);
    } else {
        /* Without its clock, 20240102 is a number. */
        has_clock = take_pair(&at, 0, &fields.month) && take_pair(&at, 0, &fields.day) &&
                    take_clock(&at, 0, &fields);
        if (!has_clock) return TIME_NONE;
    }
    bool zoned = has_clock && take_zone(&at, &fields);
    *text = at.next;
    if (!is_possible(&fields)) return TIME_IMPOSSIBLE;
    *seconds = to_seconds(&fields);
    return zoned ? TIME_ZONED : TIME_UNZONED;
}

bool parse_time(const char *text, size_t length, double *seconds) {
    const char *end = text + length;
    return take_time(&text, end, seconds) >= TIME_UNZONED && text == end;
}
