/* A summary of any number of samples in bounded memory. A bin's width is at most 1/64 of its
 * distance from a centre, so the bulk and the farthest outlier are both resolved. */
#ifndef FGT1D_PLOT_HISTOGRAM_H
#define FGT1D_PLOT_HISTOGRAM_H

#include "interval.h"

#include <stdint.h>

typedef struct histogram histogram;

typedef struct {
    long double weight; /* a double could overflow */
    int64_t count;
    interval extent; /* of its samples */
} histogram_bin;

/* Is empty, and centred near the median of these samples. weights may be NULL. Returns NULL after
 * saying that memory ran out. Release it with free. */
histogram *create_histogram(size_t count, const double *x, const double *weights);

/* The weight must be above 0. */
void add_to_histogram(histogram *samples, double x, double weight);

/* Goes through the occupied bins in ascending order: start from NULL, and stop at it. */
const histogram_bin *next_bin(const histogram *samples, const histogram_bin *previous);

/* The bins that reach into the range, as one. If there is none its extent is NO_INTERVAL. */
histogram_bin sum_of_bins(const histogram *samples, interval range);

#endif
