/* Finds points' rows, and their offsets s in their cells. A loop locates a little ahead of where it
 * works, so that a row's address is known, and the row fetched, well before it is needed. */
#ifndef FGT1D_BIN_LOCATE_H
#define FGT1D_BIN_LOCATE_H

#include "bin/loops.h"
#include "simd/simd.h"

enum {
    STEP = 8,          /* points in a cache line, and in one turn of a loop */
    AHEAD = 32,        /* points, which take about as long as a row does from the last cache */
    RING = 128,        /* room for the offsets in between */
    STREAM_AHEAD = 512 /* points; the hardware prefetcher stops at every small page */
};

/* The caller's arrays are used once, and should not push the table out of the cache. */
INLINE void prefetch_stream(const double *at) {
    __builtin_prefetch(address_ahead(at, STREAM_AHEAD), 0, 0);
}

typedef struct {
    vec scale, shift;     /* x scale + shift = (x - origin) / unit, exactly */
    vec width, per_width; /* in units */
    vec unit, first_row;
    vec first_cell, per_cell; /* of the page table */
    const fgt1d_cells *cells;
    const double *pages;
    uint32_t buckets;
    uint32_t strays;
} locator;

typedef struct {
    _Alignas(64) double s[RING];
    double strides[RING]; /* s to the power of the vector width, if a row has several vectors */
    uint32_t buckets[RING];
} offsets;

INLINE locator locator_of(const fgt1d_cells *cells) {
    double unit = from_bits(bits_of(cells->grid.width) >> 52 << 52), scale = 1 / unit;
    return (locator){.scale = vec_set(scale),
                     .shift = vec_set(-cells->window.origin * scale),
                     .width = vec_set(cells->grid.width * scale),
                     .per_width = vec_set(unit / cells->grid.width),
                     .unit = vec_set(unit),
                     .first_row = vec_set(-cells->window.first * cells->grid.terms),
                     .cells = cells,
                     .first_cell = vec_set(cells->pages.first_cell),
                     .per_cell = vec_set(cells->pages.per_cell),
                     .pages = (const double *)cells->pages.entries,
                     .buckets = cells->pages.buckets,
                     .strays = stray_row(cells)};
}

INLINE vec locate_in_window(const locator *in, vec x, int terms, uint32_t *rows) {
    vec z = vec_fma(x, in->scale, in->shift);
    vec k = vec_sub(vec_fma(z, in->per_width, vec_set(ROUNDER)), vec_set(ROUNDER));
    vec_store_indices(rows, vec_fma(k, vec_set(terms), in->first_row), in->strays);
    return vec_fnma(k, in->width, z);
}

INLINE void keep_offset(offsets *found, int64_t i, vec s, bool strided) {
    vec_store(found->s + i, s);
    UNROLLED for (int power = 1; power < VEC_WIDTH; power *= 2) s = vec_mul(s, s);
    if (strided) vec_store(found->strides + i, s);
}

/* For whole steps, up to a ring of them. It takes three short loops, since a core overlaps the
 * turns of those far better than of one long one. */
__attribute__((noinline)) static void locate_hashed(const fgt1d_cells *cells, const double *x,
                                                    int n, uint32_t *restrict rows,
                                                    offsets *found) {
    uint64_t centres[RING];
    vec scale = vec_set(1 / cells->grid.width), unit = vec_set(cells->grid.width),
        far = vec_set(0x1p52);
    for (int i = 0; i < n; i += VEC_WIDTH) {
        /* As fgt1d_cell_centre. */
        vec point = vec_load(x + i), z = vec_mul(point, scale), k = vec_round(z), size = vec_abs(z);
        vec centre = vec_select_less(size, far, vec_fma(k, unit, vec_set(0)), point);
        memcpy(centres + i, &centre, sizeof centre);
        keep_offset(found, i, vec_where_less(size, far, vec_sub(z, k)), true);
    }
    const fgt1d_hash_slot *slots = cells->slots;
    int bits = cells->slot_bits;
    uint32_t strays = stray_row(cells), homes[RING];
    for (int i = 0; i < n; i++) homes[i] = home_slot(centres[i], bits);
    for (int i = 0; i < n; i += STEP) {
        UNROLLED for (int j = 0; j < STEP; j++) {
            /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): n is a whole number of steps. */
            rows[i + j] = slots[find_slot(slots, bits, strays, centres[i + j], homes[i + j])].row;
        }
    }
}

