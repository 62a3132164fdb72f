#include "input/time_text.h"

#include "input/cursor.h"
#include "input/decimal.h"

#include <time.h>

enum { MAX_FRACTION_DIGITS = 64 }; /* clocks write at most 12 */

/* Several times the longest in use, such as "Wednesday, 30 September 2024 11:59:59 PM +01:00". */
enum { MAX_FORMAT_BYTES = 127, MAX_FORMATTED_BYTES = 255 };

typedef struct {
    int year, month, day, hour, minute, second;
    const char *fraction;
    int fraction_digits; /* without the zeros at the end */
    bool zoned, has_half_day, afternoon;
    int zone_sign, zone_hour, zone_minute;
} time_fields;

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

static bool take_fraction_digits(cursor *at, time_fields *fields) {
    fields->fraction = at->next;
    fields->fraction_digits = 0;
    for (int i = 1; i <= MAX_FRACTION_DIGITS && at_digit(at); i++)
        if (*at->next++ != '0') fields->fraction_digits = i;
    return at->next > fields->fraction;
}

static void take_fraction(cursor *at, time_fields *fields) {
    cursor ahead = *at;
    if ((take(&ahead, '.') || take(&ahead, ',')) && take_fraction_digits(&ahead, fields))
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
    if (take(&ahead, 'Z') || take(&ahead, 'z') || take_word(&ahead, "UTC") ||
        take_word(&ahead, "GMT")) {
        *at = ahead;
        return true;
    }
    int sign = take(&ahead, '+') ? 1 : take(&ahead, '-') ? -1 : 0;
    if (sign == 0 || !take_pair(&ahead, 0, &fields->zone_hour)) return false;
    if (!take_pair(&ahead, ':', &fields->zone_minute)) take_pair(&ahead, 0, &fields->zone_minute);
    fields->zone_sign = sign;
    *at = ahead;
    return true;
}

static int days_in_month(const time_fields *t) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap_day = t->month == 2 && t->year % 4 == 0 && (t->year % 100 != 0 || t->year % 400 == 0);
    return lengths[t->month - 1] + leap_day;
}

/* 24:00 ends a day, and a leap second counts as the second after it, as it does in POSIX. */
static bool is_possible(const time_fields *t) {
    if (t->month < 1 || t->month > 12 || t->day < 1) return false;
    bool day_end = t->hour == 24 && t->minute + t->second + t->fraction_digits == 0;
    bool leap_second = t->second == 60 && (t->minute - t->zone_sign * t->zone_minute + 1) % 60 == 0;
    return t->day <= days_in_month(t) && (t->hour < 24 || day_end) && t->minute < 60 &&
           (t->second < 60 || leap_second) && t->zone_hour < 24 && t->zone_minute < 60;
}

/* Years start in March, which puts the leap day last, and 400 years early, to stay positive. */
static int day_number(int year, int month, int day) {
    int years = year + 400 - (month <= 2), months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day;
}

/* Spells whole + fraction in decimal, so that it is rounded once. Before 1970 that is
 * -((-whole - 1) + (1 - fraction)). */
static double add_fraction(int64_t whole, const char *fraction, int count) {
    bool negative = whole < 0;
    char digits[INTEGER_DIGITS + MAX_FRACTION_DIGITS], *first = digits + INTEGER_DIGITS,
                                                       *end = first;
    for (int64_t rest = negative ? -whole - 1 : whole; rest > 0; rest /= 10)
        *--first = (char)('0' + rest % 10);
    for (int i = 0; i < count; i++) {
        int digit = fraction[i] - '0';
        *end++ = (char)('0' + (negative ? 9 + (i == count - 1) - digit : digit));
    }
    return decimal_value(first, end, -count) * (negative ? -1 : 1);
}

static double to_seconds(const time_fields *t) {
    int64_t days = day_number(t->year, t->month, t->day) - day_number(1970, 1, 1);
    int minutes = 60 * t->hour + t->minute - t->zone_sign * (60 * t->zone_hour + t->zone_minute);
    int64_t whole = days * SECONDS_IN_DAY + (60 * minutes + t->second);
    return t->fraction_digits ? add_fraction(whole, t->fraction, t->fraction_digits)
                              : (double)whole;
}

static bool take_iso_time(cursor *at, time_fields *fields) {
    int century;
    if (!take_pair(at, 0, &century) || !take_pair(at, 0, &fields->year)) return false;
    fields->year += 100 * century;

    bool has_clock;
    if (take_pair(at, '-', &fields->month)) {
        has_clock = take_pair(at, '-', &fields->day) && take_clock(at, ':', fields);
    } else if (take_pair(at, '/', &fields->month)) {
        if (!take_pair(at, '/', &fields->day)) return false;
        has_clock = take_clock(at, ':', fields);
    } else {
        /* Without its clock, 20240102 is a number. */
        has_clock = take_pair(at, 0, &fields->month) && take_pair(at, 0, &fields->day) &&
                    take_clock(at, 0, fields);
        if (!has_clock) return false;
    }
    fields->zoned = has_clock && take_zone(at, fields);
    return true;
}

