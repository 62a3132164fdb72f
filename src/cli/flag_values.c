#include "flag_values.h"

#include "input/encoding.h"
#include "input/input.h"
#include "input/message.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool refuse(flag given, const char *wanted) {
    return FAIL("%s needs %s, not \"%s\"", given.name, wanted, given.value);
}

/* Whether text is a finite number that runs up to the character last. */
static bool scan_real(const char *text, char last, double *value) {
    char *end;
    *value = strtod(text, &end);
    return end != text && *end == last && isfinite(*value);
}

bool parse_real(flag given, double *value) {
    return scan_real(given.value, '\0', value) || refuse(given, "a finite number");
}

bool parse_positive(flag given, double *value) {
    return (scan_real(given.value, '\0', value) && *value > 0) ||
           refuse(given, "a finite number above 0");
}

bool parse_integer(flag given, int64_t least, int64_t most, int64_t *value) {
    double real; /* so that 1e6 is a count */
    if (!scan_real(given.value, '\0', &real) || real != floor(real) || real < (double)least ||
        real > (double)most)
        return FAIL("%s needs a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                    given.name, least, most, given.value);
    *value = (int64_t)real;
    return true;
}

bool parse_range(flag given, double *low, double *high) {
    const char *colon = strchr(given.value, ':');
    bool valid = colon && scan_real(given.value, ':', low) && scan_real(colon + 1, '\0', high);
    return (valid && *low < *high) || refuse(given, "LO:HI with LO below HI");
}

int parse_choice(flag given, const char *const *names) {
    char list[200] = "";
    for (int i = 0; names[i]; i++) {
        if (strcmp(given.value, names[i]) == 0) return i;
        size_t used = strlen(list);
        const char *joint = i == 0 ? "" : names[i + 1] ? ", " : " or ";
        snprintf(list + used, sizeof list - used, "%s%s", joint, names[i]);
    }
    refuse(given, list);
    return -1;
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

bool check_encoding(flag given) {
    iconv_t decoder;
    if (!open_decoder(given.value, &decoder)) return refuse(given, "a name from 'iconv --list'");
    iconv_close(decoder);
    return true;
}
