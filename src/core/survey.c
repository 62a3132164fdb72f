#include "core/survey.h"

#include "core/error.h"
#include "core/numbers.h"

#include <math.h>

enum { MAX_PARTS = 128 };

typedef struct {
    const fgt1d_isa *isa;
    const double *x;
    int64_t n, parts;
    fgt1d_survey found[MAX_PARTS];
} survey_job;

static void survey_part(void *context, int64_t part, int worker) {
    (void)worker;
    survey_job *job = context;
    /* Parts overlap by one, so that every pair of neighbours is seen. */
    int64_t begin = part_start(job->n, part, job->parts);
    int64_t end = min_count(part_start(job->n, part + 1, job->parts) + 1, job->n);
    job->isa->survey(job->x + begin, end - begin, &job->found[part]);
}

fgt1d_survey fgt1d_survey_array(const fgt1d_runtime *runtime, const double *x, int64_t n) {
    if (n == 0) return (fgt1d_survey){.finite = true};
    survey_job job;
    job.isa = runtime->isa;
    job.x = x;
    job.n = n;
    job.parts = min_count(min_count(runtime->team.size, MAX_PARTS), divide_up(n, 4096));
    fgt1d_team_for(&runtime->team, job.parts, survey_part, &job);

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
