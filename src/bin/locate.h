/* Finds points' rows, and their offsets s in their cells. A loop locates a little ahead of where it
 * works, so that a row's address is known, and the row fetched, well before it is needed. */
#ifndef FGT1D_BIN_LOCATE_H
#define FGT1D_BIN_LOCATE_H

#include "bin/loops.h"
#include "simd/simd.h"

enum {
    STEP = BIN_STEP,
    AHEAD = 32,        /* points, which take about as long as a row does from the last cache */
    RING = 128,        /* room for the offsets in between */
    STREAM_AHEAD = 192 /* points; the hardware prefetcher stops at every small page */
};

INLINE void prefetch_stream(const double *at) { prefetch_ahead(at, STREAM_AHEAD); }

/* n numbers as at least so many: themselves, or a padded copy. */
static inline const double *pad_to(int length, const double *from, int64_t n, double padding,
                                   double *padded) {
    if (n >= length) return from;
    for (int i = 0; i < length; i++) padded[i] = i < n ? from[i] : padding;
    return padded;
}

typedef struct {
    vec scale, shift;     /* x scale + shift = (x - origin) / unit, exactly */
    vec width, per_width; /* in units */
    vec first_row;
    const fgt1d_cells *cells;
    fgt1d_page_table pages;
    uint32_t strays;
} locator;

typedef struct {
    _Alignas(64) double s[RING];
    double strides[RING];   /* s to the power of the vector width, if a row has several vectors */
    uint64_t numbers[RING]; /* of the cells, for pages */
    uint64_t entries[RING]; /* theirs in the page table, in bytes */
} offsets;

INLINE locator locator_of(const fgt1d_cells *cells) {
    double unit = from_bits(bits_of(cells->grid.width) >> 52 << 52), scale = 1 / unit;
    return (locator){.scale = vec_set(scale),
                     .shift = vec_set(-cells->window.origin * scale),
                     .width = vec_set(cells->grid.width * scale),
                     .per_width = vec_set(unit / cells->grid.width),
                     .first_row = vec_set(-cells->window.first * cells->grid.terms),
                     .cells = cells,
                     .pages = cells->pages,
                     .strays = stray_row(cells)};
}

INLINE vec locate_in_window(const locator *in, vec x, int terms, uint32_t *rows) {
    vec z = vec_fma(x, in->scale, in->shift);
    vec k = vec_sub(vec_fma(z, in->per_width, vec_set(ROUNDER)), vec_set(ROUNDER));
    vec_store_indices(rows, vec_fma(k, vec_set(terms), in->first_row), in->strays);
    return vec_fnma(k, in->width, z);
}

INLINE vec stride_of(vec s) {
    UNROLLED for (int power = 1; power < VEC_WIDTH; power *= 2) s = vec_mul(s, s);
    return s;
}

INLINE void keep_offset(offsets *found, int64_t i, vec s, bool strided) {
    vec_store(found->s + i, s);
    if (strided) vec_store(found->strides + i, stride_of(s));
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
        /* As cell_centre. */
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

INLINE void round_to_cells(const locator *in, const double *x, int64_t i, int terms,
                           offsets *found) {
    UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
        int64_t at = (i & (RING - 1)) + j;
        vec z = vec_mul(vec_load(x + i + j), in->scale), rounded = vec_add(z, vec_set(ROUNDER));
        vec_words numbers = words_of(rounded);
        vec_words entries = (numbers >> in->pages.shift & in->pages.mask) * sizeof(fgt1d_page);
        memcpy(found->numbers + at, &numbers, sizeof numbers);
        memcpy(found->entries + at, &entries, sizeof entries);
        keep_offset(found, at, vec_sub(z, vec_sub(rounded, vec_set(ROUNDER))), terms > VEC_WIDTH);
    }
}

/* A point that is not on its entry's page gets the strays' row, though it may have a cell. Without
 * a window, that is row 0. */
INLINE void look_up_pages(const locator *in, const offsets *found, int64_t at, int terms,
                          uint32_t *rows) {
    const double *pages[VEC_WIDTH];
    UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
        pages[lane] = (const void *)((const char *)in->pages.entries + found->entries[at + lane]);
    }
    vec first_cells, rest;
    vec_load_pairs(pages, &first_cells, &rest);
    vec_words i;
    memcpy(&i, found->numbers + at, sizeof i);
    i -= words_of(first_cells);
    vec_words on_page = (vec_words)(i < words_of(rest) >> 32);
    vec_store_low_halves(rows, (words_of(rest) + i * (unsigned)terms) & on_page);
}

INLINE void locate_step(const locator *in, fgt1d_lookup_kind kind, const double *x, int64_t i,
                        int terms, uint32_t *rows, offsets *found) {
    int64_t at = i & (RING - 1);
    UNROLLED for (int j = 0; kind == BY_PAGES && j < STEP; j += VEC_WIDTH)
        look_up_pages(in, found, at + j, terms, rows + i + j);
    UNROLLED for (int j = 0; kind == BY_WINDOW && j < STEP; j += VEC_WIDTH) {
        keep_offset(found, at + j, locate_in_window(in, vec_load(x + i + j), terms, rows + i + j),
                    terms > VEC_WIDTH);
    }
}

INLINE void locate_first(const locator *in, fgt1d_lookup_kind kind, const double *x, int64_t n,
                         int terms, uint32_t *rows, offsets *found) {
    for (int64_t i = 0; kind == BY_PAGES && i < min_count(2 * AHEAD, n); i += STEP)
        round_to_cells(in, x, i, terms, found);
    for (int64_t i = 0; kind != BY_HASHING && i < min_count(AHEAD, n); i += STEP)
        locate_step(in, kind, x, i, terms, rows, found);
}

INLINE void prefetch_rows(const double *table, const uint32_t *rows, int terms) {
    UNROLLED for (int j = 0; j < STEP; j++) {
        UNROLLED for (int p = 0; p < terms; p += 8) __builtin_prefetch(table + rows[j] + p);
    }
}

/* Before the step from i on, of n points. far is the table whose rows to prefetch, or NULL. */
INLINE void locate_ahead(const locator *in, fgt1d_lookup_kind kind, const double *x, int64_t i,
                         int64_t n, int terms, const double *far, uint32_t *rows, offsets *found) {
    prefetch_stream(x + i);
    int64_t located = kind == BY_HASHING ? min_count((i | (RING - 1)) + 1, n) : n;
    if (kind == BY_HASHING && i % RING == 0)
        locate_hashed(in->cells, x + i, (int)(located - i), rows + i, found);
    if (kind == BY_PAGES && i + 2 * AHEAD < n) round_to_cells(in, x, i + 2 * AHEAD, terms, found);
    if (__builtin_expect(i + AHEAD >= located, 0)) return;
    if (kind != BY_HASHING) locate_step(in, kind, x, i + AHEAD, terms, rows, found);
    if (__builtin_expect(!far, 1)) return;
    /* A step behind the latest, whose rows cannot yet be read back at once. */
    const uint32_t *coming = rows + i + AHEAD - STEP;
    __asm__("" : "+r"(coming));
    prefetch_rows(far, coming, terms);
}

#endif
