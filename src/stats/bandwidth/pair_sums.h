/* Sums of a kernel over all pairs of a sorted sample, for many bandwidths.
 *
 * Each dense stretch is replaced by a few proxies with the same moments, which no kernel of at
 * least the finest width can tell from it. A pair sum is then one small transform. */
#ifndef FGT1D_STATS_BANDWIDTH_PAIR_SUMS_H
#define FGT1D_STATS_BANDWIDTH_PAIR_SUMS_H

#include "stats/sample.h"

typedef struct fgt1d_pairs {
    const fgt1d_stats_call *call;
    fgt1d_rows sorted;
    double total;
    double finest; /* the narrowest kernel expected; a narrower one makes the proxies anew */
    fgt1d_status status;

    int64_t n;
    double scale; /* of the proxies' positions, so that no derivative overflows */
    double *positions, *fractions, *sums;
} fgt1d_pairs;

/* sum_ij p_i p_j K^(r)((x_i - x_j) / width), for the fractions p of the weight and K = exp(-d^2 /
 * 2). After a failure, which is in the status, it is NaN. */
double fgt1d_pair_sum(fgt1d_pairs *pairs, int derivative, double width);

void fgt1d_pairs_destroy(fgt1d_pairs *pairs);

#endif
