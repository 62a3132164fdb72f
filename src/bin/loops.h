/* The binning loops that are compiled for each instruction set. */
#ifndef FGT1D_BIN_LOOPS_H
#define FGT1D_BIN_LOOPS_H

#include "bin/layout.h"
#include "runtime/isa.h"

enum { BIN_BATCH = 256 }; /* points located together, and then added or evaluated */

typedef struct fgt1d_located {
    _Alignas(64) double s[BIN_BATCH];
    double
        strides[BIN_BATCH]; /* s to the power of the vector width, if a row has several vectors */
    double tagged_rows[BIN_BATCH]; /* ROW_TAG plus the row's offset into a table */
    const double *x;
    bool had_strays; /* only a hint, but to be set before the first batch */
} fgt1d_located;

/* Adding this leaves an integer in a double's low bits, with no conversion. */
#define ROW_TAG 0x1.8p52

static inline uint32_t row_of(const fgt1d_located *located, int64_t i) {
    return (uint32_t)bits_of(located->tagged_rows[i]);
}

/* Moments by row. Each is recent + settled, and settling moves what it can of the first into the
 * second without error. */
typedef struct fgt1d_moment_table {
    double *recent, *settled;
    uint16_t *additions_left; /* before a row must settle; NULL if the caller settles them all */
    uint16_t plain_additions;
} fgt1d_moment_table;

typedef struct fgt1d_bin_loops {
    /* These four take a whole batch. locate returns whether it holds a stray, as any point that is
     * not finite is; may_hold_strays is quicker, and errs only towards true. */
    bool (*locate)(const fgt1d_layout *layout, const double *x, fgt1d_located *located);
    bool (*may_hold_strays)(const fgt1d_layout *layout, const double *x);
    /* Returns about the square of the largest strength: infinity if one is huge or not finite. */
    double (*add)(const fgt1d_layout *layout, const fgt1d_located *located, const double *strengths,
                  const fgt1d_moment_table *table);
    void (*evaluate)(const fgt1d_layout *layout, const fgt1d_located *located,
                     const double *polynomials, double *values);

    /* settled[i] += recent[i], leaving the rounding error in recent[i]. */
    void (*settle)(double *recent, double *settled, int64_t n);
    /* to = from first second, for each of so many cells. */
    void (*convert)(int terms, const double (*first)[MAX_TERMS], const double (*second)[MAX_TERMS],
                    const double *from, int64_t cells, double *to);
} fgt1d_bin_loops;
DECLARE_LOOPS(bin_loops)

/* The batch that starts at an index, padded by repeating the last element, or with zeros. */
static inline const double *whole_batch(const double *array, int64_t at, int64_t end,
                                        bool with_zeros, double padded[BIN_BATCH]) {
    if (end - at >= BIN_BATCH) return array + at;
    for (int64_t i = 0; i < BIN_BATCH; i++)
        padded[i] = at + i < end ? array[at + i] : with_zeros ? 0 : array[end - 1];
    return padded;
}

#endif
