/* A worker's view of one tile: a segment in each lane, so that a vector is one step of them all. */
#ifndef FGT1D_SWEEP_TILE_H
#define FGT1D_SWEEP_TILE_H

#include "simd/complex.h"
#include "sweep/segments.h"

enum { MAX_GROUP = 4, TILE_POINTS = MAX_STEPS * VEC_WIDTH };

typedef struct fgt1d_tile {
    _Alignas(64)
        complex_vec decays[(MAX_STEPS + 1) * MAX_GROUP]; /* by step, then by mode of a group */
    /* From the point before, in units of sqrt(delta), and at most the reach. One more, of zero,
     * leads from the last point to the segment's end. */
    vec gaps[MAX_STEPS + 1];
    vec strengths[MAX_STEPS], values[MAX_STEPS];

    /* Of each gap: what is left of it after the nearest table row, and that row's offset. */
    vec residuals[MAX_STEPS];
    int32_t rows[TILE_POINTS];

    /* Points in the line's order, where the caller's arrays cannot be read as they are. */
    double flat_points[1 + TILE_POINTS], flat_data[TILE_POINTS];

    int64_t index;
    segments segments;
    int steps;
    uint16_t target_slots[TILE_POINTS + VEC_WIDTH]; /* where each target is in flat_data */
} fgt1d_tile;

/* Fills in the gaps and strengths of a tile whose segments are known. */
void ISA_NAME(load_lanes)(const fgt1d_sweep *sweep, fgt1d_tile *tile);

/* The same without the targets, in as few steps as that takes. */
void ISA_NAME(load_sources)(const fgt1d_sweep *sweep, fgt1d_tile *tile);

/* Writes the targets' values, given by step and lane, to the line. */
void ISA_NAME(store_lanes)(const fgt1d_sweep *sweep, fgt1d_tile *tile, const double *values);

/* The hardware prefetcher stops at every small page. */
INLINE void prefetch_next_tile(const double *at) { prefetch_ahead(at, TILE_POINTS); }

INLINE complex_vec load_carry(const fgt1d_sweep *sweep, const fgt1d_tile *tile,
                              fgt1d_carry_kind kind, int mode) {
    const double *carry = carry_at(sweep, tile->index, kind, mode);
    return (complex_vec){vec_load(carry), vec_load(carry + VEC_WIDTH)};
}

INLINE void store_carry(const fgt1d_sweep *sweep, const fgt1d_tile *tile, fgt1d_carry_kind kind,
                        int mode, complex_vec z) {
    double *carry = carry_at(sweep, tile->index, kind, mode);
    vec_store(carry, z.re);
    vec_store(carry + VEC_WIDTH, z.im);
}

INLINE double *mass_at(const fgt1d_sweep *sweep, const fgt1d_tile *tile) {
    return sweep->masses + tile->index * VEC_WIDTH;
}

/* Kahan's summation. */
INLINE void add_compensated(vec *sum, vec *lost, vec term) {
    vec more = vec_add(term, *lost), next = vec_add(*sum, more);
    *lost = vec_sub(more, vec_sub(next, *sum));
    *sum = next;
}

/* Modes are worked on in groups, whose states fit in registers: three, or four to finish. */
INLINE int group_size(int modes_left) { return modes_left <= MAX_GROUP ? modes_left : 3; }

#endif
