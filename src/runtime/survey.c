#include "runtime/survey.h"

#include "base/error.h"
#include "base/numbers.h"

#include <math.h>

enum { MAX_PARTS = 128 };

typedef struct {
    const fgt1d_isa *isa;
    const double *x;
    int64_t n, parts;
    fgt1d_survey found[MAX_PARTS];
} survey_job;

static void survey_part(void *context, fgt1d_range range) {
    survey_job *job = context;
    /* Parts overlap by one, so that every pair of neighbours is seen. */
    int64_t n = min_count(range.end + 1, job->n) - range.begin;
    survey_loops(job->isa)->survey(job->x + range.begin, n, &job->found[range.index]);
}

fgt1d_survey fgt1d_survey_array(const fgt1d_runtime *runtime, const double *x, int64_t n) {
    if (n == 0) return (fgt1d_survey){.finite = true};
    survey_job job;
    job.isa = runtime->isa;
    job.x = x;
    job.n = n;
    job.parts = min_count(min_count(runtime->team.size, MAX_PARTS), divide_up(n, 4096));
    fgt1d_for_parts(&runtime->team, n, job.parts, survey_part, &job);

    fgt1d_survey all = job.found[0];
    for (int64_t part = 1; part < job.parts; part++) {
        const fgt1d_survey *next = &job.found[part];
        all.finite &= next->finite;
        all.rises |= next->rises;
        all.falls |= next->falls;
        all.lowest = fmin(all.lowest, next->lowest);
        all.highest = fmax(all.highest, next->highest);
    }
    return all;
}

fgt1d_status fgt1d_survey_argument(const fgt1d_runtime *runtime, const char *name, const double *x,
                                   int64_t n, fgt1d_survey *survey) {
    *survey = fgt1d_survey_array(runtime, x, n);
    if (survey->finite) return FGT1D_OK;
    int64_t index = 0;
    while (index < n - 1 && isfinite(x[index])) index++;
    return fail_not_finite(name, index);
}
