/* The power moments of a run of sorted rows, and proxies that have the same. */
#ifndef FGT1D_STATS_MOMENTS_H
#define FGT1D_STATS_MOMENTS_H

#include "stats/sample.h"

/* What the series of a walk needs, and the cells of a pair sum. */
enum { MOST_MOMENTS = 32, PROXIES = 12 };

/* A point of the run is at centre + s half, for an s in [-1, 1]. */
typedef struct fgt1d_interval {
    double centre, half;
} fgt1d_interval;

static inline fgt1d_interval interval_of(double first, double last) {
    double centre = 0.5 * first + 0.5 * last, below = centre - first, above = last - centre;
    return (fgt1d_interval){centre, below > above ? below : above};
}

/* moments[k] = sum (w / total) s^k for k below count. If the rows have responses, each term has
 * the factor y - level too. Their x must not be all equal. */
void fgt1d_power_moments(fgt1d_rows rows, double total, double level, int count, double *moments);

/* PROXIES points, and their fractions of the total, with the first PROXIES moments of the rows.
 * Doubles must be dense enough there for the points to lie apart. */
void fgt1d_make_proxies(fgt1d_rows rows, double total, double *positions, double *fractions);

#endif