/* C libraries lack these conversions, or differ on them, so strptime reads only what lies between.
 * Returns the next of them, or the format's end. */
static const char *find_own_conversion(const char *format) {
    while (*format && !(format[0] == '%' && format[1] && strchr("fpzZ", format[1])))
        format += format[0] == '%' && format[1] ? 2 : 1;
    return format;
}

static bool take_own_conversion(cursor *at, char letter, time_fields *fields) {
    if (letter == 'f') return take_fraction_digits(at, fields);
    if (letter != 'p') return fields->zoned = take_zone(at, fields);
    fields->has_half_day = true;
    fields->afternoon = take(at, 'P') || take(at, 'p');
    return (fields->afternoon || take(at, 'A') || take(at, 'a')) &&
           (take(at, 'M') || take(at, 'm'));
}

/* strptime lets a field be short, so %Y%m%d would take 202412 for 2 January 2024. */
static bool has_short_field(const char *text, const char *format) {
    size_t width = 0, fields = 0;
    for (; format[0] == '%' && format[1] && strchr("YjymdHIMS", format[1]); format += 2, fields++)
        width += format[1] == 'Y' ? 4 : format[1] == 'j' ? 3 : 2;
    return fields > 1 && strspn(text, "0123456789") < width;
}

/* The text must end with a zero byte. */
static bool take_formatted_time(cursor *at, const char *format, time_fields *fields) {
    struct tm parts = {.tm_year = 70, .tm_mday = 1};
    bool by_day_of_year = strstr(format, "%j") != NULL;
    if (has_short_field(at->next, format)) return false;
    for (const char *rest = format; *rest;) {
        const char *own = find_own_conversion(rest);
        char stretch[MAX_FORMAT_BYTES + 1] = "";
        strncat(stretch, rest, (size_t)(own - rest));
        at->next = strptime(at->next, stretch, &parts);
        if (!at->next || (*own && !take_own_conversion(at, own[1], fields))) return false;
        rest = *own ? own + 2 : own;
    }
    fields->year = parts.tm_year + 1900;
    fields->month = by_day_of_year ? 1 : parts.tm_mon + 1;
    fields->day = by_day_of_year ? parts.tm_yday + 1 : parts.tm_mday;
    while (by_day_of_year && fields->month < 12 && fields->day > days_in_month(fields)) {
        fields->day -= days_in_month(fields);
        fields->month++;
    }
    fields->hour =
        fields->has_half_day ? parts.tm_hour % 12 + 12 * fields->afternoon : parts.tm_hour;
    fields->minute = parts.tm_min;
    fields->second = parts.tm_sec;
    return fields->year >= 100; /* or else %Y met a year of two digits */
}

time_kind read_time(const char *text, size_t length, const char *format, double *seconds) {
    char copy[MAX_FORMATTED_BYTES + 1];
    if (format) {
        if (length > MAX_FORMATTED_BYTES || strlen(format) > MAX_FORMAT_BYTES) return TIME_NONE;
        text = memcpy(copy, text, length);
        copy[length] = '\0';
    }
    cursor at = {text, text + length};
    time_fields fields = {.day = 1};
    bool taken = format ? take_formatted_time(&at, format, &fields) : take_iso_time(&at, &fields);
    if (!taken || at.next != at.end) return TIME_NONE;
    if (!is_possible(&fields)) return TIME_IMPOSSIBLE;
    *seconds = to_seconds(&fields);
    return fields.zoned ? TIME_ZONED : TIME_UNZONED;
}

bool parse_time(const char *text, size_t length, double *seconds) {
    return read_time(text, length, NULL, seconds) >= TIME_UNZONED;
}

const char *time_format_fault(const char *format) {
    if (strlen(format) > MAX_FORMAT_BYTES) return "is too long";
    if (!strchr(format, '%')) return "has no conversion; write it as %d/%m/%Y or %Y%m%d %H:%M";
    for (const char *c = strchr(format, '%'); c; c = strchr(c + 2, '%')) {
        if (c[1] == 's') return "counts seconds, which are read as numbers with no format";
        if (c[1] && strchr("UWVGg", c[1])) return "counts weeks, which are not supported";
        if (!c[1] || !strchr("aAbBcCdDefFhHIjmMnprRStTwxXyYzZ%", c[1]))
            return "has a conversion that strptime does not know; the usual ones are %Y %y %m %b "
                   "%d %j %H %I %p %M %S %f %z";
    }
    return NULL;
}
