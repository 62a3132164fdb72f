/* Fills the table of powers of ten when the program starts. 10^k is 5^k * 2^k. */
#include "input/nearest_double.h"

#ifdef __SIZEOF_INT128__
enum { LIMBS = 16 }; /* 5^327 has 760 bits, and a quotient by it must keep 128 */

ten_power ten_powers[MOST_TEN_POWER - LEAST_TEN_POWER + 1];

/* limbs, lowest first, holds 5^k * 2^(64 unit), rounded down. */
static void store_power(int k, const uint64_t *limbs, int unit) {
    int top = LIMBS - 1;
    while (limbs[top] == 0) top--;
    int zeros = __builtin_clzll(limbs[top]);
    uint128 leading = ((uint128)limbs[top] << 64 | limbs[top - 1]) << zeros;
    leading |= (uint128)limbs[top - 2] << zeros >> 64;
    ten_powers[k - LEAST_TEN_POWER] = (ten_power){(uint64_t)(leading >> 64), (uint64_t)leading,
                                                  k + 64 * (top - 1 - unit) - zeros};
}

static void multiply_by_five(uint64_t *limbs) {
    uint128 carry = 0;
    for (int i = 0; i < LIMBS; i++, carry >>= 64) {
        carry += (uint128)limbs[i] * 5;
        limbs[i] = (uint64_t)carry;
    }
}

static void divide_by_five(uint64_t *limbs) {
    uint128 rest = 0;
    for (int i = LIMBS - 1; i >= 0; i--, rest %= 5) {
        rest = rest << 64 | limbs[i];
        limbs[i] = (uint64_t)(rest / 5);
    }
}

__attribute__((constructor)) static void fill_ten_powers(void) {
    uint64_t rising[LIMBS] = {[2] = 1}, falling[LIMBS] = {[LIMBS - 1] = 1};
    for (int k = 0; k <= MOST_TEN_POWER; k++, multiply_by_five(rising)) store_power(k, rising, 2);
    for (int k = -1; k >= LEAST_TEN_POWER; k--) {
        divide_by_five(falling);
        store_power(k, falling, LIMBS - 1);
    }
}
#endif
