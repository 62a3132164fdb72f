#include "base/numbers.h"
#include "runtime/survey.h"
#include "simd/simd.h"

#include <math.h>

enum { CHAINS = 2, STRIDE = CHAINS * VEC_WIDTH };

static void survey_range(const double *x, int64_t n, fgt1d_survey *survey) {
    vec lowest[CHAINS], highest[CHAINS], zero_products[CHAINS];
    UNROLLED for (int c = 0; c < CHAINS; c++) {
        lowest[c] = highest[c] = vec_set(x[0]);
        zero_products[c] = vec_set(0);
    }
    unsigned rises = 0, falls = 0;
    int64_t i = 0;
    for (; i + STRIDE < n; i += STRIDE) {
        prefetch_ahead(x + i, 512);
        if (STRIDE > 8) prefetch_ahead(x + i, 512 + 8);
        UNROLLED for (int c = 0; c < CHAINS; c++) {
            vec here = vec_load(x + i + c * VEC_WIDTH), next = vec_load(x + i + c * VEC_WIDTH + 1);
            lowest[c] = vec_min(lowest[c], here);
            highest[c] = vec_max(highest[c], here);

            zero_products[c] = vec_fma(here, vec_set(0), zero_products[c]);
            rises |= vec_less_bits(here, next);
            falls |= vec_less_bits(next, here);
        }
    }

    fgt1d_survey found = {
        .finite = vec_all_finite(vec_add(zero_products[0], zero_products[1])),
        .rises = rises,
        .falls = falls,
        .lowest = vec_smallest(vec_min(lowest[0], lowest[1])),
        .highest = vec_largest(vec_max(highest[0], highest[1])),
    };
    for (; i < n; i++) {
        found.finite &= isfinite(x[i]) != 0;
        found.lowest = x[i] < found.lowest ? x[i] : found.lowest;
        found.highest = x[i] > found.highest ? x[i] : found.highest;
        found.rises |= i + 1 < n && x[i] < x[i + 1];
        found.falls |= i + 1 < n && x[i] > x[i + 1];
    }
    *survey = found;
}

const fgt1d_survey_loops ISA_NAME(survey_loops) = {survey_range};
