/* The method is R. Giulietti's Schubfach: scale the interval that rounds to the double by the power
 * of ten that makes it 1 to 10 wide. It then holds an integer, and at most one multiple of ten. */
#include "digits.h"

#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 uint128;

enum { LEAST_POWER = -292, MOST_POWER = 324, LIMBS = 16, MAX_DIGITS = 17 };

/* 10^k is just below leading * 2^(log2 - 127), or equal to it. */
static struct {
    uint128 leading;
    int log2;
} powers[MOST_POWER - LEAST_POWER + 1];

/* limbs hold 5^k * 2^scale, rounded down, with their lowest limb first. */
static void record_power(int k, const uint64_t *limbs, int scale) {
    int top = LIMBS - 1;
    while (limbs[top] == 0) top--;
    int shift = __builtin_clzll(limbs[top]), log2_of_fives = 64 * top + 63 - shift - scale;
    uint128 leading = ((uint128)limbs[top] << 64 | limbs[top - 1]) << shift;
    if (shift > 0) leading |= limbs[top - 2] >> (64 - shift);
    bool exact = k >= 0 && log2_of_fives < 128;
    powers[k - LEAST_POWER].leading = leading + !exact;
    powers[k - LEAST_POWER].log2 = log2_of_fives + k;
}

static void fill_powers(void) {
    uint64_t rising[LIMBS] = {[2] = 1}, falling[LIMBS] = {[LIMBS - 1] = 1};
    for (int k = 0; k <= MOST_POWER; k++) {
        record_power(k, rising, 128);
        if (-k >= LEAST_POWER) record_power(-k, falling, 64 * (LIMBS - 1));
        uint128 carry = 0, remainder = 0;
        for (int up = 0, down = LIMBS - 1; up < LIMBS; up++, down--) {
            carry = (carry >> 64) + (uint128)rising[up] * 5;
            rising[up] = (uint64_t)carry;
            remainder = (remainder % 5) << 64 | falling[down];
            falling[down] = (uint64_t)(remainder / 5);
        }
    }
}

/* The product's top 64 bits, made odd if it has a fraction. The lowest bits are left out, since
 * rounding the power up puts noise there. */
static uint64_t scale_to_odd(uint128 power, uint64_t factor) {
    uint128 product = (power >> 64) * factor + ((uint128)(uint64_t)power * factor >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/* Returns digits such that digits * 10^*exponent stands for the double, which is above 0. */
static uint64_t shortest_digits(uint64_t bits, int *exponent) {
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1), biased = bits >> 52;
    uint64_t significand = fraction | (uint64_t)(biased > 0) << 52, odd = significand & 1;
    int twos = (int)(biased ? biased : 1) - 1075;
    /* Below a power of two the next double is half as far, and the interval 3/4 as wide. */
    bool lopsided = fraction == 0 && biased > 1;
    /* The floor of the width's log10. The 400 keeps what is shifted positive. */
    *exponent =
        (int)((twos * INT64_C(1292913986) - (lopsided ? 536607788 : 0) + (INT64_C(400) << 32)) >>
              32) -
        400;

    /* All three are in quarters of 10^*exponent. The ends of an even double belong to it. */
    uint128 power = powers[-*exponent - LEAST_POWER].leading;
    int shift = twos + powers[-*exponent - LEAST_POWER].log2 + 1;
    uint64_t middle = scale_to_odd(power, 4 * significand << shift);
    uint64_t least = scale_to_odd(power, (4 * significand - 2 + lopsided) << shift) + odd;
    uint64_t most = scale_to_odd(power, (4 * significand + 2) << shift) - odd;

    uint64_t tens = most / 40, below = middle / 4;
    if (40 * tens >= least) return 10 * tens;
    bool nearer_above = middle % 4 + below % 2 > 2;
    return below + (4 * below < least || (nearer_above && 4 * below + 4 <= most));
}

static void spell_four(char *text, uint32_t number) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    memcpy(text, &pairs[2 * (size_t)(number / 100)], 2);
    memcpy(text + 2, &pairs[2 * (size_t)(number % 100)], 2);
}

static void spell_eight(char *text, uint32_t number) {
    spell_four(text, number / 10000);
    spell_four(text + 4, number % 10000);
}

static char *spell_exponent(char *text, int exponent) {
    char digits[4];
    spell_four(digits, (uint32_t)(exponent < 0 ? -exponent : exponent));
    size_t count = digits[1] == '0' ? 2 : 3;
    *text++ = 'e';
    *text++ = exponent < 0 ? '-' : '+';
    memcpy(text, digits + 4 - count, count);
    return text + count;
}

/* Copies have a fixed length, which is faster, and the end is then set back to the last digit. */
static char *spell_positive(char *text, uint64_t bits) {
    int exponent, count = MAX_DIGITS;
    uint64_t integer = shortest_digits(bits, &exponent), e8 = 100000000;
    for (; integer < e8 * e8; exponent--) integer *= 10;
    char digits[2 * MAX_DIGITS] = {(char)('0' + integer / e8 / e8)};
    spell_eight(digits + 1, (uint32_t)(integer / e8 % e8));
    spell_eight(digits + 9, (uint32_t)(integer % e8));
    while (digits[count - 1] == '0') count--;
    exponent += MAX_DIGITS - 1;

    if (exponent < 0 && exponent >= -4) {
        memset(text, '0', 5);
        text[1] = '.';
        memcpy(text + 1 - exponent, digits, MAX_DIGITS);
        return text + 1 - exponent + count;
    }
    bool plain = exponent >= 0 && exponent < MAX_DIGITS;
    int whole = plain ? exponent + 1 : 1;
    memcpy(text, digits, MAX_DIGITS);
    text[whole] = '.';
    memcpy(text + whole + 1, digits + whole, MAX_DIGITS - 1);
    text += count > whole ? count + 1 : whole;
    return plain ? text : spell_exponent(text, exponent);
}
#endif

char *spell_shortest(char *text, double value) {
#ifdef __SIZEOF_INT128__
    static pthread_once_t filled = PTHREAD_ONCE_INIT;
    if (isfinite(value)) {
        pthread_once(&filled, fill_powers);
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        *text = '-';
        text += bits >> 63;
        *text = '0';
        text = value == 0 ? text + 1 : spell_positive(text, bits & INT64_MAX);
        *text = '\0';
        return text;
    }
#endif
    return text + snprintf(text, DIGITS_SIZE, "%.17g", value);
}
