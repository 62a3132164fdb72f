/* Measures of a sample's spread, which the bandwidth rules start from. */
#ifndef FGT1D_STATS_BANDWIDTH_SPREAD_H
#define FGT1D_STATS_BANDWIDTH_SPREAD_H

#include "stats/sample.h"

/* With the divisor n - 1, for n effective samples that are not all equal. */
double fgt1d_standard_deviation(const fgt1d_runtime *runtime, const fgt1d_sample *sample, double n);

/* Between R's default quartiles. With weights, a quartile is the mean over the fraction of the
 * weight that one effective sample has, which for whole counts is the same as repeating the rows.
 * It is 0 if they differ only by rounding. */
double fgt1d_sorted_quartile_range(fgt1d_rows sorted, double total, double n, double deviation);

/* The same from any sample. It sorts only if it must. */
fgt1d_status fgt1d_quartile_range(const fgt1d_runtime *runtime, const fgt1d_sample *sample,
                                  double n, double deviation, double *range);

#endif
