/* Which cells of a grid are kept: some pages of consecutive cells. A point in none is a stray.
 * Tables number the kept cells from 1, in ascending order, and send strays to row 0. */
#ifndef FGT1D_BIN_LAYOUT_H
#define FGT1D_BIN_LAYOUT_H

#include "base/numbers.h"
#include "bin/grid.h"

enum { MAX_CELLS = 1 << 26 }; /* so that an offset into a table fits 31 bits */

typedef struct {
    double start;
    int64_t first_row; /* as an offset into a table; 0 in a free slot */
} fgt1d_page_slot;

typedef struct fgt1d_layout {
    fgt1d_grid grid;
    int64_t pages, page_cells;  /* of several pages, a power of two that divides every start */
    double *starts;             /* the number k of each page's first cell, ascending */
    fgt1d_page_slot *directory; /* a hash table of the starts, if there are several */
    int directory_bits;
} fgt1d_layout;

/* Copies the starts. Returns false, holding nothing, when out of memory. */
bool fgt1d_layout_create(fgt1d_layout *layout, fgt1d_grid grid, const double *starts, int64_t pages,
                         int64_t page_cells);

/* Takes a zeroed layout too. */
void fgt1d_layout_destroy(fgt1d_layout *layout);
int64_t fgt1d_layout_bytes(const fgt1d_layout *layout);

static inline int64_t layout_cells(const fgt1d_layout *layout) {
    return layout->pages * layout->page_cells;
}

/* In doubles, with row 0. */
static inline int64_t table_length(const fgt1d_layout *layout) {
    return (layout_cells(layout) + 1) * layout->grid.terms;
}

/* Where to start looking for a key, which is not -0, among 2^bits slots. */
static inline uint64_t hash_slot(double key, int bits) {
    uint64_t mixed = bits_of(key) ^ bits_of(key) >> 32;
    return mixed * UINT64_C(0x9e3779b97f4a7c15) >> (64 - bits);
}

/* The slot that holds a start, or the free one where it would be. */
static inline fgt1d_page_slot *find_page(const fgt1d_layout *layout, double start) {
    uint64_t slot = hash_slot(start, layout->directory_bits);
    while (bits_of(layout->directory[slot].start) != bits_of(start) &&
           layout->directory[slot].first_row)
        slot = (slot + 1) & ((UINT64_C(1) << layout->directory_bits) - 1);
    return &layout->directory[slot];
}

#endif
