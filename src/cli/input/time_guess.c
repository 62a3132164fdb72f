#include "input/time_guess.h"

#include "input/time_text.h"

#include <stdio.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { MOST_GUESSES = 3, FORMAT_SIZE = 40 }; /* 01/02/03 has three readings */

typedef struct {
    const cell *cells;
    int n_cells;
    const char *flag_prefix;
    double sums[MOST_GUESSES]; /* of the times that each format gives, to tell two apart */
    time_guess found;
} search;

/* Numbers of the right length are dates by chance, unless they are also in a likely era. */
static void try_format(search *state, const char *format, int first_year, int last_year) {
    const double year = 365.2425 * SECONDS_IN_DAY;
    time_guess *found = &state->found;
    double sum = 0, seconds;
    for (const cell *at = state->cells; at < state->cells + state->n_cells; at++) {
        if (read_time(at->text, at->length, format, &seconds) < TIME_UNZONED ||
            seconds < (first_year - 1970) * year || seconds > (last_year + 1 - 1970) * year)
            return;
        sum += seconds;
    }
    for (int i = 0; i < found->count; i++)
        if (state->sums[i] == sum) return;
    if (found->count == MOST_GUESSES) return;
    size_t used = strlen(found->flags);
    snprintf(found->flags + used, sizeof found->flags - used, "%s%stime-format '%s'",
             used ? " or " : "", state->flag_prefix, format);
    state->sums[found->count++] = sum;
}

static void try_digit_formats(search *state) {
    /* Ten digits that start with 17 or 18 are more likely today's seconds since 1970. */
    static const struct {
        const char *format;
        int first_year;
    } forms[] = {{"%Y%m%d", 1700},   {"%d%m%Y", 1900},     {"%m%d%Y", 1900},      {"%Y%m", 1800},
                 {"%Y%m%d%H", 1900}, {"%Y%m%d%H%M", 1800}, {"%Y%m%d%H%M%S", 1800}};
    for (size_t i = 0; i < COUNT(forms) && state->n_cells > 1; i++)
        try_format(state, forms[i].format, forms[i].first_year, 2100);
}

static void try_text_formats(search *state) {
    /* A slash stands for each of the separators. */
    static const char *const dates[] = {"%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y",
                                        "%y/%m/%d", "%d/%b/%Y", "%d/%b/%y", "%b/%d/%Y", "%b %d, %Y",
                                        "%Y/%b/%d", "%b/%Y",    "%b/%y",    "%m/%Y",    "%Y/%b",
                                        "%Y/%m",    "%YM%m",    ""};
    static const char *const clocks[] = {
        "",          " %H:%M",       " %H:%M:%S",    " %H:%M:%S.%f",
        " %I:%M %p", " %I:%M:%S %p", " %H:%M:%S %z", "T%H:%M",
        "T%H:%M:%S", "T%H:%M:%S%z"};
    for (const char *separator = "/-. "; *separator; separator++) {
        for (size_t i = 0; i < COUNT(dates) * COUNT(clocks); i++) {
            char format[FORMAT_SIZE];
            snprintf(format, sizeof format, "%s%s", dates[i / COUNT(clocks)],
                     clocks[i % COUNT(clocks)]);
            for (char *slash = format; (slash = strchr(slash, '/')) != NULL;) *slash++ = *separator;
            try_format(state, format + (*format == ' '), 1000, 2999);
        }
        /* A space in a format also matches nothing, which would add far-fetched readings. */
        if (state->found.count > 0) return;
    }
}

time_guess guess_time_formats(const cell *cells, int count, bool are_numbers,
                              const char *flag_prefix) {
    search state = {.cells = cells, .n_cells = count, .flag_prefix = flag_prefix};
    if (count > 0) (are_numbers ? try_digit_formats : try_text_formats)(&state);
    return state.found;
}
