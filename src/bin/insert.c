#include "bin/insert.h"

#include "base/error.h"
#include "base/memory.h"
#include "bin/batch.h"
#include "runtime/pack.h"

#include <stdatomic.h>

enum {
    FEWEST_THREADS = 3, /* since a team visits each new cell several times */
    SHORT_BATCH = 128,
    FEWEST_SHARED = 4096,
    LONGEST_PROBE = 64, /* in a table that is then too full */
    ITEMS_PER_TASK = 4096
};

/* Few points as a rule are the first of their cells, and a vector loop passes over the others. */
static fgt1d_status add_batch(fgt1d_cells *cells, const fgt1d_isa *isa, const double *x, int n) {
    uint32_t rows[SHORT_BATCH] = {0};
    bool is_located = cells->slots && n > BIN_STEP;
    if (is_located)
        bin_loops(isa)->locate((fgt1d_lookup){cells, BY_HASHING, false}, x, n, rows, NULL);
    fgt1d_grid grid = cells->grid;
    double centres[SHORT_BATCH + 1] = {NAN};
    int found = 0;
    for (int i = 0; i < n; i++) {
        centres[found + 1] = x[i];
        found += !is_located | (rows[i] == stray_row(cells));
    }
    fgt1d_status status = FGT1D_OK;
    for (int i = 1; !status && i <= found; i++) {
        if (!isfinite(centres[i])) return FGT1D_ERROR_NOT_FINITE;
        centres[i] = cell_centre(grid, centres[i]);
        if (centres[i] != centres[i - 1]) status = fgt1d_cells_add(cells, centres[i]);
    }
    return status;
}

static fgt1d_status add_in_turn(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                fgt1d_points points, fgt1d_selection selected) {
    fgt1d_status status = FGT1D_OK;
    fgt1d_point_batch batch;
    for (int64_t at = 0; !status && at < points.n; at = batch.end) {
        status = fgt1d_check_cancelled(&runtime->team);
        fgt1d_open_batch(&batch, points.x, selected, at, points.n);
        for (int i = 0; !status && i < batch.n; i += SHORT_BATCH)
            status = add_batch(cells, runtime->isa, batch.x + i,
                               (int)min_count(SHORT_BATCH, batch.n - i));
    }
    return status;
}

/* A team finds the first point of each new cell, in a hash table of its own. */
typedef struct {
    const fgt1d_cells *cells;
    const fgt1d_team *team;
    fgt1d_points points;
    fgt1d_selection selected;
    int bits;
    _Atomic int64_t *firsts; /* the index of such a point, or -1 */
    _Atomic uint64_t *marks; /* a bit for each point */
    double *centres;
    atomic_bool is_full, is_not_finite;
} search_job;

static void clear_firsts(void *context, fgt1d_range range) {
    const search_job *job = context;
    for (int64_t i = range.begin; i < range.end; i++) atomic_init(&job->firsts[i], -1);
}

/* False if the table is too full. */
static bool claim(const search_job *job, int64_t index, double centre) {
    uint64_t slot = mix_bits(bits_of(centre));
    for (int probe = 0; probe < LONGEST_PROBE; probe++, slot++) {
        _Atomic int64_t *first = &job->firsts[slot & ((UINT64_C(1) << job->bits) - 1)];
        int64_t seen = *first;
        if (seen < 0 && atomic_compare_exchange_strong(first, &seen, index)) return true;
        if (cell_centre(job->cells->grid, job->points.x[seen]) != centre) continue;
        while (index < seen && !atomic_compare_exchange_weak(first, &seen, index)) continue;
        return true;
    }
    return false;
}

static void search_chunk(void *context, fgt1d_range range) {
    search_job *job = context;
    for (int64_t i = range.begin; i < range.end; i += SELECTION_WORD)
        atomic_init(&job->marks[i / SELECTION_WORD], 0);
    float_state_use_default(); /* as on one thread */
    fgt1d_point_batch batch;
    for (int64_t at = range.begin;
         at < range.end && !job->is_full && !fgt1d_is_cancelled(job->team); at = batch.end) {
        fgt1d_open_batch(&batch, job->points.x, job->selected, at, range.end);
        for (int i = 0; i < batch.n; i++) {
            double centre = cell_centre(job->cells->grid, batch.x[i]);
            if (!isfinite(batch.x[i]))
                job->is_not_finite = true;
            else if (fgt1d_find_row(job->cells, centre) == stray_row(job->cells) &&
                     !claim(job, at + (batch.is_picked ? batch.offsets[i] : i), centre))
                job->is_full = true;
        }
    }
}

static void mark_firsts(void *context, fgt1d_range range) {
    const search_job *job = context;
    for (int64_t i = range.begin; i < range.end; i++) {
        int64_t first = job->firsts[i];
        if (first >= 0) job->marks[first / SELECTION_WORD] |= UINT64_C(1) << first % SELECTION_WORD;
    }
}

static void move_to_centres(void *context, fgt1d_range range) {
    const search_job *job = context;
    float_state_use_default();
    for (int64_t i = range.begin; i < range.end; i++)
        job->centres[i] = cell_centre(job->cells->grid, job->centres[i]);
}

/* A table that turns out too small fills up early, so starting again costs little. */
static fgt1d_status find_firsts(search_job *job) {
    int enough = bit_length((uint64_t)job->selected.count) + 1;
    for (job->bits = (int)min_count(enough, 18);; job->bits += 3) {
        int64_t slots = INT64_C(1) << job->bits;
        job->firsts = fgt1d_allocate(slots, sizeof *job->firsts);
        if (!job->firsts) return fail_memory();
        job->is_full = false;
        fgt1d_for_ranges(job->team, slots, ITEMS_PER_TASK, clear_firsts, job);
        fgt1d_for_ranges(job->team, job->points.n, BIN_CHUNK, search_chunk, job);
        if (!job->is_full) fgt1d_for_ranges(job->team, slots, ITEMS_PER_TASK, mark_firsts, job);
        fgt1d_free(job->firsts);
        if (job->is_not_finite) return FGT1D_ERROR_NOT_FINITE;
        if (!job->is_full) return fgt1d_check_cancelled(job->team);
    }
}

fgt1d_status fgt1d_add_cells_for(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                 fgt1d_points points, fgt1d_selection selected) {
    if (selected.count == 0) return FGT1D_OK;
    if (runtime->team.size < FEWEST_THREADS ||
        selected.count + points.n / SELECTION_WORD < FEWEST_SHARED)
        return add_in_turn(cells, runtime, points, selected);
    search_job job = {cells, &runtime->team, points, selected,
                      .marks =
                          fgt1d_allocate(divide_up(points.n, SELECTION_WORD), sizeof *job.marks)};
    fgt1d_points fresh = {0, NULL};
    fgt1d_status status = job.marks ? find_firsts(&job) : fail_memory();
    if (!status) status = fgt1d_pack_selected(runtime, points, (uint64_t *)job.marks, 1, &fresh);
    job.centres = (double *)fresh.x;
    fgt1d_for_ranges(&runtime->team, fresh.n, ITEMS_PER_TASK, move_to_centres, &job);
    if (!status) status = fgt1d_cells_append(cells, runtime, fresh);
    fgt1d_free(job.centres);
    fgt1d_free(job.marks);
    return status;
}
