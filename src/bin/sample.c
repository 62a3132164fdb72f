#include "bin/sample.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sampling.h"
#include "runtime/pack.h"
#include "sort/argsort.h"

#include <math.h>

enum {
    LOOKS_PER_TASK = 128,
    POINTS_A_LOOK = 16 /* that are binned in the time of its cache miss */
};

typedef struct {
    const fgt1d_point_sets *sets;
    int64_t looks;
    double *drawn;
} sample_job;

/* All addresses first, so that the loads miss the cache side by side. */
static void draw_range(void *context, fgt1d_range range) {
    const sample_job *job = context;
    const double *from[LOOKS_PER_TASK];
    int64_t n = job->sets->points[0].n, all = n + job->sets->points[1].n;
    for (int64_t i = range.begin; i < range.end; i++) {
        int64_t j = sampled_index(all, job->looks, i), set = j >= n;
        from[i - range.begin] = job->sets->points[set].x + (j - set * n);
    }
    for (int64_t i = range.begin; i < range.end; i++) job->drawn[i] = *from[i - range.begin];
}

/* Replaces selections by enough of their points to draw from, which the caller frees. */
static fgt1d_status thin_out(const fgt1d_runtime *runtime, fgt1d_point_sets *sets, int64_t looks,
                             double *owned[2]) {
    int64_t stride = max_count(count_selected_points(sets) / looks, 1);
    fgt1d_status status = FGT1D_OK;
    for (int i = 0; !status && i < 2; i++) {
        if (sets->selected[i].count == 0) sets->points[i].n = 0;
        if (sets->selected[i].count == 0 || !sets->selected[i].bits) continue;
        status = fgt1d_pack_selected(runtime, sets->points[i], sets->selected[i].bits, stride,
                                     &sets->points[i]);
        if (!status) owned[i] = (double *)sets->points[i].x;
    }
    return status;
}

static fgt1d_status draw_sample(const fgt1d_runtime *runtime, const fgt1d_point_sets *sets,
                                int64_t looks, fgt1d_points *sample) {
    looks = min_count(looks, sets->points[0].n + sets->points[1].n);
    double *room = fgt1d_allocate(looks, 2 * sizeof(double) + sizeof(uint32_t));
    *sample = (fgt1d_points){0, room};
    if (!room) return fail_memory();
    fgt1d_runtime sized = runtime_for(runtime, POINTS_A_LOOK * looks);
    double *drawn = room + looks;
    fgt1d_for_ranges(&sized.team, looks, LOOKS_PER_TASK, draw_range,
                     &(sample_job){sets, looks, drawn});
    for (int64_t i = 0; i < looks; i++) {
        drawn[sample->n] = drawn[i];
        sample->n += isfinite(drawn[i]) != 0;
    }
    if (sample->n == 0) return FGT1D_OK;
    sized = runtime_for(runtime, sample->n);
    fgt1d_survey survey = fgt1d_survey_array(&sized, drawn, sample->n);
    return fgt1d_argsort(&sized, (fgt1d_points){sample->n, drawn}, &survey, (void *)(drawn + looks),
                         room);
}

fgt1d_status fgt1d_draw_sample(const fgt1d_runtime *runtime, const fgt1d_point_sets *sets,
                               int64_t looks, fgt1d_points *sample) {
    fgt1d_point_sets thinned = *sets;
    double *owned[2] = {NULL, NULL};
    *sample = (fgt1d_points){0, NULL};
    fgt1d_status status = looks > 0 ? thin_out(runtime, &thinned, looks, owned) : FGT1D_OK;
    if (!status) status = draw_sample(runtime, &thinned, looks, sample);
    fgt1d_free(owned[0]);
    fgt1d_free(owned[1]);
    return status;
}
