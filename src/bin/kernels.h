/* The binning loops that are compiled for each instruction set. */
#ifndef FGT1D_BIN_KERNELS_H
#define FGT1D_BIN_KERNELS_H

#include "bin/layout.h"

enum { BIN_BATCH = 256 }; /* points located together, and then added or evaluated */

typedef struct fgt1d_located {
    _Alignas(64) double s[BIN_BATCH];
    int32_t rows[BIN_BATCH];
} fgt1d_located;

/* Moments by row. Each is recent + settled, and settling moves what it can of the first into the
 * second without error. */
typedef struct fgt1d_moment_table {
    double *recent, *settled;
    uint16_t *additions_left; /* before a row must settle; NULL if the caller settles them all */
    uint16_t plain_additions;
} fgt1d_moment_table;

/* Of the strengths seen so far. poison is NaN once one is not finite, and 0 until then. */
typedef struct fgt1d_strength_range {
    double lowest, highest, poison;
} fgt1d_strength_range;

typedef struct fgt1d_bin_kernels {
    /* These three take a whole batch. locate returns whether it holds a stray, as any point that
     * is not finite is. */
    bool (*locate)(const fgt1d_layout *layout, const double *x, fgt1d_located *located);
    void (*add)(const fgt1d_layout *layout, const fgt1d_located *located, const double *strengths,
                const fgt1d_moment_table *table, fgt1d_strength_range *range);
    void (*evaluate)(const fgt1d_layout *layout, const fgt1d_located *located,
                     const double *polynomials, double *values);

    /* settled[i] += recent[i], leaving the rounding error in recent[i]. */
    void (*settle)(double *recent, double *settled, int64_t n);
    /* to = from first second, for each of so many cells. */
    void (*convert)(int terms, const double (*first)[MAX_TERMS], const double (*second)[MAX_TERMS],
                    const double *from, int64_t cells, double *to);
} fgt1d_bin_kernels;

/* The batch that starts at an index, padded by repeating the last element, or with zeros. */
static inline const double *whole_batch(const double *array, int64_t at, int64_t end,
                                        bool with_zeros, double padded[BIN_BATCH]) {
    if (end - at >= BIN_BATCH) return array + at;
    for (int64_t i = 0; i < BIN_BATCH; i++)
        padded[i] = at + i < end ? array[at + i] : with_zeros ? 0 : array[end - 1];
    return padded;
}

#endif
