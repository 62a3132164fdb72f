#include "runtime/scaling.h"

#include "base/numbers.h"

enum { VALUES_PER_TASK = 1 << 15 };

fgt1d_factor fgt1d_derivative_factor(int order, double delta) {
    fgt1d_factor factor = factor_of(1);
    for (int n = 0; n < order; n++) factor = times(factor, factor_of(sqrt(delta)));
    return inverse(factor);
}

typedef struct {
    double *values, factor;
    int exponent; /* 0 unless the factor alone would be beyond the normal numbers */
} scale_job;

static void scale_part(void *context, fgt1d_range range) {
    scale_job job = *(const scale_job *)context;
    float_state_use_default();
    for (int64_t i = range.begin; i < range.end; i++) job.values[i] *= job.factor;
    rescale(job.values + range.begin, range.end - range.begin, job.exponent,
            job.values + range.begin);
}

void fgt1d_scale_values(const fgt1d_runtime *runtime, double *values, int64_t n,
                        fgt1d_factor factor, int scaling) {
    int exponent = factor.exponent + scaling;
    double whole = ldexp(factor.fraction, exponent);
    if (whole == 1) return;
    scale_job job = isnormal(whole) ? (scale_job){values, whole, 0}
                                    : (scale_job){values, factor.fraction, exponent};
    fgt1d_for_ranges(&runtime->team, n, VALUES_PER_TASK, scale_part, &job);
}
