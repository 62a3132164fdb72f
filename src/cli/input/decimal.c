#include "input/decimal.h"

#include "input/cursor.h"
#include "input/nearest_double.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* No midpoint between two doubles has more than 768 significant digits. */
enum { MOST_DIGITS = 800, EXPONENT_SIZE = sizeof "e-9223372036854775808" };

double decimal_value(const char *text, const char *end, int64_t exponent) {
    char digits[MOST_DIGITS + EXPONENT_SIZE];
    int count = 0;
    uint64_t leading = 0;
    for (; text < end; text++) {
        if (!is_digit(*text) || (count == 0 && *text == '0')) continue;
        if (count < INTEGER_DIGITS) leading = 10 * leading + (uint64_t)(*text - '0');
        if (count < MOST_DIGITS) {
            digits[count++] = *text;
            continue;
        }
        /* Further digits can only break a tie, which any non-zero last digit does as well. */
        if (*text != '0') digits[MOST_DIGITS - 1] = '1';
        exponent++;
    }
    if (count == 0) return 0.0;

    /* Digits past the leading ones put the value between two integers, which mostly round alike. */
    int dropped = count > INTEGER_DIGITS ? count - INTEGER_DIGITS : 0;
    double below, above;
    if (nearest_double(leading, exponent + dropped, &below) &&
        (!dropped || (nearest_double(leading + 1, exponent + dropped, &above) && above == below)))
        return below;

    /* With no decimal mark in the text, the locale cannot matter. */
    snprintf(digits + count, EXPONENT_SIZE, "e%" PRId64, exponent);
    return strtod(digits, NULL);
}
