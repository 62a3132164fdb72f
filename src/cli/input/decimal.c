#include "input/decimal.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

#ifdef __SIZEOF_INT128__
/* integer / 10^k = integer / 5^k / 2^k, where 5^k fits 64 bits for k <= 27. The quotient gets 63
 * or 64 bits, the last of them set by any remainder, so its conversion is the only rounding. */
static double divide_exactly(uint64_t integer, int k) {
    __extension__ typedef unsigned __int128 uint128;
    uint64_t divisor = 1;
    for (int i = 0; i < k; i++) divisor *= 5;
    int integer_shift = __builtin_clzll(integer), divisor_shift = __builtin_clzll(divisor);
    uint128 dividend = (uint128)(integer << integer_shift) << 63;
    divisor <<= divisor_shift;
    uint64_t quotient = (uint64_t)(dividend / divisor);
    quotient |= (uint128)quotient * divisor != dividend;
    return ldexp((double)quotient, divisor_shift - integer_shift - 63 - k);
}
#endif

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
    int64_t exponent = spelled->exponent;
    if (spelled->count == 0) return 0.0;

    /* Both operands are exact, so one operation rounds once. */
    if (FLT_EVAL_METHOD == 0 && spelled->count <= 15 && exponent >= -22 && exponent <= 22)
        return exponent < 0 ? (double)spelled->integer / powers_of_ten[-exponent]
                            : (double)spelled->integer * powers_of_ten[exponent];
#ifdef __SIZEOF_INT128__
    if (spelled->count <= 19 && exponent >= -27 && exponent <= 0)
        return divide_exactly(spelled->integer, (int)-exponent);
#endif
    /* With no decimal mark in the text, the locale cannot matter. */
    snprintf(spelled->digits + spelled->count, sizeof spelled->digits - DECIMAL_MAX_DIGITS,
             "e%" PRId64, exponent);
    return strtod(spelled->digits, NULL);
}
