/* Rough times in nanoseconds on one core, fitted to profiles of AVX2. Only their ratios matter, and
 * results/auto.md shows how well they choose. Where a table lies comes from this machine's caches.
 */
#ifndef FGT1D_BIN_COSTS_H
#define FGT1D_BIN_COSTS_H

#include "runtime/caches.h"

#include <math.h>

static const double COST_OF_PAGE = 0.9, COST_OF_HASHING = 2; /* for each look-up */
static const double COST_OF_HASHED_CELL = 40;  /* to add it, sort it and cross the gap before it */
static const double COST_OF_SLAB_VISIT = 7;    /* a source or a target that goes through a slab */
static const double COST_OF_FIRST_SLAB = 2000; /* to set slabs up at all */
static const double COST_OF_MISSED_CELL = 20;  /* a visit to a cell that the sample did not find */

/* More for each visit, when a window first turns away this share of them. A few strays cost a cache
 * line each, in every array. */
static inline double cost_of_straying(double share) {
    return 2.5 * share + 1.2 * fmin(8 * share, 1);
}

/* For each point, with so many others within reach on one side. A tile's places are the largest of
 * many Poisson counts, and each costs about 1. */
static inline double cost_of_places(double near) { return near + 2.2 * sqrt(near); }

/* Past this, a last cache of any size is too far away, and has other cores to serve. */
static const double MOST_TABLE_BYTES = 8 << 20;

/* Adding one source to a table of so many cells, or evaluating one target from it. */
static inline double cost_of_visit(int terms, double cells) {
    fgt1d_caches caches = fgt1d_cache_sizes();
    double bytes = cells * terms * sizeof(double);
    return 0.6 + 0.08 * terms + (0.4 + 0.02 * terms) * fmax(1 - caches.first / bytes, 0) +
           0.7 * fmax(1 - caches.second / bytes, 0) + bytes / MOST_TABLE_BYTES;
}

/* Spreading one source over so many knots of all, or gathering one target. Sources that are in
 * order wait for each other's stores. */
static inline double cost_of_gridding(int knots, double all) {
    return 1.5 + knots * (0.14 + 0.08 * fmax(1 - fgt1d_cache_sizes().second / 2 / (8 * all), 0));
}
static const double COST_OF_KNOT = 0.2, COST_OF_GRIDDING_IN_ORDER = 5;

/* Looking up one of so many hashed cells, each on a cache line of its own. */
static inline double cost_of_hashing(double cells) {
    return COST_OF_HASHING * (1 + fmax(1 - fgt1d_cache_sizes().second / (128 * cells), 0));
}

/* Translating one cell, and zeroing and merging it for each part of the sources. */
static inline double cost_of_cell(int terms, double parts) {
    return 14 + terms * (1.1 + 0.3 * parts);
}

/* Making the matrices that translate all cells of a grid. */
static inline double cost_of_translation(int terms) { return 300 + 36 * terms * terms; }

/* The most cells of a table that all points visit at random. Beyond this, misses cost more than
 * slabs do. */
static inline double most_cells_in_cache(int terms) {
    fgt1d_caches caches = fgt1d_cache_sizes();
    double bytes = fmax(caches.second, fmin(0.6 * caches.last, MOST_TABLE_BYTES));
    return bytes / (terms * (double)sizeof(double));
}

#endif
