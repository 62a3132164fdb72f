#include "input/decimal.h"

#include "input/nearest_double.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

void decimal_start(decimal *spelled, uint64_t integer) {
    char reversed[20];
    int count = 0;
    for (; integer > 0; integer /= 10) reversed[count++] = (char)('0' + integer % 10);
    spelled->count = 0;
    spelled->exponent = 0;
    spelled->integer = 0;
    while (count > 0) decimal_append(spelled, reversed[--count]);
}

double decimal_value(decimal *spelled) {
    /* Digits past the 19th put the value between two integers, which mostly round alike. */
    int dropped = spelled->count > 19 ? spelled->count - 19 : 0;
    int64_t exponent = spelled->exponent + dropped;
    double below, above;
    if (nearest_double(spelled->integer, exponent, &below) &&
        (!dropped || (nearest_double(spelled->integer + 1, exponent, &above) && above == below)))
        return below;
    if (spelled->count == 0) return 0.0;

    /* With no decimal mark in the text, the locale cannot matter. */
    snprintf(spelled->digits + spelled->count, sizeof spelled->digits - DECIMAL_MAX_DIGITS,
             "e%" PRId64, spelled->exponent);
    return strtod(spelled->digits, NULL);
}