INLINE void find_buckets(const locator *in, const double *x, int64_t i, offsets *found) {
    UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
        vec k = vec_round(vec_mul(vec_load(x + i + j), in->scale));
        vec_store_indices(found->buckets + (i & (RING - 1)) + j,
                          vec_mul(vec_sub(k, in->first_cell), in->per_cell), in->buckets);
    }
}

/* A point that is not on its bucket's page gets the strays' row, though it may have a cell. Without
 * a window, that is row 0. */
INLINE vec locate_on_page(const locator *in, vec x, const uint32_t *buckets, int terms,
                          uint32_t *rows) {
    int32_t at[VEC_WIDTH];
    UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) at[lane] = 2 * (int32_t)buckets[lane];
    vec z = vec_mul(x, in->scale), k = vec_round(z), first_cell, row_and_count;
    vec_gather_pairs(in->pages, at, &first_cell, &row_and_count);
    vec first_row = vec_round(row_and_count), i = vec_sub(k, first_cell),
        row = vec_fma(i, vec_set(terms), first_row);
    row = vec_where_less(vec_fma(i, vec_set(PAGE_FRACTION), first_row), row_and_count, row);
    vec_store_indices(rows, vec_where_less(vec_set(-1), i, row), INT32_MAX);
    return vec_sub(z, k);
}

INLINE void locate_step(const locator *in, fgt1d_lookup_kind kind, const double *x, int64_t i,
                        int terms, uint32_t *rows, offsets *found) {
    UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
        int64_t at = (i & (RING - 1)) + j;
        vec points = vec_load(x + i + j);
        vec s = kind == BY_PAGES
                    ? locate_on_page(in, points, found->buckets + at, terms, rows + i + j)
                    : locate_in_window(in, points, terms, rows + i + j);
        keep_offset(found, at, s, terms > VEC_WIDTH);
    }
}

INLINE void locate_first(const locator *in, fgt1d_lookup_kind kind, const double *x, int64_t n,
                         int terms, uint32_t *rows, offsets *found) {
    for (int64_t i = 0; kind == BY_PAGES && i < min_count(2 * AHEAD, n); i += STEP)
        find_buckets(in, x, i, found);
    for (int64_t i = 0; kind != BY_HASHING && i < min_count(AHEAD, n); i += STEP)
        locate_step(in, kind, x, i, terms, rows, found);
}

/* Before the step from i on, of n points. far is the table whose rows to prefetch, or NULL. */
INLINE void locate_ahead(const locator *in, fgt1d_lookup_kind kind, const double *x, int64_t i,
                         int64_t n, int terms, const double *far, uint32_t *rows, offsets *found) {
    prefetch_stream(x + i);
    int64_t located = kind == BY_HASHING ? min_count((i | (RING - 1)) + 1, n) : n;
    if (kind == BY_HASHING && i % RING == 0)
        locate_hashed(in->cells, x + i, (int)(located - i), rows + i, found);
    if (kind == BY_PAGES && i + 2 * AHEAD < n) find_buckets(in, x, i + 2 * AHEAD, found);
    if (__builtin_expect(i + AHEAD >= located, 0)) return;
    if (kind != BY_HASHING) locate_step(in, kind, x, i + AHEAD, terms, rows, found);
    if (!far) return;
    /* A step behind the latest, whose rows cannot yet be read back at once. */
    const uint32_t *coming = rows + i + AHEAD - STEP;
    __asm__("" : "+r"(coming));
    UNROLLED for (int j = 0; j < STEP; j++) {
        UNROLLED for (int p = 0; p < terms; p += 8) __builtin_prefetch(far + coming[j] + p);
    }
}

#endif
