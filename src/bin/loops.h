/* The loops between points and their cells, which are compiled for each instruction set. */
#ifndef FGT1D_BIN_LOOPS_H
#define FGT1D_BIN_LOOPS_H

#include "bin/cells.h"

enum {
    BIN_STEP = 8,     /* points in a cache line, and in one turn of a loop */
    BIN_BATCH = 1024, /* the most points that a loop locates at once */
    MOST_CHANNELS_A_PASS = 16
};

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
    char *has_settled; /* by that byte over FEWEST_TERMS; until then, settled is not even zeroed */
    int64_t length;
} fgt1d_moment_table;

/* Points by their rows, and their offsets in their cells. */
typedef struct fgt1d_located {
    int n;
    const uint32_t *rows;
    const double *s, *strides; /* the second from find_strides */
} fgt1d_located;

/* Each rows array has room for BIN_BATCH. A point that is not finite is a stray. */
typedef struct fgt1d_bin_loops {
    /* s is NULL, or has as much room. */
    void (*locate)(fgt1d_lookup lookup, const double *x, int n, uint32_t *rows, double *s);
    /* The power of s from one vector of a row to the next. It writes whole steps. */
    void (*find_strides)(const double *s, int n, double *strides);
    void (*add)(fgt1d_lookup lookup, const double *x, const double *strengths, int n,
                fgt1d_moment_table *table, uint32_t *rows);
    void (*evaluate)(fgt1d_lookup lookup, const double *x, int n, const double *polynomials,
                     double *values, uint32_t *rows);
    /* The same arithmetic as in those two. With finds_runs, as in add, a step of points that lies
     * in one cell is summed before it is added. */
    void (*add_located)(fgt1d_lookup lookup, fgt1d_located points, const double *strengths,
                        bool finds_runs, fgt1d_moment_table *table);
    void (*evaluate_located)(fgt1d_lookup lookup, fgt1d_located points, const double *polynomials,
                             double *values);
    /* Writes a bit for each of n rows, which is set for the strays, and returns how many are. */
    int (*mark_strays)(uint32_t *rows, int n, uint32_t strays, uint64_t *bits);
    /* At least as many additions as any one row gets from n rows. */
    int (*bound_additions)(const uint32_t *rows, int n);
    /* total += part for a multiple of 8 doubles, with the rounding added to lost unless NULL. */
    void (*merge)(const double *part, int64_t n, double *total, double *lost);
} fgt1d_bin_loops;
DECLARE_LOOPS(bin_loops)

#endif
