/* Sums of kernels that each have their own bandwidth, and of their images beyond a domain's ends.
 */
#ifndef FGT1D_STATS_DENSITY_WIDTH_SUMS_H
#define FGT1D_STATS_DENSITY_WIDTH_SUMS_H

#include "stats/sample.h"

/* A kernel that is not flat has at most 27 images beyond each end. */
enum { MOST_COPIES = 55 };

typedef struct fgt1d_width_sums {
    const fgt1d_stats_call *call;
    const fgt1d_sample *sample; /* its y holds the bandwidths */
    bool cumulative;            /* then the sums are the CDF plus a constant */
    double tolerance;           /* of each transform */
    fgt1d_points targets;       /* within the domain */
    double *sums;               /* unspecified after a failure */
    double error;               /* a bound on that of the sums; start from 0 */
} fgt1d_width_sums;

fgt1d_status fgt1d_sum_widths(fgt1d_width_sums *job);

#endif
