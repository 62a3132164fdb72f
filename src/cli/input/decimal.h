/* Any number of decimal digits to the nearest double. */
#ifndef FGT1D_INPUT_DECIMAL_H
#define FGT1D_INPUT_DECIMAL_H

#include <stdint.h>

enum { INTEGER_DIGITS = 19 }; /* so many always fit in 64 bits */

/* The integer that the text's digits spell, times 10^exponent: correctly rounded, and infinite on
 * overflow. Bytes that are not digits are passed over. */
double decimal_value(const char *text, const char *end, int64_t exponent);

#endif
