/* Points grouped by slab, and the way between that order and the caller's.
 *
 * Each chunk of the caller's array is grouped by itself, in cache: it is staged. A slab's points
 * are then one short run in every chunk, and keep the caller's order among themselves. */
#ifndef FGT1D_SLAB_SPLIT_H
#define FGT1D_SLAB_SPLIT_H

#include "slab/buckets.h"

typedef struct fgt1d_split {
    int64_t n, staged; /* the caller's points, and the selected ones */
    int slabs;
    int64_t chunk_length, chunks;
    int64_t *chunk_starts; /* the first staged slot of each, and then their number */
    uint32_t *run_starts; /* by slab and then chunk, within the chunk's slots; and then its count */
    /* For each selected point in the caller's order, its slot within its chunk's and, unless all
     * are selected, where in the chunk it is. */
    uint16_t *slots, *offsets;
    double *x; /* staged */
} fgt1d_split;

/* It must be destroyed even on failure. */
fgt1d_status fgt1d_split_create(fgt1d_split *split, const fgt1d_runtime *runtime,
                                const fgt1d_buckets *buckets, fgt1d_points points,
                                fgt1d_selection selected);

/* Safe on a zeroed struct. */
void fgt1d_split_destroy(fgt1d_split *split);
int64_t fgt1d_split_bytes(const fgt1d_split *split);

/* Between data for each of the caller's points and data for each slot, for so many vectors. */
void fgt1d_stage(const fgt1d_split *split, const fgt1d_runtime *runtime, int64_t n_vectors,
                 const double *data, double *staged);
void fgt1d_unstage(const fgt1d_split *split, const fgt1d_runtime *runtime, int64_t n_vectors,
                   const double *staged, double *data);

/* The rest is for one slab, whose points are numbered in the order of their slots. */

int64_t fgt1d_slab_size(const fgt1d_split *split, int slab);
void fgt1d_collect(const fgt1d_split *split, int slab, const double *staged, double *collected);
void fgt1d_put_back(const fgt1d_split *split, int slab, const double *collected, double *staged);
void fgt1d_add_to_slab(const fgt1d_split *split, int slab, double term, double *staged);

/* Finds the slots of points in ascending order. Start from chunk 0, and the number of the first
 * point. */
typedef struct fgt1d_slot_finder {
    int64_t chunk, points_before;
} fgt1d_slot_finder;

void fgt1d_find_slots(const fgt1d_split *split, int slab, fgt1d_slot_finder *finder,
                      const int64_t *points, int n, int64_t *slots);

#endif
