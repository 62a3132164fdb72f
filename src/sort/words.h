/* A word packs a shortened key above an index, in the bits of a positive normal double.
 *
 * One vector min and one max then order keys and indices together, and as no two words are equal,
 * the sorted order is unique. Keys that shortening made equal are put right by sort/refine.c. */
#ifndef FGT1D_SORT_WORDS_H
#define FGT1D_SORT_WORDS_H

#include "base/numbers.h"

enum { WORD_BITS = 62 };
#define WORD_OFFSET (UINT64_C(1) << 52) /* keeps words clear of the subnormals */

typedef struct fgt1d_word_format {
    int64_t floor; /* magnitudes whose bits are below this count as zero */
    uint64_t lowest_ordinal;
    int dropped_bits, index_bits;
} fgt1d_word_format;

/* An integer that never falls as x rises, and is the same for both zeros. */
static inline uint64_t ordinal_of(double x, int64_t floor) {
    uint64_t bits = bits_of(x), sign = 0 - (bits >> 63);
    uint64_t magnitude = (uint64_t)max_count((int64_t)(bits & INT64_MAX) - floor, 0);
    return (magnitude ^ sign) - sign;
}

static inline fgt1d_word_format word_format(double lowest, double highest, int64_t floor,
                                            int index_bits) {
    uint64_t lowest_ordinal = ordinal_of(lowest, floor);
    int surplus = bit_length(ordinal_of(highest, floor) - lowest_ordinal) + index_bits - WORD_BITS;
    return (fgt1d_word_format){floor, lowest_ordinal, surplus > 0 ? surplus : 0, index_bits};
}

static inline double word_of(fgt1d_word_format format, double x, int64_t index) {
    uint64_t key = (ordinal_of(x, format.floor) - format.lowest_ordinal) >> format.dropped_bits;
    return from_bits(WORD_OFFSET + (key << format.index_bits) + (uint64_t)index);
}

static inline uint64_t word_key(double word, int index_bits) { return bits_of(word) >> index_bits; }

static inline int64_t word_index(double word, int index_bits) {
    return (int64_t)(bits_of(word) & ((UINT64_C(1) << index_bits) - 1));
}

#endif
