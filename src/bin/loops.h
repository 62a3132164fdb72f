/* The loops between points and their cells, which are compiled for each instruction set. */
#ifndef FGT1D_BIN_LOOPS_H
#define FGT1D_BIN_LOOPS_H

#include "bin/cells.h"

enum { BIN_BATCH = 1024 }; /* the most points that a loop takes at once */

/* A loop looks in one of these ways, and takes for strays all points that it does not find. */
typedef enum { BY_WINDOW, BY_PAGES, BY_HASHING } fgt1d_lookup_kind;

typedef struct fgt1d_lookup {
    const fgt1d_cells *cells;
    fgt1d_lookup_kind kind;
    bool prefetches_rows; /* for a table that is far from the core */
} fgt1d_lookup;

/* Moments by row. Each is recent + settled, and settling moves what it can of the first into the
 * second without error. */
typedef struct fgt1d_moment_table {
    double *recent, *settled;
    /* Before a class of rows must settle; NULL if no row can get that many. Rows share a counter,
     * so that all counters stay in the first cache. A class's is at byte row & class_mask. */
    char *additions_left;
    uint32_t class_mask, plain_additions;
    bool has_settled; /* until then, settled is not even zeroed */
    int64_t length;
} fgt1d_moment_table;

/* Each rows array has room for BIN_BATCH. A point that is not finite is a stray. */
typedef struct fgt1d_bin_loops {
    void (*locate)(fgt1d_lookup lookup, const double *x, int n, uint32_t *rows);
    void (*add)(fgt1d_lookup lookup, const double *x, const double *strengths, int n,
                fgt1d_moment_table *table, uint32_t *rows);
    void (*evaluate)(fgt1d_lookup lookup, const double *x, int n, const double *polynomials,
                     double *values, uint32_t *rows);
    /* Writes a bit for each of n rows, which is set for the strays, and returns how many are. */
    int (*mark_strays)(uint32_t *rows, int n, uint32_t strays, uint64_t *bits);
    /* total += part for a multiple of 8 doubles, with the rounding added to lost unless NULL. */
    void (*merge)(const double *part, int64_t n, double *total, double *lost);
} fgt1d_bin_loops;
DECLARE_LOOPS(bin_loops)

#endif
