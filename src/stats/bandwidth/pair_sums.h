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

    int64_t n;
    double scale; /* of the proxies' positions, so that no derivative overflows */
    double *positions, *fractions, *sums;
} fgt1d_pairs;

/* Has the next sum make the proxies anew, for kernels down to this width. */
static inline void fgt1d_pairs_expect(fgt1d_pairs *pairs, double finest) {
    pairs->finest = finest;
    pairs->n = 0;
}

static inline fgt1d_status fail_extreme_samples(void) {
    return fail(FGT1D_ERROR_UNSUPPORTED, "samples",
                "must keep further from the limits of a double");
}

/* Makes the proxies, unless they already serve a kernel of this width. */
fgt1d_status fgt1d_prepare_proxies(fgt1d_pairs *pairs, double width);

/* The integral of the square of a derivative, of order 1 to 7, of the density estimate with this
 * width, which is the unit of length. */
fgt1d_status fgt1d_roughness(fgt1d_pairs *pairs, int order, double width, double *roughness);

/* sum_ij p_i p_j K^(r)((x_i - x_j) / width), for fractions p of the weight and K = exp(-d^2 / 2).
 */
fgt1d_status fgt1d_pair_sum(fgt1d_pairs *pairs, int derivative, double width, double *sum);

void fgt1d_pairs_destroy(fgt1d_pairs *pairs);

#endif
