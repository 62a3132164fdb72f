#include "bin/cell_store.h"

#include "base/memory.h"

#include <math.h>

double fgt1d_cell_key(fgt1d_grid grid, double x, double *s) {
    double z = x / grid.width, k = floor(z);
    /* So far out, every double is the start of a cell. */
    *s = isinf(z) ? -0.5 : z - k - 0.5;
    return isinf(z) ? x : k * grid.width + 0.0;
}

static int32_t *slot_for(const fgt1d_cell_store *store, double key) {
    int bits = bit_length((uint64_t)store->capacity);
    uint64_t slot = hash_slot(key, bits);
    while (store->slots[slot] && store->keys[store->slots[slot] - 1] != key)
        slot = (slot + 1) & ((UINT64_C(1) << bits) - 1);
    return &store->slots[slot];
}

static bool grow(fgt1d_cell_store *store) {
    size_t cell_bytes = 2 * (size_t)store->grid.terms * sizeof(double),
           cells = (size_t)store->cells;
    fgt1d_cell_store grown = {.grid = store->grid,
                              .cells = store->cells,
                              .capacity = max_count(2 * store->capacity, 16),
                              .most_cells = store->most_cells};
    if (grown.capacity > MAX_CELLS) return false;
    grown.keys = fgt1d_allocate(grown.capacity, sizeof *grown.keys);
    grown.sums = fgt1d_allocate(grown.capacity, cell_bytes);
    grown.slots = fgt1d_allocate(2 * grown.capacity, sizeof *grown.slots);
    if (!grown.keys || !grown.sums || !grown.slots) {
        fgt1d_store_destroy(&grown);
        return false;
    }
    if (cells > 0) {
        memcpy(grown.keys, store->keys, cells * sizeof *grown.keys);
        memcpy(grown.sums, store->sums, cells * cell_bytes);
    }
    memset(grown.slots, 0, 2 * (size_t)grown.capacity * sizeof *grown.slots);
    for (int32_t cell = 0; cell < grown.cells; cell++)
        *slot_for(&grown, grown.keys[cell]) = cell + 1;
    fgt1d_store_destroy(store);
    *store = grown;
    return true;
}

static double *sums_of(const fgt1d_cell_store *store, int64_t cell) {
    return store->sums + 2 * cell * store->grid.terms;
}

bool fgt1d_store_ensure(fgt1d_cell_store *store, double key) {
    if (store->capacity > 0 && *slot_for(store, key)) return true;
    store->full = store->most_cells > 0 && store->cells == store->most_cells;
    if (store->full || (store->cells == store->capacity && !grow(store))) return false;
    memset(sums_of(store, store->cells), 0, 2 * (size_t)store->grid.terms * sizeof(double));
    store->keys[store->cells++] = key;
    *slot_for(store, key) = (int32_t)store->cells;
    return true;
}

void fgt1d_store_add(fgt1d_cell_store *store, double key, const double *moments) {
    double *sums = sums_of(store, *slot_for(store, key) - 1), *lost = sums + store->grid.terms;
    for (int p = 0; p < store->grid.terms; p++) add_exactly(&sums[p], &lost[p], moments[p]);
}

void fgt1d_store_read(const fgt1d_cell_store *store, int64_t cell, double *moments) {
    const double *sums = sums_of(store, cell);
    for (int p = 0; p < store->grid.terms; p++) moments[p] = sums[p] + sums[store->grid.terms + p];
}

void fgt1d_store_rescale(fgt1d_cell_store *store, int exponent) {
    for (int64_t i = 0; exponent != 0 && i < 2 * store->cells * store->grid.terms; i++)
        store->sums[i] = ldexp(store->sums[i], exponent);
}

void fgt1d_store_destroy(fgt1d_cell_store *store) {
    fgt1d_free(store->keys);
    fgt1d_free(store->sums);
    fgt1d_free(store->slots);
}

int64_t fgt1d_store_bytes(const fgt1d_cell_store *store) {
    return store->capacity * (2 * store->grid.terms + 2) * (int64_t)sizeof(double);
}
