#include "input/labels.h"

#include "input/number.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

enum { SHAPE_SIZE = 48 };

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

bool is_row_of_units(const record *row) {
    int units = 0;
    for (int i = 0; i < row->filled; i++) {
        cell current = row->cells[i];
        if (current.length == 0 || (current.length == 1 && current.text[0] == '-')) continue;
        if (!is_unit(current)) return false;
        units++;
    }
    return row->fault == RECORD_OK && units > 0;
}

/* Matches a shell pattern against the cell, with every digit written as 0 and letter as a. */
static bool has_shape(cell source, const char *pattern) {
    char shape[SHAPE_SIZE] = "";
    for (size_t i = 0; i < source.length && i + 1 < sizeof shape; i++) {
        unsigned char c = (unsigned char)source.text[i];
        shape[i] = (char)(isdigit(c) ? '0' : isalpha(c) ? 'a' : c);
    }
    return fnmatch(pattern, shape, FNM_EXTMATCH) == 0;
}

bool is_time_of_day(cell source) { return has_shape(source, "?(0)0:00*"); }

bool starts_with_day_and_month(const char *text, size_t length) {
    static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                         "jul", "aug", "sep", "oct", "nov", "dec"};
    size_t at = 0;
    while (at < length && at < 2 && isdigit((unsigned char)text[at])) at++;
    return at > 0 && at + 4 <= length && text[at] == ' ' &&
           is_one_of(text + at + 1, 3, months, sizeof months / sizeof *months);
}

const char *explain_text(cell source) {
    static const char date_order[] = "; it is a date whose day and month could be in either order, "
                                     "so write it in ISO 8601, as 2024-01-31";
    static const char date_form[] = "; write dates and times in ISO 8601, as 2024-01-31 or "
                                    "2024-01-31T09:30:00+01:00";
    static const char minus[] = "; write a negative number with a minus sign in front";
    static const struct {
        const char *pattern, *cause;
    } forms[] = {
        {"?(0)0[-/.]?(0)0[-/.]00*", date_order},
        {"0000[-/.]?(0)0[-/.]0*", date_form},
        {"0000-a00*", date_form},
        {"?(0)0?(.)[- ]aaa*[- ]00*", date_form},
        {"aaa* ?(0)0?(,) *0000*", date_form},
        {"?(0)0:00*", "; a time of day needs its date, as in 2024-01-31T09:30"},
        {"\\(0*([0.,])\\)", minus},
        {"0*([0.,])-", minus},
        {"?(-)0*([0.,])?( )%", "; remove the percent signs"},
        {"?(-)@($|€|£)*0*", "; remove the currency signs"},
        {"*0?( )@($|€|£)", "; remove the currency signs"},
        {"?(-)?(0)?(0)0 000*", "; remove the spaces between thousands"},
        {"*\xef\xbc[\x90-\x99]*", "; write it in ASCII digits, not full-width ones"},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        if (has_shape(source, forms[i].pattern)) return forms[i].cause;
    return NULL;
}
