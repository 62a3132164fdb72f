/* Decimal digits to the nearest double. */
#ifndef FGT1D_INPUT_DECIMAL_H
#define FGT1D_INPUT_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

/* No midpoint between two doubles has more than 768 significant digits. */
enum { DECIMAL_MAX_DIGITS = 800 };

/* The integer that the digits spell, times 10^exponent. */
typedef struct {
    int count;
    int64_t exponent;
    uint64_t integer; /* the digits' value, while there are at most 19 */
    char digits[DECIMAL_MAX_DIGITS + 32];
} decimal;

static inline void decimal_append(decimal *spelled, char digit) {
    if (spelled->count == 0 && digit == '0') return;
    if (spelled->count == DECIMAL_MAX_DIGITS) {
        /* Further digits can only break a tie, which any non-zero last digit does as well. */
        if (digit != '0') spelled->digits[DECIMAL_MAX_DIGITS - 1] = '1';
        spelled->exponent++;
        return;
    }
    if (spelled->count < 19) spelled->integer = 10 * spelled->integer + (uint64_t)(digit - '0');
    spelled->digits[spelled->count++] = digit;
}

/* Starts the digits with those of an integer. */
void decimal_start(decimal *spelled, uint64_t integer);

/* Correctly rounded, and infinite on overflow. */
double decimal_value(decimal *spelled);

#endif
