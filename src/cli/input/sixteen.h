/* Sixteen bytes of text at a time. */
#ifndef FGT1D_INPUT_SIXTEEN_H
#define FGT1D_INPUT_SIXTEEN_H

#include <stdint.h>
#include <string.h>

#if defined(__SSE2__) && !defined(INPUT_WITHOUT_SSE2)
#define INPUT_WITH_SSE2
#include <emmintrin.h>
#endif

typedef unsigned char sixteen __attribute__((vector_size(16)));

static inline sixteen load_sixteen(const void *text) {
    sixteen bytes;
    memcpy(&bytes, text, sizeof bytes);
    return bytes;
}

/* The first byte is the lowest. */
static inline uint64_t half_of(sixteen bytes, int half) {
    uint64_t words[2];
    memcpy(words, &bytes, sizeof words);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(words[half]) : words[half];
}

/* Bit i is the top bit of byte i. */
static inline unsigned top_bits(sixteen bytes) {
#ifdef INPUT_WITH_SSE2
    return (unsigned)_mm_movemask_epi8((__m128i)bytes);
#else
    const uint64_t gather = UINT64_C(0x0102040810204080);
    bytes >>= 7;
    return (unsigned)(half_of(bytes, 0) * gather >> 56 | half_of(bytes, 1) * gather >> 56 << 8);
#endif
}

#endif
