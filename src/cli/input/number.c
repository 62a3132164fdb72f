#include "input/number.h"

#include "input/decimal.h"
#include "input/time_text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *next, *end;
} cursor;

static bool take(cursor *at, const char *word) {
    size_t length = strlen(word);
    if ((size_t)(at->end - at->next) < length || memcmp(at->next, word, length) != 0) return false;
    at->next += length;
    return true;
}

static bool at_digit(const cursor *at) {
    return at->next < at->end && *at->next >= '0' && *at->next <= '9';
}

/* Returns whether the sign is a minus, which may be the typographic one. */
static bool take_sign(cursor *at) {
    if (at_digit(at) || take(at, "+")) return false;
    return take(at, "-") || take(at, "\xe2\x88\x92");
}

static int take_digits(cursor *at, decimal *digits) {
    const char *start = at->next;
    while (at_digit(at)) decimal_append(digits, *at->next++);
    return (int)(at->next - start);
}

static bool take_exponent(cursor *at, decimal *digits) {
    if (!take(at, "e") && !take(at, "E") && !take(at, "D") && !take(at, "d")) return false;
    bool negative = take_sign(at);
    if (!at_digit(at)) return false;
    int64_t exponent = 0;
    for (; at_digit(at); at->next++)
        if (exponent < INT32_MAX) exponent = 10 * exponent + (*at->next - '0');
    digits->exponent += negative ? -exponent : exponent;
    return true;
}

/* Takes a separator with exactly three digits after it. */
static bool take_group(cursor *at, const char *separator) {
    cursor ahead = *at;
    if (!take(&ahead, separator)) return false;
    const char *start = ahead.next;
    while (at_digit(&ahead)) ahead.next++;
    if (ahead.next - start != 3) return false;
    *at = ahead;
    return true;
}

/* Takes the thousands groups after the first, and records what they say about the mark.
 * A plain space is no separator: "1 234" could be two columns. */
static void take_groups(cursor *at, char stated_mark, decimal *digits, number *parsed) {
    static const char *const separators[] = {
        ".", ",", "'", "\xe2\x80\x99", "\xc2\xa0", "\xe2\x80\xaf", "\xa0"};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++) {
        char first = separators[i][0];
        if (first != *at->next || first == stated_mark) continue;
        cursor after = *at;
        int groups = 0;
        while (take_group(&after, separators[i])) groups++;
        if (groups == 0) continue;
        if (first == '.' || first == ',') {
            char other = first == '.' ? ',' : '.';
            bool fraction_follows = after.next < after.end && *after.next == other;
            if (!stated_mark && groups == 1 && !fraction_follows) {
                parsed->ambiguous = after.next == after.end;
                return;
            }
            parsed->mark = other;
        }
        while (at->next < after.next)
            if (take_digits(at, digits) == 0) at->next++;
        return;
    }
}

static bool take_number(cursor at, char stated_mark, number *parsed) {
    decimal digits;
    decimal_start(&digits, 0);

    bool negative = take_sign(&at);
    int whole = take_digits(&at, &digits), fraction = 0;
    if (whole >= 1 && whole <= 3 && digits.count == whole && at.next < at.end)
        take_groups(&at, stated_mark, &digits, parsed);
    if (at.next < at.end && (*at.next == '.' || *at.next == ',')) {
        char mark = *at.next++;
        if ((stated_mark && mark != stated_mark) || (parsed->mark && mark != parsed->mark))
            return false;
        parsed->mark = mark;
        fraction = take_digits(&at, &digits);
        digits.exponent -= fraction;
        if (mark == ',' && fraction == 0) return false;
    }
    if (whole + fraction == 0) return false;
    if (at.next < at.end && (!take_exponent(&at, &digits) || at.next < at.end)) return false;
    double magnitude = decimal_value(&digits);
    parsed->value = negative ? -magnitude : magnitude;
    return true;
}

bool is_one_of(const char *text, size_t length, const char *const *words, size_t n_words) {
    for (size_t i = 0; i < n_words && length > 0; i++) {
        /* The first letter rules most words out cheaply. */
        if ((*text | 0x20) != (*words[i] | 0x20)) continue;
        if (strlen(words[i]) == length && strncasecmp(text, words[i], length) == 0) return true;
    }
    return false;
}

bool is_missing_word(const char *text, size_t length) {
    static const char *const words[] = {"NA",    "N/A",     "<NA>",     "NaN",    "null",
                                        "None",  "inf",     "infinity", "#N/A",   "#DIV/0!",
                                        "#NUM!", "#VALUE!", "#REF!",    "#NAME?", "#NULL!",
                                        "\\N",   "missing", ".",        "?"};
    cursor at = {text, text + length};
    take_sign(&at);
    length = (size_t)(at.end - at.next);
    return length == 0 || is_one_of(at.next, length, words, sizeof words / sizeof *words);
}

static number parse_other(const char *text, size_t length) {
    static const cell_kind kinds[] = {[TIME_IMPOSSIBLE] = CELL_IMPOSSIBLE_TIME,
                                      [TIME_UNZONED] = CELL_UNZONED_TIME,
                                      [TIME_ZONED] = CELL_ZONED_TIME};
    double seconds = 0;
    time_kind kind = read_time(text, length, NULL, &seconds);
    if (kind != TIME_NONE) return (number){.kind = kinds[kind], .value = seconds};
    return (number){.kind = is_missing_word(text, length) ? CELL_MISSING : CELL_TEXT};
}

number parse_number(const char *text, size_t length, char stated_mark) {
    number parsed = {.kind = CELL_NUMBER};
    if (!take_number((cursor){text, text + length}, stated_mark, &parsed))
        return parse_other(text, length);
    return isfinite(parsed.value) ? parsed : (number){.kind = CELL_MISSING};
}
