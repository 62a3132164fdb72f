/* The targets that no sample is near. */
#include "base/memory.h"
#include "runtime/sums.h"
#include "stats/regression/fit.h"

/* Without a sort: the least and greatest x in each cell as wide as the reach, ascending. A target
 * between a cell's two is in reach of both, so the other samples change nothing. */
static fgt1d_points extremes_of_cells(const fgt1d_sample *sample, double reach, int64_t cells,
                                      double *extremes) {
    for (int64_t i = 0; i < 2 * cells; i++) extremes[i] = i % 2 ? -INFINITY : INFINITY;
    for (int64_t i = 0; i < sample->rows.n; i++) {
        double x = sample->rows.x[i],
               *cell = extremes + 2 * (int64_t)((x - sample->x.lowest) / reach);
        cell[0] = x < cell[0] ? x : cell[0];
        cell[1] = x > cell[1] ? x : cell[1];
    }
    int64_t n = 0;
    for (int64_t i = 0; i < 2 * cells; i++)
        if (isfinite(extremes[i])) extremes[n++] = extremes[i];
    return (fgt1d_points){n, extremes};
}

typedef struct {
    fgt1d_points ascending;
    const double *targets;
    double reach, period;
    unsigned char *in_gap;
    atomic_int_least64_t *count;
} gaps_job;

static fgt1d_status mark_gaps(const void *context, int64_t begin, int64_t end) {
    const gaps_job *job = context;
    const double *x = job->ascending.x;
    int64_t count = 0;
    for (int64_t i = begin; i < end; i++) {
        double target = job->targets[i];
        int64_t above = first_above(x, 0, job->ascending.n, target);
        bool in_gap = (above == 0 || target - x[above - 1] > job->reach) &&
                      (above == job->ascending.n || x[above] - target > job->reach);
        if (job->period > 0)
            in_gap &=
                job->period - fmax(target - x[0], x[job->ascending.n - 1] - target) > job->reach;
        if (job->in_gap) job->in_gap[i] = in_gap;
        count += in_gap;
    }
    atomic_fetch_add(job->count, count);
    return FGT1D_OK;
}

fgt1d_status fgt1d_find_gaps(const fgt1d_stats_call *call, const fgt1d_sample *sample,
                             fgt1d_points targets, double bandwidth, unsigned char *in_gap,
                             int64_t *count) {
    const fgt1d_runtime *runtime = &call->runtime;
    atomic_int_least64_t found = 0;
    gaps_job job = {.targets = targets.x,
                    .reach = FGT1D_GAP_BANDWIDTHS * bandwidth,
                    .period = call->options.period,
                    .count = &found};
    job.in_gap = in_gap;
    double cells = floor((sample->x.highest - sample->x.lowest) / job.reach) + 1, *extremes = NULL;
    fgt1d_sorted_rows sorted = {0};
    fgt1d_status status = FGT1D_OK;
    if (cells <= (double)sample->rows.n) {
        extremes = fgt1d_allocate(2 * (int64_t)cells, sizeof *extremes);
        if (!extremes) return fail_memory();
        job.ascending = extremes_of_cells(sample, job.reach, (int64_t)cells, extremes);
    } else {
        status = fgt1d_sort_rows(
            &sorted, runtime, (fgt1d_rows){sample->rows.n, sample->rows.x, NULL, NULL}, &sample->x);
        job.ascending = (fgt1d_points){sorted.rows.n, sorted.rows.x};
    }
    if (!status) status = fgt1d_try_ranges(runtime, targets.n, WORTHWHILE_RANGE, mark_gaps, &job);
    if (!status) *count = found;
    fgt1d_free(extremes);
    fgt1d_sorted_rows_destroy(&sorted);
    return status;
}
