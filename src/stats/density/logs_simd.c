#include "base/numbers.h"
#include "simd/simd.h"
#include "stats/density/logs.h"

#include <math.h>

/* With sum = 2^e m for an m between sqrt(1/2) and sqrt(2), log m = 2 atanh((m - 1) / (m + 1)), and
 * the series' next term is at most 2 0.172^15 / 15 = 4e-13. It has no branch, so the compiler makes
 * vectors of it. */
static int64_t take_logs(double *sums, int64_t n, double least, double shift) {
    const uint64_t root_half = bits_of(M_SQRT1_2), one = bits_of(1);
    uint64_t refused = 0;
    for (int64_t i = 0; i < n; i++) {
        uint64_t bits = bits_of(sums[i]), biased = (bits + (one - root_half)) >> 52,
                 mask = sums[i] > least ? 0 : UINT64_MAX;
        double e = from_bits(bits_of(0x1p52) | biased) - (0x1p52 + 1023),
               m = from_bits(bits - (biased << 52) + one), z = (m - 1) / (m + 1), s = z * z,
               square = s * s,
               even = 2 + square * (2.0 / 5 + square * (2.0 / 9 + square * (2.0 / 13))),
               odd = 2.0 / 3 + square * (2.0 / 7 + square * (2.0 / 11));
        sums[i] = from_bits(bits_of((e * M_LN2 + shift) + z * (even + s * odd)) | mask);
        refused -= mask;
    }
    return (int64_t)refused;
}

const struct fgt1d_log_loops ISA_NAME(log_loops) = {take_logs};
