#include "bin/sample.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sampling.h"
#include "sort/argsort.h"

#include <math.h>

enum { LOOKS_PER_TASK = 256 };

typedef struct {
    const fgt1d_point_sets *sets;
    int64_t looks;
    double *drawn;
} sample_job;

/* All addresses first, so that the loads miss the cache side by side. */
static void draw_range(void *context, fgt1d_range range) {
    const sample_job *job = context;
    static const double not_selected = NAN;
    const double *from[LOOKS_PER_TASK];
    int64_t n = job->sets->points[0].n, all = n + job->sets->points[1].n;
    for (int64_t i = range.begin; i < range.end; i++) {
        int64_t j = sampled_index(all, job->looks, i), set = j >= n;
        j -= set * n;
        bool selected =
            job->sets->selected[set].count > 0 && is_selected(job->sets->selected[set], j);
        from[i - range.begin] = selected ? job->sets->points[set].x + j : &not_selected;
    }
    for (int64_t i = range.begin; i < range.end; i++) job->drawn[i] = *from[i - range.begin];
}

fgt1d_status fgt1d_draw_sample(const fgt1d_runtime *runtime, const fgt1d_point_sets *sets,
                               int64_t looks, bool sorted, fgt1d_points *sample) {
    looks = min_count(looks, sets->points[0].n + sets->points[1].n);
    double *room =
        fgt1d_allocate(looks, sorted ? 2 * sizeof(double) + sizeof(uint32_t) : sizeof(double));
    *sample = (fgt1d_points){0, room};
    if (!room) return fail_memory();
    fgt1d_runtime sized = runtime_for(runtime, looks);
    double *drawn = room + (sorted ? looks : 0);
    fgt1d_for_ranges(&sized.team, looks, LOOKS_PER_TASK, draw_range,
                     &(sample_job){sets, looks, drawn});
    for (int64_t i = 0; i < looks; i++) {
        drawn[sample->n] = drawn[i];
        sample->n += isfinite(drawn[i]) != 0;
    }
    if (!sorted || sample->n == 0) return FGT1D_OK;
    fgt1d_survey survey = fgt1d_survey_array(&sized, drawn, sample->n);
    return fgt1d_argsort(&sized, (fgt1d_points){sample->n, drawn}, &survey, (void *)(drawn + looks),
                         room);
}
