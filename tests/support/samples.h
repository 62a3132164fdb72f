/* Seeded inputs, shared by the tests and the benchmarks. */
#ifndef FGT1D_TESTS_SAMPLES_H
#define FGT1D_TESTS_SAMPLES_H

#include <stdint.h>

typedef enum {
    UNIFORM,
    CHEBYSHEV,
    NORMAL,
    LOGNORMAL,
    CAUCHY,
    TIES,       /* a thousand distinct values */
    CLUSTERS,   /* tight, and far apart */
    TIMESTAMPS, /* near 1.7e18, where doubles are 256 apart */
    OUTLIER,    /* uniform, and one at 1e300 */
    GRID,       /* ascending, with equal gaps that round alike */
    DESCENDING,
    CONSTANT,
    ALL_SCALES,      /* both signs, from the subnormals to the largest double */
    SHAPES,          /* counts those above, which seeded tests draw from */
    BURSTS = SHAPES, /* seconds near 1.7e9: over a year, 1,000 unequal bursts of about a minute */
    ROUNDED,         /* normal, in steps of 0.01 */
    CLUMPS,          /* ascending, with gaps of mean 0.1 and every 30th of mean 1000 */
    FAR_SCALES,      /* uniform with a gap of 1 on average, and 85 at 1e6 3000^k */
    NAMED_SHAPES
} shape;

extern const char *const shape_names[NAMED_SHAPES];

/* In (0, 1). */
double random_unit(uint64_t *seed);
int64_t random_below(uint64_t *seed, int64_t bound);

/* These abort when out of memory. The caller frees. */
double *new_array(int64_t n);
double *new_points(shape kind, int64_t n, uint64_t seed);
double *new_strengths(int64_t n, double lowest, uint64_t seed); /* from lowest to 1 */

/* The length over which most points of a shape spread. */
double shape_extent(shape kind);

#endif
