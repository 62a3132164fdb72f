#include "flag_values.h"

#include "input/encoding.h"
#include "input/input.h"
#include "input/message.h"
#include "input/time_text.h"
#include "times.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool refuse(flag given, const char *wanted) {
    return FAIL("%s needs %s, not \"%s\"", given.name, wanted, given.value);
}

static bool scan_real(const char *text, double *value) {
    char *end;
    *value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}

bool parse_real(flag given, double *value) {
    return scan_real(given.value, value) || refuse(given, "a finite number");
}

bool parse_positive(flag given, double *value) {
    return (scan_real(given.value, value) && *value > 0) ||
           refuse(given, "a finite number above 0");
}

bool parse_integer(flag given, int64_t least, int64_t most, int64_t *value) {
    double real; /* so that 1e6 is a count */
    if (!scan_real(given.value, &real) || real != floor(real) || real < (double)least ||
        real > (double)most)
        return FAIL("%s needs a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                    given.name, least, most, given.value);
    *value = (int64_t)real;
    return true;
}

bool parse_probabilities(flag given, double *values, size_t *count) {
    *count = 0;
    for (const char *text = given.value;;) {
        char *end;
        double value = strtod(text, &end);
        if (end == text || (*end && *end != ',') || !(value >= 0 && value <= 1))
            return refuse(given, "probabilities from 0 to 1, such as 0.05,0.5,0.95");
        if (values) values[*count] = value;
        ++*count;
        if (!*end) return true;
        text = end + 1;
    }
}

bool has_unit(flag given) {
    char *end;
    return given.value && isfinite(strtod(given.value, &end)) && end != given.value &&
           isalpha((unsigned char)end[*end == ' ']);
}

bool parse_duration(flag given, double *seconds) {
    return (scan_duration(given.value, strlen(given.value), seconds) && *seconds > 0) ||
           refuse(given, "a number above 0, alone or with one of the units " DURATION_UNITS);
}

typedef enum { END_INVALID, END_OPEN, END_NUMBER, END_TIME } end_kind;

/* Whether the format writes as many digits, so that the text is a mistyped time and no number. */
static bool has_shape_of(const char *format, const char *text, size_t length) {
    char sample[TIME_SIZE];
    struct tm moment = calendar_of(0);
    return strftime(sample, sizeof sample, format, &moment) == length &&
           strspn(sample, "0123456789") == length && strspn(text, "0123456789") == length;
}

/* An open end is empty or spells open_value, an infinity. The format goes first, since its times
 * may look like numbers. */
static end_kind scan_end(const char *text, size_t length, const char *format, double open_value,
                         double *value) {
    if (format && length > 0) {
        time_kind kind = read_time(text, length, format, value);
        if (kind == TIME_UNZONED || kind == TIME_ZONED) return END_TIME;
        if (has_shape_of(format, text, length)) return END_INVALID;
    }
    if (scan_duration(text, length, value)) return END_NUMBER;
    char *end;
    *value = length > 0 ? strtod(text, &end) : open_value;
    if (length > 0 && end != text + length)
        return parse_time(text, length, value) ? END_TIME : END_INVALID;
    return isfinite(*value) ? END_NUMBER : *value == open_value ? END_OPEN : END_INVALID;
}

/* Times hold colons too. A time never pairs with a number, so the colon that counts is the first
 * with an end on each side. */
static bool scan_interval(const char *text, const char *format, double *low, double *high) {
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':')) {
        end_kind first = scan_end(text, (size_t)(colon - text), format, -INFINITY, low);
        end_kind last = scan_end(colon + 1, strlen(colon + 1), format, INFINITY, high);
        if (first == END_INVALID || last == END_INVALID) continue;
        if (first == last || first == END_OPEN || last == END_OPEN) return *low < *high;
    }
    return false;
}

bool parse_range(flag given, const char *time_format, double *low, double *high) {
    return (scan_interval(given.value, time_format, low, high) && isfinite(*low) &&
            isfinite(*high)) ||
           refuse(given, "LO:HI with LO below HI, both numbers or both times");
}

bool parse_bounds(flag given, const char *time_format, double *low, double *high) {
    return scan_interval(given.value, time_format, low, high) ||
           refuse(given, "LO:HI with LO below HI, or LO: or :HI");
}

/* alternative is what else the flag takes, or "". */
static int find_choice(flag given, const char *const *names, const char *alternative) {
    char list[200];
    snprintf(list, sizeof list, "%s", alternative);
    for (int i = 0; names[i]; i++) {
        if (strcmp(given.value, names[i]) == 0) return i;
        size_t used = strlen(list);
        const char *joint = used == 0 ? "" : names[i + 1] ? ", " : " or ";
        snprintf(list + used, sizeof list - used, "%s%s", joint, names[i]);
    }
    refuse(given, list);
    return -1;
}

int parse_choice(flag given, const char *const *names) { return find_choice(given, names, ""); }

bool parse_positive_or_choice(flag given, const char *const *names, double *value, int *choice) {
    if (scan_real(given.value, value) && *value > 0) return true;
    *value = 0;
    *choice = find_choice(given, names, "a finite number above 0");
    return *choice >= 0;
}

bool parse_delimiter(flag given, char *delimiter) {
    static const char *const names[] = {"comma", "semicolon", "tab", "space", "none", NULL};
    static const char characters[] = {',', ';', '\t', ' ', NO_DELIMITER};
    unsigned char first = (unsigned char)given.value[0];
    if ((ispunct(first) || isblank(first)) && !given.value[1] && !strchr("\".+-", first)) {
        *delimiter = (char)first;
        return true;
    }
    int choice = parse_choice(given, names);
    if (choice >= 0) *delimiter = characters[choice];
    return choice >= 0;
}

bool parse_time_format(flag given, const char **format) {
    *format = strcmp(given.value, "none") == 0 ? NULL : given.value;
    const char *fault = *format ? time_format_fault(*format) : NULL;
    return !fault || FAIL("%s \"%s\" %s", given.name, given.value, fault);
}

bool check_encoding(flag given) {
    iconv_t decoder;
    if (!open_decoder(given.value, &decoder)) return refuse(given, "a name from 'iconv --list'");
    iconv_close(decoder);
    return true;
}
