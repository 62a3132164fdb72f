/* For tests that stand for a user's program. */
#ifndef FGT1D_TESTS_HOST_H
#define FGT1D_TESTS_HOST_H

#include <fgt1d/fgt1d.h>

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

enum { POINTS_PER_THREAD = 10000 }; /* enough for a call to take one more */

/* Unit strengths at one point, where the sum is their number. */
static inline bool sums_correctly(__typeof__(fgt1d_transform) *transform, int n, int threads,
                                  fgt1d_pinning pinning) {
    double *points = calloc(3 * (size_t)n, sizeof *points);
    if (!points) return false;
    double *strengths = points + n, *values = strengths + n;
    for (int i = 0; i < n; i++) strengths[i] = 1;
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.threads = threads;
    options.pinning = pinning;
    bool right = transform(n, points, strengths, n, points, 1, values, &options) == FGT1D_OK;
    for (int i = 0; i < n; i++) right = right && fabs(values[i] - n) <= 1e-10 * n;
    free(points);
    return right;
}

#endif
