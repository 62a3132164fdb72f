/* The one grammar of numbers. number_lanes.c is a shortcut for the commonest spellings. */
#include "input/number.h"

#include "base/numbers.h"
#include "input/cursor.h"
#include "input/decimal.h"
#include "input/nearest_double.h"
#include "input/time_text.h"

#include <math.h>
#include <strings.h>

#define TYPOGRAPHIC_MINUS "\xe2\x88\x92"

/* Returns whether the sign is a minus. */
INLINE bool take_sign(cursor *at) {
    if (at->next == at->end) return false;
    /* No branch depends on an ASCII sign, which is often unpredictable. */
    bool minus = *at->next == '-', has_sign = minus | (*at->next == '+');
    if (__builtin_expect(*at->next == TYPOGRAPHIC_MINUS[0], false))
        return take_word(at, TYPOGRAPHIC_MINUS);
    at->next += has_sign;
    return minus;
}

/* Appends digits to the integer, which may wrap around, and returns how many. */
INLINE int64_t take_digits(cursor *at, uint64_t *integer) {
    const char *start = at->next;
    for (; at_digit(at); at->next++) *integer = 10 * *integer + (uint64_t)(*at->next - '0');
    return at->next - start;
}

/* The same for long runs, eight at a time: neighbours join into pairs, fours and then one. */
INLINE int64_t take_many_digits(cursor *at, uint64_t *integer) {
    const uint64_t each_byte = UINT64_MAX / 0xFF;
    const char *start = at->next;
    for (uint64_t word; at->end - at->next >= 8; at->next += 8) {
        memcpy(&word, at->next, sizeof word);
        if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) word = __builtin_bswap64(word);
        word ^= '0' * each_byte;
        if ((word | (word + (0x80 - 10) * each_byte)) & 0x80 * each_byte) break; /* a byte > 9 */
        word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
        word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
        *integer = *integer * 100000000 + ((word * 10000 + (word >> 32)) & UINT32_MAX);
    }
    take_digits(at, integer);
    return at->next - start;
}

/* The text must end with the exponent. From 100 on, Fortran's E format needs the letter's place for
 * a third digit, and writes 0.1234-100. */
INLINE bool read_exponent(cursor at, bool fortran_mantissa, int64_t *exponent, number *parsed) {
    bool has_letter = (*at.next | 0x20) == 'e' || (*at.next | 0x20) == 'd';
    at.next += has_letter;
    parsed->bare_exponent = !has_letter;
    if (!has_letter && !(fortran_mantissa && at.end - at.next == 4 && at.next[1] != '0' &&
                         (*at.next == '+' || *at.next == '-')))
        return false;
    bool negative = take_sign(&at);
    if (!at_digit(&at)) return false;
    int64_t size = 0;
    for (; at_digit(&at); at.next++)
        if (size < INT32_MAX) size = 10 * size + (*at.next - '0');
    *exponent += negative ? -size : size;
    return at.next == at.end;
}

/* Takes a separator with exactly three digits after it. */
static bool take_group(cursor *at, const char *separator) {
    cursor ahead = *at;
    uint64_t unused = 0;
    if (!take_word(&ahead, separator) || take_digits(&ahead, &unused) != 3) return false;
    *at = ahead;
    return true;
}

/* Returns the end of the thousands groups after the first, and records what they say about the
 * mark. A plain space is no separator: "1 234" could be two columns. */
static const char *pass_groups(cursor at, char stated_mark, number *parsed) {
    /* After the marks: apostrophes, and no-break spaces in UTF-8 and in Windows code pages. */
    static const char *const separators[] = {
        ".", ",", "'", "\xe2\x80\x99", "\xc2\xa0", "\xe2\x80\xaf", "\xa0"};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++) {
        char first = separators[i][0];
        if (first != *at.next || first == stated_mark) continue;
        cursor after = at;
        int groups = 0;
        while (take_group(&after, separators[i])) groups++;
        if (groups == 0) continue;
        if (first != '.' && first != ',') return after.next;
        char other = first == '.' ? ',' : '.';
        bool fraction_follows = after.next < after.end && *after.next == other;
        if (!stated_mark && groups == 1 && !fraction_follows) break;
        parsed->mark = other;
        return after.next;
    }
    return at.next;
}

