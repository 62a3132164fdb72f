/* Some of an array's items, as a bit for each. */
#ifndef FGT1D_BASE_SELECTION_H
#define FGT1D_BASE_SELECTION_H

#include "base/numbers.h"

#include <stdbool.h>

enum { SELECTION_WORD = 64 };

/* Without bits, it is all of the items or, if the count is 0, none. */
typedef struct fgt1d_selection {
    int64_t count;
    uint64_t *bits;
} fgt1d_selection;

static inline fgt1d_selection select_all(int64_t n) { return (fgt1d_selection){n, NULL}; }

static inline bool is_selected(fgt1d_selection selection, int64_t i) {
    return !selection.bits || (selection.bits[i / SELECTION_WORD] >> (i % SELECTION_WORD) & 1);
}

/* The rest is for a selection with bits, and a range that begins with a word. */

static inline int64_t count_selected(fgt1d_selection selection, int64_t begin, int64_t end) {
    int64_t count = 0;
    for (int64_t at = begin; at < end; at += SELECTION_WORD)
        if (selection.bits[at / SELECTION_WORD])
            count += __builtin_popcountll(selection.bits[at / SELECTION_WORD]);
    return count;
}

/* Lists the offsets of a word's items, given its own, and returns their number. */
static inline int list_word(uint64_t word, int64_t offset, uint16_t *offsets) {
    int count = 0;
    for (; word; word &= word - 1) offsets[count++] = (uint16_t)(offset + __builtin_ctzll(word));
    return count;
}

/* Lists the offsets from begin, in a range of at most 2^16 items, and returns their number. */
static inline int list_selected(fgt1d_selection selection, int64_t begin, int64_t end,
                                uint16_t *offsets) {
    int count = 0;
    for (int64_t at = begin; at < end; at += SELECTION_WORD)
        count += list_word(selection.bits[at / SELECTION_WORD], at - begin, offsets + count);
    return count;
}

#endif
