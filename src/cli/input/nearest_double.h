/* integer * 10^exponent to the nearest double, by a product with a 128-bit power of ten: the idea
 * of Eisel and Lemire. This is many times faster than strtod, which decides what is left. */
#ifndef FGT1D_INPUT_NEAREST_DOUBLE_H
#define FGT1D_INPUT_NEAREST_DOUBLE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 uint128;

/* No 64-bit integer times a power outside these is a normal double. */
enum { LEAST_TEN_POWER = -327, MOST_TEN_POWER = 308 };

/* The power is (high * 2^64 + low + d) * 2^exponent with 0 <= d < 1. high has its top bit set. */
typedef struct {
    uint64_t high, low;
    int exponent;
} ten_power;

extern ten_power ten_powers[MOST_TEN_POWER - LEAST_TEN_POWER + 1];

/* Returns false at or very near a tie, and at the ends of the range of doubles. */
static inline bool nearest_double(uint64_t integer, int64_t exponent, double *value) {
    *value = 0;
    if (integer == 0) return true;
    if (exponent < LEAST_TEN_POWER || exponent > MOST_TEN_POWER) return false;
    const ten_power *power = &ten_powers[exponent - LEAST_TEN_POWER];
    int zeros = __builtin_clzll(integer);
    uint128 factor = integer << zeros;

    /* Two truncations, each of less than 1, put the exact value in [product, product + 2). */
    uint128 product = factor * power->high + (factor * power->low >> 64);
    uint64_t high = (uint64_t)(product >> 64), low = (uint64_t)product;
    int spare_bits = 10 + (int)(high >> 63);
    uint64_t half = UINT64_C(1) << (spare_bits - 1);
    if (low + 1 <= 1 && ((high + (low != 0)) & (2 * half - 1)) == half) return false;

    int biased = power->exponent + 128 - zeros + spare_bits + 52 + 1023;
    if (biased < 1 || biased > 2045) return false;
    /* The significand's leading bit, and any carry from rounding, add to the exponent. */
    uint64_t bits = ((uint64_t)(biased - 1) << 52) + (((high >> (spare_bits - 1)) + 1) >> 1);
    memcpy(value, &bits, sizeof bits);
    return true;
}
#else
static inline bool nearest_double(uint64_t integer, int64_t exponent, double *value) {
    *value = (double)integer;
    return exponent == 0;
}
#endif

#endif
