#include "bin/points.h"

#include "base/error.h"
#include "base/memory.h"
#include "bin/bundles.h"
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
    int most = (int)fmax(fmin(fitting, MOST_CHANNELS_A_PASS), 1);
    /* Sharing among fewer saves less than their larger tables cost. */
    return most < 4 ? 1 : (int)min_count(channels, 1 << (bit_length((uint64_t)most) - 1));
}

typedef struct {
    const fgt1d_runtime *runtime;
    fgt1d_lookup lookup;
    fgt1d_points points;
    fgt1d_selection selected;
    fgt1d_batch_step *step;
    uint64_t *stray_bits;
    _Atomic int64_t strays;
    int channels, bundled;
    double *polynomials;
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
    fgt1d_located points = {batch->n, rows, s, strides};
    if (job->channels > 1) {
        loops->locate(lookup, batch->x, batch->n, rows, s);
        loops->find_strides(s, batch->n, strides);
    }
    int64_t length = table_length(lookup.cells), distance = job->points.n;
    double *values = job->values + batch->begin;
    for (int c = 0; c < job->bundled; c += job->runtime->isa->width)
        bundle_loops(job->runtime->isa)
            ->evaluate(lookup.cells, points, batch->is_picked ? batch->offsets : NULL,
                       job->polynomials + c * length, values + c * distance, distance);
    for (int c = job->bundled; c < job->channels; c++) {
        double *found = batch->is_picked ? picked : values + c * distance;
        if (job->channels > 1)
            loops->evaluate_located(lookup, points, job->polynomials + c * length, found);
        else
            loops->evaluate(lookup, batch->x, batch->n, job->polynomials, found, rows);
        for (int i = 0; batch->is_picked && i < batch->n; i++)
            values[c * distance + batch->offsets[i]] = found[i];
    }
}

static void transpose_polynomials(void *context, fgt1d_range range) {
    const points_job *job = context;
    int64_t length = table_length(job->lookup.cells);
    for (int c = 0; c < job->bundled; c += job->runtime->isa->width)
        bundle_loops(job->runtime->isa)
            ->transpose(job->polynomials + c * length, length, range.begin, range.end);
}

void fgt1d_evaluate_polynomials(const fgt1d_runtime *runtime, fgt1d_lookup lookup,
                                double *polynomials, int channels, fgt1d_points targets,
                                fgt1d_selection selected, double *values) {
    points_job job = {runtime, lookup, targets, selected, .step = evaluate_batch};
    int64_t length = table_length(lookup.cells);
    int pass = fgt1d_channels_a_pass(lookup.cells, channels);
    for (int first = 0; selected.count > 0 && first < channels; first += pass) {
        job.channels = (int)min_count(pass, channels - first);
        job.bundled = count_bundled(runtime->isa, lookup.cells, job.channels);
        job.polynomials = polynomials + first * length;
        job.values = values + first * targets.n;
        if (job.bundled > 0)
            fgt1d_for_ranges(&runtime->team, length, BIN_CHUNK, transpose_polynomials, &job);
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
