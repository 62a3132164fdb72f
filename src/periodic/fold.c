#include "base/numbers.h"
#include "periodic/periodic.h"

enum { POINTS_PER_TASK = 1 << 14 };

typedef struct {
    fgt1d_points points;
    double period, *folded;
} fold_job;

static void fold_part(void *context, fgt1d_range range) {
    const fold_job *job = context;
    double period = job->period;
    if (period == 0) {
        memcpy(job->folded + range.begin, job->points.x + range.begin,
               (size_t)(range.end - range.begin) * sizeof(double));
        return;
    }
    /* The period may be so short that remainders are subnormal. */
    float_state_use_default();
    for (int64_t i = range.begin; i < range.end; i++) {
        /* Both ways are exact: the first by Sterbenz's lemma, the second by a fused product. */
        double x = job->points.x[i], turns = (double)(2 * x > period) - (double)(2 * x < -period);
        double rest =
            fabs(x) <= 1.5 * period ? x - turns * period : fma(-rint(x / period), period, x);
        job->folded[i] = fabs(2 * rest) <= period ? rest : remainder(x, period);
    }
}

void fgt1d_fold(const fgt1d_runtime *runtime, fgt1d_points points, double period, double *folded) {
    fgt1d_for_ranges(&runtime->team, points.n, POINTS_PER_TASK, fold_part,
                     &(fold_job){points, period, folded});
}
