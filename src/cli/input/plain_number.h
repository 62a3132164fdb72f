/* Reads a number as programs write it, such as -12.5 or 1.25e-07, with no loop over its digits.
 * The PLAIN_NUMBER_MARGIN bytes on each side of the text must be readable. */
#ifndef FGT1D_INPUT_PLAIN_NUMBER_H
#define FGT1D_INPUT_PLAIN_NUMBER_H

#include "input/nearest_double.h"
#include "input/sixteen.h"

#include <stddef.h>

enum { PLAIN_NUMBER_MARGIN = 48 };

typedef struct {
    uint64_t integer;
    int exponent;
    bool negative;
} plain_number;

/* Selects those of 16 bytes that are among the last count, for a count from -16 to 32. */
static inline sixteen last_bytes(ptrdiff_t count) {
    static const int64_t edge[] = {0, 0, 0, 0, -1, -1, -1, -1};
    return load_sixteen((const char *)edge + 16 + count);
}

/* Bit i is set if end[i - 16] is among the last count bytes, and is no digit. */
static inline unsigned find_non_digits(const char *end, ptrdiff_t count) {
    return top_bits((sixteen)((sixteen)(load_sixteen(end - 16) - '0') > 9) & last_bytes(count));
}

/* The value of the count digits before end. All but the last `after` of them precede a mark. */
static inline uint64_t join_around_mark(const char *end, ptrdiff_t count, ptrdiff_t after) {
    sixteen late = last_bytes(after);
    sixteen digits = (load_sixteen(end - 16) & late) | (load_sixteen(end - 17) & ~late);
    return join_digits((digits - '0') & last_bytes(count));
}

/* Digits with at most one mark among them. others has a bit for each byte that is no digit, with
 * bit 31 for the last. Lowers the exponent by the digits after the mark. */
static ALWAYS_INLINE bool split_digits(const char *end, ptrdiff_t length, uint32_t others,
                                       char mark, plain_number *parts) {
    ptrdiff_t count = length, after = length;
    if (others) {
        after = __builtin_clz(others);
        if (others & (others - 1) || end[-after - 1] != mark || after == 0) return false;
        count--;
        parts->exponent -= (int)after;
    }
    parts->integer = join_around_mark(end, count, after);
    if (length <= 16) return true;
    const uint64_t ten_to_16 = UINT64_C(10000000000000000);
    uint64_t leading = join_around_mark(end - 16, count - 16, after - 16);
    parts->integer += leading * ten_to_16;
    return leading < UINT64_MAX / ten_to_16;
}

/* Takes an exponent of up to three digits off the end. Returns its length, or 0 without one. */
static inline int take_power(const char *end, uint32_t others, int *exponent) {
    int digits = __builtin_clz(others);
    const char *before = end - digits - 1;
    int has_sign = (*before == '-') | (*before == '+');
    if (digits < 1 || digits > 3 || (before[-has_sign] | 0x20) != 'e') return 0;
    *exponent = (int)join_around_mark(end, digits, digits) * (1 - 2 * (*before == '-'));
    return digits + has_sign + 1;
}

static ALWAYS_INLINE bool split_plain_number(const char *start, const char *end, char mark,
                                             plain_number *parts) {
    parts->negative = *start == '-';
    parts->exponent = 0;
    ptrdiff_t length = end - start - parts->negative;
    if (length < 1 || length > 32) return false;
    uint32_t others = find_non_digits(end, length) << 16;
    if (length > 16) others |= find_non_digits(end - 16, length - 16);
    if (split_digits(end, length, others, mark, parts)) return true;

    int tail = others ? take_power(end, others, &parts->exponent) : 0;
    return tail > 0 && tail < length &&
           split_digits(end - tail, length - tail, others << tail, mark, parts);
}

/* Returns false to leave the text to parse_number. No fraction is allowed if the mark is '0'. */
static ALWAYS_INLINE bool read_plain_number(const char *start, const char *end, char mark,
                                            double *value) {
    static const double signs[] = {1, -1}; /* a branch would often be mispredicted */
    plain_number parts;
    if (!split_plain_number(start, end, mark, &parts) ||
        !nearest_double(parts.integer, parts.exponent, value))
        return false;
    *value *= signs[parts.negative];
    return true;
}

#endif
