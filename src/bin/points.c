#include "bin/points.h"

#include "base/error.h"
#include "base/memory.h"
#include "runtime/caches.h"

#include <stdatomic.h>

static double row_bytes(const fgt1d_cells *cells) {
    return cells->grid.terms * (double)sizeof(double);
}

static double busy_bytes(const fgt1d_cells *cells) {
    return (cells->busy > 0 ? cells->busy : (double)count_cells(cells) + 1) * row_bytes(cells);
}

fgt1d_lookup fgt1d_lookup_in(const fgt1d_cells *cells, bool hashed) {
    double cache = fgt1d_cache_sizes().second;
    bool is_far =
        (double)count_cells(cells) * row_bytes(cells) > cache && busy_bytes(cells) > cache / 4;
    return (fgt1d_lookup){cells,
                          !hashed                ? BY_WINDOW
                          : cells->pages.entries ? BY_PAGES
                                                 : BY_HASHING,
                          is_far};
}

int fgt1d_channels_a_pass(const fgt1d_cells *cells, int channels) {
    if (channels == 1) return 1;
    double fitting = fgt1d_cache_sizes().second / 2 / busy_bytes(cells);
    int64_t passes = divide_up(channels, (int64_t)fmax(fmin(fitting, MOST_CHANNELS_A_PASS), 1));
    return (int)divide_up(channels, passes);
}

typedef struct {
    const fgt1d_runtime *runtime;
    fgt1d_lookup lookup;
    fgt1d_points points;
    fgt1d_selection selected;
    fgt1d_batch_step *step;
    uint64_t *stray_bits;
    _Atomic int64_t strays;
    int channels;
    const double *polynomials;
    double *values;
} points_job;

static void visit_points(void *context, fgt1d_range range) {
    points_job *job = context;
    if (fgt1d_is_cancelled(&job->runtime->team)) return;
    fgt1d_point_batch batch;
    int strays = 0;
    for (int64_t at = range.begin; at < range.end; at = batch.end) {
        fgt1d_open_batch(&batch, job->points.x, job->selected, at, range.end);
        strays += fgt1d_visit_batch(bin_loops(job->runtime->isa), job->lookup, &batch, job->step,
                                    job, job->stray_bits);
    }
    if (strays > 0) job->strays += strays;
}

static void evaluate_batch(void *context, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                           uint32_t *rows) {
    const points_job *job = context;
    const fgt1d_bin_loops *loops = bin_loops(job->runtime->isa);
    _Alignas(CACHE_LINE) double s[BIN_BATCH], strides[BIN_BATCH], picked[BIN_BATCH];
    if (job->channels > 1) {
        loops->locate(lookup, batch->x, batch->n, rows, s);
        loops->find_strides(s, batch->n, strides);
    }
    for (int c = 0; c < job->channels; c++) {
        const double *polynomials = job->polynomials + c * table_length(lookup.cells);
        double *values = job->values + c * job->points.n + batch->begin,
               *found = batch->is_picked ? picked : values;
        if (job->channels > 1)
            loops->evaluate_located(lookup, (fgt1d_located){batch->n, rows, s, strides},
                                    polynomials, found);
        else
            loops->evaluate(lookup, batch->x, batch->n, polynomials, found, rows);
        for (int i = 0; batch->is_picked && i < batch->n; i++) values[batch->offsets[i]] = found[i];
    }
}

void fgt1d_evaluate_polynomials(const fgt1d_runtime *runtime, fgt1d_lookup lookup,
                                const double *polynomials, int channels, fgt1d_points targets,
                                fgt1d_selection selected, double *values) {
    points_job job = {runtime, lookup, targets, selected, .step = evaluate_batch};
    int pass = fgt1d_channels_a_pass(lookup.cells, channels);
    for (int first = 0; selected.count > 0 && first < channels; first += pass) {
        job.channels = (int)min_count(pass, channels - first);
        job.polynomials = polynomials + first * table_length(lookup.cells);
        job.values = values + first * targets.n;
        fgt1d_for_ranges(&runtime->team, targets.n, BIN_CHUNK, visit_points, &job);
    }
}

fgt1d_status fgt1d_allocate_strays(int64_t n, fgt1d_selection *strays) {
    *strays = (fgt1d_selection){0, fgt1d_allocate(divide_up(n, SELECTION_WORD), sizeof(uint64_t))};
    return strays->bits ? FGT1D_OK : fail_memory();
}

static void locate_batch(void *context, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                         uint32_t *rows) {
    const points_job *job = context;
    bin_loops(job->runtime->isa)->locate(lookup, batch->x, batch->n, rows, NULL);
}

void fgt1d_find_strays(const fgt1d_runtime *runtime, fgt1d_lookup lookup, fgt1d_points points,
                       fgt1d_selection *strays) {
    points_job job = {runtime,
                      lookup,
                      points,
                      select_all(points.n),
                      .step = locate_batch,
                      .stray_bits = strays->bits};
    fgt1d_for_ranges(&runtime->team, points.n, BIN_CHUNK, visit_points, &job);
    strays->count = job.strays;
}
