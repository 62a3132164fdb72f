#include "input/labels.h"

#include "input/cursor.h"
#include "input/number.h"

#include <ctype.h>
#include <regex.h>
#include <string.h>

enum { SHAPE_SIZE = 48 }; /* enough of a cell to tell its kind */

static bool is_unit(cell source) {
    static const char *const units[] = {
        "%",   "°",    "°C",   "°F",   "degC", "degF",  "deg", "rad", "K",   "m",    "km",
        "cm",  "mm",   "µm",   "um",   "nm",   "in",    "ft",  "s",   "sec", "ms",   "µs",
        "us",  "ns",   "min",  "h",    "days", "years", "g",   "kg",  "mg",  "lb",   "l",
        "ml",  "m/s",  "km/h", "mph",  "Hz",   "kHz",   "MHz", "Pa",  "hPa", "kPa",  "MPa",
        "bar", "mbar", "N",    "J",    "eV",   "W",     "kW",  "kWh", "V",   "mV",   "A",
        "mA",  "dB",   "ppm",  "mg/l", "$",    "€",     "USD", "EUR", "UTC", "unit", "units"};
    char text[SHAPE_SIZE];
    copy_cell(text, sizeof text, source);
    size_t length = strlen(text);
    /* [1/s] is a unit, but an accountant's (5) is not. */
    bool bracketed = length > 2 && strchr("[(", text[0]) && strchr("])", text[length - 1]) &&
                     !strchr("0123456789$", text[1 + (text[1] == '1' && text[2] == '/')]);
    /* Exactly as spelled: a lone "a" is more likely a bad value than amperes. */
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (strcmp(text, units[i]) == 0) return true;
    return bracketed;
}

static bool has_only(cell source, const char *bytes) {
    for (size_t i = 0; i < source.length; i++)
        if (!strchr(bytes, source.text[i])) return false;
    return true;
}

/* The second row of the USGS's RDB files has a width and a type for each column: 5s, 20d, 14n. */
static bool is_field_format(cell source) {
    return source.length >= 2 && strchr("sdn", source.text[source.length - 1]) &&
           has_only((cell){source.text, source.length - 1, false}, "0123456789");
}

bool is_row_of_units(const record *row) {
    int units = 0;
    for (const cell *at = row->cells; at < row->cells + row->filled; at++) {
        if (has_only(*at, "-")) continue;
        if (!is_unit(*at) && !(row->filled > 2 && is_field_format(*at))) return false;
        units++;
    }
    return row->fault == RECORD_OK && units > 0;
}

bool is_filler(const record *row) {
    for (const cell *at = row->cells; at < row->cells + row->filled; at++)
        if (!has_only(*at, "-=_+|: ")) return false;
    return true;
}

/* Beyond ASCII, UTF-8's first bytes C2 and E2 start signs (±, ≤, €), and others mostly letters. */
static bool starts_letter(char c) {
    unsigned char byte = (unsigned char)c;
    return isalpha(byte) || c == '_' || (byte > 0xC2 && byte != 0xE2);
}

bool looks_like_value(cell source) {
    static const char *const words[] = {"ND", "n.d.", "n/d", "n.a.", "BDL", "LOD", "LOQ", "error"};
    enum { UNIT_LETTERS = 3 }; /* as in "5 ppm", but not "2m_temperature" */
    const char *text = source.text;
    if (source.length == 0) return false;
    if (is_one_of(text, source.length, words, sizeof words / sizeof *words)) return true;
    if (text[0] == '<' || text[0] == '>') return text[source.length - 1] != '>';
    bool has_digit = false, has_fraction = false;
    int letters = 0;
    for (size_t i = 0; i < source.length && i < SHAPE_SIZE; i++) {
        letters += starts_letter(text[i]);
        has_digit |= is_digit(text[i]);
        has_fraction |= is_digit(text[i]) && i > 0 && (text[i - 1] == '.' || text[i - 1] == ',');
    }
    /* "O.5" is a slip, but "PM2.5" and "x1" are names. */
    if (starts_letter(text[0])) return letters == 1 && has_fraction;
    return has_fraction || (has_digit && letters <= UNIT_LETTERS);
}

bool holds_spaced_numbers(cell source) {
    cursor at = {source.text, source.text + source.length};
    int count = 0, groups = 0;
    while (at.next < at.end) {
        const char *space = memchr(at.next, ' ', (size_t)(at.end - at.next));
        size_t length = (size_t)((space ? space : at.end) - at.next), digits = 0;
        number parsed = parse_number(at.next, length, 0);
        if (parsed.kind != CELL_NUMBER) return false;
        while (digits < length && is_digit(at.next[digits])) digits++;
        groups += count++ == 0 ? !parsed.mark : digits == 3 && at.next[-2] != ' ';
        for (at.next += length; take(&at, ' ');) continue;
    }
    return count > 1 && groups < count && !source.quoted;
}

bool ends_with_number(cell source) {
    size_t start = source.length;
    while (start > 0 && source.text[start - 1] != ' ') start--;
    return start > 0 && !source.quoted &&
           parse_number(source.text + start, source.length - start, 0).kind == CELL_NUMBER;
}

bool is_time_of_day(cell source) {
    cursor at = {source.text, source.text + source.length};
    for (int i = 0; i < 2 && at_digit(&at); i++) at.next++;
    return at.next > source.text && take(&at, ':') && at.end - at.next >= 2 &&
           is_digit(at.next[0]) && is_digit(at.next[1]);
}

bool starts_with_day_and_month(const char *text, size_t length) {
    static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                         "jul", "aug", "sep", "oct", "nov", "dec"};
    size_t at = 0;
    while (at < length && at < 2 && isdigit((unsigned char)text[at])) at++;
    return at > 0 && at + 4 <= length && text[at] == ' ' &&
           is_one_of(text + at + 1, 3, months, sizeof months / sizeof *months);
}

/* Matches an extended regular expression against the cell, with every digit written as 0 and every
 * letter as a. */
static bool has_shape(cell source, const char *pattern) {
    char shape[SHAPE_SIZE] = "";
    for (size_t i = 0; i < source.length && i + 1 < sizeof shape; i++) {
        unsigned char c = (unsigned char)source.text[i];
        shape[i] = (char)(isdigit(c) ? '0' : isalpha(c) ? 'a' : c);
    }
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0) return false;
    bool matches = regexec(&compiled, shape, 0, NULL, 0) == 0;
    regfree(&compiled);
    return matches;
}

const char *explain_text(cell source) {
    static const struct {
        const char *pattern, *cause;
    } forms[] = {
        {"^(00?[-/.]00?[-/.]00|0000[-/.]00?[-/.]0|0000-a00|00?\\.?[- ]aaa.*[- ]00|aaa.* 00?,? "
         ".*0000)",
         "; write dates and times in ISO 8601, as 2024-01-31 or 2024-01-31T09:30:00+01:00"},
        {"^00?:00", "; a time of day needs its date, as in 2024-01-31T09:30"},
        {"^(\\(0[0.,]*\\)|0[0.,]*-)$", "; write a negative number with a minus sign in front"},
        {"^-?0[0.,]* ?%$", "; remove the percent signs"},
        {"^-?(\\$|€|£).*0|0 ?(\\$|€|£)$", "; remove the currency signs"},
        {"^-?0{1,3} 000", "; remove the spaces between thousands"},
        {"\xef\xbc[\x90-\x99]", "; write it in ASCII digits, not full-width ones"},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        if (has_shape(source, forms[i].pattern)) return forms[i].cause;
    return NULL;
}
