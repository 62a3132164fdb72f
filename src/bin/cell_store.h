/* The moments of occupied cells, in a hash table that grows with them. */
#ifndef FGT1D_BIN_CELL_STORE_H
#define FGT1D_BIN_CELL_STORE_H

#include "bin/layout.h"

/* Start from zeros and a grid. A cell's key is the position where it starts, which is a double
 * even where its number k would overflow. */
typedef struct fgt1d_cell_store {
    fgt1d_grid grid;
    int64_t cells, capacity;
    double *keys;
    double *sums;       /* for each cell its moments, and then what their rounding lost */
    int32_t *slots;     /* 1 + a cell, or 0; twice the capacity of them */
    int64_t most_cells; /* above 0: a limit, beyond which it fails as if out of memory */
    bool full;          /* it has failed for that reason */
} fgt1d_cell_store;

/* The key of the cell that holds a finite x, and where in it x lies. */
double fgt1d_cell_key(fgt1d_grid grid, double x, double *s);

/* Makes a cell, with no moments, unless it exists. Returns false when out of memory. */
bool fgt1d_store_ensure(fgt1d_cell_store *store, double key);

/* Adds to the moments of a cell that exists. */
void fgt1d_store_add(fgt1d_cell_store *store, double key, const double *moments);

void fgt1d_store_read(const fgt1d_cell_store *store, int64_t cell, double *moments);

/* Multiplies all moments by 2^exponent. */
void fgt1d_store_rescale(fgt1d_cell_store *store, int exponent);

void fgt1d_store_destroy(fgt1d_cell_store *store);
int64_t fgt1d_store_bytes(const fgt1d_cell_store *store);

#endif
