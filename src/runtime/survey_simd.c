#include "base/numbers.h"
#include "runtime/survey.h"
#include "simd/simd.h"

#include <math.h>

enum { CHAINS = 4, STRIDE = CHAINS * VEC_WIDTH };

static void survey_range(const double *x, int64_t n, fgt1d_survey *survey) {
    vec lowest[CHAINS], highest[CHAINS], zero_products[CHAINS];
    UNROLLED for (int c = 0; c < CHAINS; c++) {
        lowest[c] = highest[c] = vec_set(x[0]);
        zero_products[c] = vec_set(0);
    }
    unsigned rises = 0, falls = 0;
    int64_t i = 0;
    for (; i + STRIDE < n; i += STRIDE) {
        UNROLLED for (int line = 0; line < STRIDE; line += 8) prefetch_ahead(x + i, 512 + line);
        UNROLLED for (int c = 0; c < CHAINS; c++) {
            vec here = vec_load(x + i + c * VEC_WIDTH);
            lowest[c] = vec_min(lowest[c], here);
            highest[c] = vec_max(highest[c], here);
            zero_products[c] = vec_fma(here, vec_set(0), zero_products[c]);
        }
        if (rises && falls) continue;
        UNROLLED for (int c = 0; c < CHAINS; c++) {
            vec here = vec_load(x + i + c * VEC_WIDTH), next = vec_load(x + i + c * VEC_WIDTH + 1);
            rises |= vec_less_bits(here, next);
            falls |= vec_less_bits(next, here);
        }
    }

    UNROLLED for (int c = 1; c < CHAINS; c++) {
        lowest[0] = vec_min(lowest[0], lowest[c]);
        highest[0] = vec_max(highest[0], highest[c]);
        zero_products[0] = vec_add(zero_products[0], zero_products[c]);
    }
    fgt1d_survey found = {
        .finite = vec_all_finite(zero_products[0]),
        .rises = rises,
        .falls = falls,
        .lowest = vec_smallest(lowest[0]),
        .highest = vec_largest(highest[0]),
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
