#include "input/elements.h"

#include <math.h>
#include <string.h>

static double from_half(uint64_t bits) {
    int exponent = (int)(bits >> 10 & 0x1F);
    double fraction = (double)(bits & 0x3FF), magnitude;
    if (exponent == 0x1F)
        magnitude = fraction == 0 ? INFINITY : NAN;
    else
        magnitude = exponent == 0 ? ldexp(fraction, -24) : ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 ? -magnitude : magnitude;
}

/* Inlined for each constant size, which makes it one load and at most one swap. */
static inline uint64_t load_item(const char *bytes, size_t size, bool big_endian) {
    bool big_host = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    uint64_t bits = 0;
    memcpy((char *)&bits + (big_host ? 8 - size : 0), bytes, size);
    return big_endian == big_host ? bits : __builtin_bswap64(bits) >> (64 - 8 * size);
}

static inline double to_double(uint64_t bits, char kind, size_t size) {
    union {
        uint64_t bits;
        int64_t integer;
        double value;
    } wide = {bits};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    if (kind == 'f')
        return size == 8 ? wide.value : size == 4 ? (double)narrow.value : from_half(bits);
    if (kind != 'i') return (double)bits;
    uint64_t sign = UINT64_C(1) << (8 * size - 1);
    wide.bits = (bits ^ sign) - sign;
    return (double)wide.integer;
}

static inline void load_sized(array_shape shape, size_t size, const char *bytes, size_t step,
                              size_t count, double *values) {
    for (size_t i = 0; i < count; i++)
        values[i] =
            to_double(load_item(bytes + i * step, size, shape.big_endian), shape.kind, size);
}

void load_elements(array_shape shape, const char *bytes, size_t step, size_t count,
                   double *values) {
    if (shape.item_bytes == 8) load_sized(shape, 8, bytes, step, count, values);
    if (shape.item_bytes == 4) load_sized(shape, 4, bytes, step, count, values);
    if (shape.item_bytes == 2) load_sized(shape, 2, bytes, step, count, values);
    if (shape.item_bytes == 1) load_sized(shape, 1, bytes, step, count, values);
}

double as_element(array_shape shape, double value) {
    if (shape.kind != 'f' || shape.item_bytes == 8) return value;
    int exponent, bits = shape.item_bytes == 4 ? 24 : 11; /* of the significand */
    double fraction = frexp(value, &exponent);
    return ldexp(rint(ldexp(fraction, bits)), exponent - bits);
}