/* Without groups, "1.234" is taken for a fraction and "1.234.567" is refused. */
INLINE bool read_number(cursor at, char stated_mark, bool with_groups, number *parsed) {
    static const double signs[] = {1, -1};
    *parsed = (number){.kind = CELL_NUMBER};
    bool negative = take_sign(&at);
    const char *first = at.next;
    uint64_t integer = 0;
    int64_t whole = take_digits(&at, &integer), fraction = 0, zeros = 0;
    bool starts_groups = whole >= 1 && whole <= 3 && *first != '0' && at.next < at.end;
    const char *whole_end = at.next;
    if (with_groups && starts_groups) at.next = pass_groups(at, stated_mark, parsed);
    bool grouped = at.next != whole_end;

    if (at.next < at.end && (*at.next == '.' || *at.next == ',')) {
        char mark = *at.next++;
        if ((stated_mark && mark != stated_mark) || (parsed->mark && mark != parsed->mark))
            return false;
        parsed->mark = mark;
        if (at.end - first > INTEGER_DIGITS && whole == 1 && integer == 0)
            while (take(&at, '0')) zeros++;
        fraction = zeros + take_many_digits(&at, &integer);
        if (mark == ',' && fraction == 0) return false;
        parsed->ambiguous =
            fraction == 3 && !stated_mark && starts_groups && !grouped && at.next == at.end;
    }
    if (whole + fraction == 0) return false;
    int64_t exponent = -fraction;
    bool fortran_mantissa = whole <= 1 && !grouped && parsed->mark == '.';
    if (at.next < at.end && !read_exponent(at, fortran_mantissa, &exponent, parsed)) return false;

    double size;
    if (grouped || whole + fraction - zeros > INTEGER_DIGITS ||
        !nearest_double(integer, exponent, &size)) {
        size = decimal_value(first, at.next, exponent);
        if (isinf(size)) *parsed = (number){.kind = CELL_MISSING};
    }
    parsed->value = size * signs[negative];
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

/* One sign, perhaps repeated to fill a field: "-", "..", or the "***" of Fortran's overflow. */
static bool is_placeholder(cursor at) {
    /* The last three are the minus sign and the en and em dashes. */
    static const char *const signs[] = {
        "-", "*", ".", "?", TYPOGRAPHIC_MINUS, "\xe2\x80\x93", "\xe2\x80\x94"};
    const char *start = at.next;
    for (size_t i = 0; i < sizeof signs / sizeof *signs && at.next == start; i++)
        while (at.next < at.end && *at.next == *signs[i] && take_word(&at, signs[i])) continue;
    return at.next == at.end;
}

bool is_missing_word(const char *text, size_t length) {
    /* Of R, pandas, SQL and C's printf; then of spreadsheets; then of Microsoft's printf. */
    static const char *const words[] = {
        "NA",      "N/A",    "<NA>",     "NaN",    "NaT",     "null",  "None",    "\\N",
        "missing", "inf",    "infinity", "#N/A",   "#DIV/0!", "#NUM!", "#VALUE!", "#REF!",
        "#NAME?",  "#NULL!", "nan(ind)", "1.#IND", "1.#QNAN", "1.#INF"};
    cursor at = {text, text + length};
    if (is_placeholder(at)) return true;
    take_sign(&at);
    return is_placeholder(at) ||
           is_one_of(at.next, (size_t)(at.end - at.next), words, sizeof words / sizeof *words);
}

number parse_time_cell(const char *text, size_t length, const char *format) {
    static const cell_kind kinds[] = {[TIME_NONE] = CELL_TEXT,
                                      [TIME_IMPOSSIBLE] = CELL_IMPOSSIBLE_TIME,
                                      [TIME_UNZONED] = CELL_UNZONED_TIME,
                                      [TIME_ZONED] = CELL_ZONED_TIME};
    double seconds = 0;
    cell_kind kind = kinds[read_time(text, length, format, &seconds)];
    if (kind == CELL_TEXT && is_missing_word(text, length)) kind = CELL_MISSING;
    return (number){.kind = kind, .value = seconds};
}

/* Apart from parse_number, so that ordinary numbers do not pay for its registers and calls. */
__attribute__((noinline)) static number parse_other(const char *text, size_t length,
                                                    char stated_mark) {
    number parsed = parse_time_cell(text, length, NULL), grouped;
    bool is_grouped = parsed.kind == CELL_TEXT &&
                      read_number((cursor){text, text + length}, stated_mark, true, &grouped);
    return is_grouped ? grouped : parsed;
}

number parse_number(const char *text, size_t length, char stated_mark) {
    number parsed;
    if (read_number((cursor){text, text + length}, stated_mark, false, &parsed)) return parsed;
    return parse_other(text, length, stated_mark);
}
