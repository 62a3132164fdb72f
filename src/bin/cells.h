/* Which cells of a grid have a row in a table.
 *
 * First come the rows of a window of consecutive cells, which may be empty. The next row takes the
 * strays, the points of no cell. Then come hashed cells, which lie anywhere outside the window and
 * need a dyadic grid. A row is named by its offset into the table, in doubles. */
#ifndef FGT1D_BIN_CELLS_H
#define FGT1D_BIN_CELLS_H

#include "base/interval.h"
#include "base/numbers.h"
#include "bin/grid.h"
#include "runtime/runtime.h"

enum { MAX_CELLS = 1 << 26 }; /* so that an offset into a table fits 31 bits */

/* Cell i is centred on origin + (first + i) width. x - origin is exact within it. */
typedef struct fgt1d_window {
    double origin, first;
    int64_t cells;
} fgt1d_window;

typedef struct fgt1d_hash_slot {
    uint64_t centre_bits;
    uint32_t row; /* the strays' in a free slot */
} fgt1d_hash_slot;

/* See pages.h. Cell k is numbered by the bits of k + ROUNDER, which rise with it. */
typedef struct fgt1d_page {
    uint64_t first_cell;
    uint64_t cells_and_row; /* how many in the high half, and the first one's in the low */
} fgt1d_page;

/* A cell's entry is (number >> shift) & mask. */
typedef struct fgt1d_page_table {
    int shift;
    uint32_t mask;
    fgt1d_page *entries; /* NULL without pages */
} fgt1d_page_table;

/* Start from zeros, a grid and any window. */
typedef struct fgt1d_cells {
    fgt1d_grid grid;
    fgt1d_window window;
    double busy; /* above 0: about how many cells get nearly all the points */

    int64_t hashed, capacity;
    int64_t most_hashed; /* above 0: a limit, beyond which adding one gives FGT1D_ERROR_COUNT */
    bool compact;        /* spends less memory on quick look-ups */
    double *centres;     /* of the hashed cells, in the order of their rows */
    fgt1d_hash_slot *slots;
    int slot_bits;
    fgt1d_page_table pages;

    /* From fgt1d_cells_order, if any are hashed: the rows and centres of all cells, ascending. */
    int64_t ascending;
    uint32_t *ascending_rows;
    double *ascending_centres;
} fgt1d_cells;

/* The window that holds an interval and so many more cells on either side, but only whole cells
 * within the limits. It is empty if that takes more than MAX_CELLS or is beyond a double. */
fgt1d_window fgt1d_window_over(fgt1d_grid grid, fgt1d_interval interval, double margin,
                               fgt1d_interval limits);

/* How many cells of a width hold some ascending points, on average over all shifts of the cells. */
double fgt1d_count_occupied_cells(fgt1d_points ascending, double width);

/* The centre of the dyadic cell that holds a point. */
static inline double cell_centre(fgt1d_grid grid, double x) {
    double k = x * (1 / grid.width); /* exact, and the divisor leaves a loop */
    if (fabs(k) < 0x1p51) return ((k + ROUNDER) - ROUNDER) * grid.width + 0.0;
    /* From 2^52 widths on, every double is a centre. */
    return fabs(k) < 0x1p52 ? rint(k) * grid.width : x;
}

/* The row of the cell with a finite centre, or else the strays'. */
uint32_t fgt1d_find_row(const fgt1d_cells *cells, double centre);

/* Adds a hashed cell, unless that cell has a row. */
fgt1d_status fgt1d_cells_add(fgt1d_cells *cells, double centre);

/* Adds distinct cells that have no row, or on failure none. It is never cancelled. */
fgt1d_status fgt1d_cells_append(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                fgt1d_points centres);

/* After the last cell is added, and before translating. */
fgt1d_status fgt1d_cells_order(fgt1d_cells *cells, const fgt1d_runtime *runtime);

/* Leaves only the grid and the window. */
void fgt1d_cells_clear(fgt1d_cells *cells);
int64_t fgt1d_cells_bytes(const fgt1d_cells *cells);

static inline int64_t count_cells(const fgt1d_cells *cells) {
    return cells->window.cells + cells->hashed;
}

static inline uint32_t stray_row(const fgt1d_cells *cells) {
    return (uint32_t)(cells->window.cells * cells->grid.terms);
}

static inline int64_t hashed_row(const fgt1d_cells *cells, int64_t i) {
    return (cells->window.cells + 1 + i) * cells->grid.terms;
}

/* In doubles, rounded up to whole cache lines. */
static inline int64_t table_length(const fgt1d_cells *cells) {
    return round_up(hashed_row(cells, cells->hashed), 8);
}

/* Relative to the origin. */
static inline double window_centre(const fgt1d_cells *cells, double i) {
    return (cells->window.first + i) * cells->grid.width;
}

static inline bool window_holds(const fgt1d_cells *cells, fgt1d_interval interval) {
    const fgt1d_window *window = &cells->window;
    return window->cells > 0 && interval.lowest - window->origin > window_centre(cells, -0.5) &&
           interval.highest - window->origin < window_centre(cells, (double)window->cells - 0.5);
}

/* Where to start looking for a centre, which is not -0. Centres are often evenly spaced, and one
 * multiplication alone would heap up some such runs. This is mix_bits in 32 bits, which vectorise.
 */
INLINE uint32_t home_slot(uint64_t centre_bits, int bits) {
    uint32_t mixed = (uint32_t)(centre_bits >> 32) * 0x9e3779b1u + (uint32_t)centre_bits;
    mixed = (mixed ^ mixed >> 16) * 0xd6e8feb9u;
    return (mixed ^ mixed >> 13) * 0x9e3779b1u >> (32 - bits);
}

/* The slot that holds it, or the free one where it would be. */
INLINE uint32_t find_slot(const fgt1d_hash_slot *slots, int bits, uint32_t strays,
                          uint64_t centre_bits, uint32_t slot) {
    while (__builtin_expect(slots[slot].centre_bits != centre_bits, 0) && slots[slot].row != strays)
        slot = (slot + 1) & ((1u << bits) - 1);
    return slot;
}

#endif
