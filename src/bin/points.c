#include "bin/points.h"

#include "runtime/caches.h"
#include "runtime/scaling.h"

#include <stdatomic.h>

enum {
    POINTS_PER_TASK = 32 * BIN_BATCH,
    DOUBLES_PER_MERGE = 4096,
    SHORTEST_PART = 16 * BIN_BATCH,
    FEWEST_CLASSES = 256,
    ADDITIONS_A_SETTLING = 64, /* of one row, where the tolerance allows */
    ENOUGH_PARTS = 256,        /* for any team that memory can feed */
    /* A part has this many sources for each double of its table, so that zeroing and merging that
     * take a few per cent of the time. */
    SOURCES_A_DOUBLE = 8
};

fgt1d_lookup fgt1d_lookup_in(const fgt1d_cells *cells, bool hashed) {
    double row_bytes = cells->grid.terms * (double)sizeof(double),
           cache = fgt1d_cache_sizes().second;
    bool is_far = (double)count_cells(cells) * row_bytes > cache &&
                  (cells->busy == 0 || cells->busy * row_bytes > cache / 4);
    return (fgt1d_lookup){cells,
                          !hashed                ? BY_WINDOW
                          : cells->pages.entries ? BY_PAGES
                                                 : BY_HASHING,
                          is_far};
}

/* The selected points of one batch, side by side. */
typedef struct {
    int n;
    int64_t end; /* where the next batch begins */
    const double *x;
    uint16_t offsets[BIN_BATCH]; /* from the batch's start, if the selection has bits */
    double packed[BIN_BATCH];
} batch;

static const double *pack(const batch *of, fgt1d_selection selected, const double *data,
                          double *packed) {
    if (!selected.bits) return data;
    for (int i = 0; i < of->n; i++) packed[i] = data[of->offsets[i]];
    return packed;
}

/* A thin selection is taken from far more points, so that its loads miss the cache side by side. */
static void open_batch(batch *next, const double *x, fgt1d_selection selected, int64_t begin,
                       int64_t end) {
    int64_t at = selected.bits ? begin : min_count(begin + BIN_BATCH, end);
    int n = (int)(at - begin);
    end = min_count(begin + UINT16_MAX + 1, end);
    for (; selected.bits && at < end && n <= BIN_BATCH - SELECTION_WORD; at += SELECTION_WORD)
        n += list_word(selected.bits[at / SELECTION_WORD], at - begin, next->offsets + n);
    next->n = n, next->end = at;
    next->x = pack(next, selected, x + begin, next->packed);
}

/* Packs the points of a batch that pages have missed, for hashing to find. Returns their number. */
static int pack_missed(const fgt1d_runtime *runtime, fgt1d_lookup *lookup, const batch *all,
                       uint32_t *rows, batch *missed) {
    uint64_t bits[BIN_BATCH / SELECTION_WORD];
    if (lookup->kind != BY_PAGES) return 0;
    lookup->kind = BY_HASHING;
    fgt1d_selection strays = {
        bin_loops(runtime->isa)->mark_strays(rows, all->n, stray_row(lookup->cells), bits), bits};
    if (strays.count <= 0) return 0;
    open_batch(missed, all->x, strays, 0, all->n);
    return (int)strays.count;
}

/* Adds the batch to a table or, without one, only finds its rows. */
static void add_batch(const fgt1d_runtime *runtime, fgt1d_lookup lookup, const batch *all,
                      const double *strengths, fgt1d_moment_table *table, uint32_t *rows) {
    const fgt1d_bin_loops *loops = bin_loops(runtime->isa);
    table ? loops->add(lookup, all->x, strengths, all->n, table, rows)
          : loops->locate(lookup, all->x, all->n, rows);
    batch missed;
    int n = pack_missed(runtime, &lookup, all, rows, &missed);
    if (n == 0) return;
    double packed[BIN_BATCH];
    uint32_t found[BIN_BATCH];
    for (int i = 0; table && i < n; i++) packed[i] = strengths[missed.offsets[i]];
    table ? loops->add(lookup, missed.x, packed, n, table, found)
          : loops->locate(lookup, missed.x, n, found);
    for (int i = 0; i < n; i++) rows[missed.offsets[i]] = found[i];
}

static void evaluate_batch(const fgt1d_runtime *runtime, fgt1d_lookup lookup, const batch *all,
                           const double *polynomials, double *values) {
    uint32_t rows[BIN_BATCH];
    bin_loops(runtime->isa)->evaluate(lookup, all->x, all->n, polynomials, values, rows);
    batch missed;
    int n = pack_missed(runtime, &lookup, all, rows, &missed);
    if (n > 0)
        bin_loops(runtime->isa)->evaluate(lookup, missed.x, n, polynomials, missed.packed, rows);
    for (int i = 0; i < n; i++) values[missed.offsets[i]] = missed.packed[i];
}

/* ---- Moments ---- */

int64_t fgt1d_summation_parts(int64_t n, int64_t table_length, int plain_additions) {
    int64_t length = max_count(SHORTEST_PART, min_count(n / ENOUGH_PARTS, plain_additions * 3 / 4));
    int64_t parts = n / max_count(length, SOURCES_A_DOUBLE * table_length);
    /* Two threads are worth a costlier merge, and a few parts should divide evenly among them. */
    if (parts < 2) return n >= 2 * SHORTEST_PART && n >= 4 * table_length ? 2 : 1;
    return parts < 32 ? INT64_C(1) << (bit_length((uint64_t)parts) - 1) : parts;
}

/* A class's rows settle together, so there are enough classes to make that rare. */
static int64_t counter_bytes(const fgt1d_summation *summation) {
    const fgt1d_cells *cells = summation->lookup.cells;
    int64_t rows = count_cells(cells) + 1;
    int64_t classes = min_count(
        max_count(FEWEST_CLASSES, rows * ADDITIONS_A_SETTLING / summation->plain_additions), rows);
    return max_count((int64_t)cells->grid.terms << bit_length((uint64_t)classes - 1), CACHE_LINE);
}

fgt1d_summation fgt1d_summation_of(const fgt1d_runtime *runtime, const fgt1d_binning_budget *budget,
                                   fgt1d_lookup lookup, fgt1d_points sources,
                                   fgt1d_selection selected, fgt1d_scratch *scratch) {
    int64_t length = table_length(lookup.cells);
    int additions = fgt1d_plain_additions(budget, lookup.cells->grid);
    int64_t parts = fgt1d_summation_parts(selected.count, length, additions);
    fgt1d_summation made = {
        .runtime = runtime, .lookup = lookup, .sources = sources, .selected = selected};
    made.part_length = round_up(divide_up(max_count(sources.n, 1), parts), BIN_BATCH);
    made.parts = max_count(divide_up(sources.n, made.part_length), 1);
    /* Two roundings are left for closing the tables, and an eighth for adding up the parts. */
    made.plain_additions = (int)max_count(additions - 2 - additions / 8, 1);
    made.counted = min_count(made.part_length, selected.count) > made.plain_additions;
    /* Longer waves wait less for their slowest thread, while their tables take little memory. */
    int threads = runtime->team.size;
    int64_t per_thread = threads == 1 ? 1 : max_count(selected.count / (64 * length * threads), 1);
    made.wave = min_count(threads * per_thread, made.parts);

    made.total = take_scratch(scratch, length, sizeof(double));
    made.compensated = made.parts > 1 + additions / 8;
    made.lost = take_scratch(scratch, made.compensated * length, sizeof(double));
    /* The first part is summed in the total itself. */
    made.tables = take_scratch(scratch, (made.parts > 1) * made.wave * length, sizeof(double));
    made.settled = take_scratch(scratch, made.counted * made.wave * length, sizeof(double));
    made.counters = take_scratch(scratch, made.counted * made.wave * counter_bytes(&made), 1);
    return made;
}

typedef struct {
    const fgt1d_summation *summation;
    const double *strengths;
    uint64_t *stray_bits;
    _Atomic int64_t strays;
    int64_t first_part, parts;
} wave_job;

static fgt1d_moment_table open_table(const fgt1d_summation *summation, int64_t part) {
    int64_t length = table_length(summation->lookup.cells), slot = part % summation->wave;
    fgt1d_moment_table table = {.recent =
                                    part ? summation->tables + slot * length : summation->total,
                                .plain_additions = (uint32_t)summation->plain_additions,
                                .length = length};
    memset(table.recent, 0, (size_t)length * sizeof *table.recent);
    if (!summation->counted) return table;
    table.settled = summation->settled + slot * length;
    int64_t bytes = counter_bytes(summation);
    table.additions_left = summation->counters + slot * bytes;
    table.class_mask = (uint32_t)bytes - 1;
    for (int64_t at = 0; at < bytes; at += summation->lookup.cells->grid.terms)
        memcpy(table.additions_left + at, &table.plain_additions, sizeof table.plain_additions);
    return table;
}

static void sum_part(void *context, fgt1d_range range) {
    wave_job *job = context;
    const fgt1d_summation *summation = job->summation;
    const fgt1d_bin_loops *loops = bin_loops(summation->runtime->isa);
    int64_t part = job->first_part + range.index, begin = part * summation->part_length;
    int64_t end = min_count(begin + summation->part_length, summation->sources.n), strays = 0;
    fgt1d_moment_table table = open_table(summation, part);
    batch next;
    double packed[BIN_BATCH];
    uint32_t rows[BIN_BATCH];
    for (int64_t at = begin; at < end && !fgt1d_is_cancelled(&summation->runtime->team);
         at = next.end) {
        open_batch(&next, summation->sources.x, summation->selected, at, end);
        add_batch(summation->runtime, summation->lookup, &next,
                  pack(&next, summation->selected, job->strengths + at, packed), &table, rows);
        if (job->stray_bits)
            strays += loops->mark_strays(rows, next.n, stray_row(summation->lookup.cells),
                                         job->stray_bits + at / SELECTION_WORD);
    }
    if (table.has_settled) loops->merge(table.settled, table.length, table.recent, NULL);
    job->strays += strays;
}

static void merge_wave(void *context, fgt1d_range range) {
    const wave_job *job = context;
    const fgt1d_summation *summation = job->summation;
    const fgt1d_bin_loops *loops = bin_loops(summation->runtime->isa);
    int64_t length = table_length(summation->lookup.cells), n = range.end - range.begin;
    double *total = summation->total + range.begin;
    double *lost = summation->compensated ? summation->lost + range.begin : NULL;
    if (lost && job->first_part == 0) memset(lost, 0, (size_t)n * sizeof *lost);
    for (int64_t slot = job->first_part == 0; slot < job->parts; slot++)
        loops->merge(summation->tables + slot * length + range.begin, n, total, lost);
    if (lost && job->first_part + job->parts == summation->parts)
        loops->merge(lost, n, total, NULL);
}

void fgt1d_sum_moments(const fgt1d_summation *summation, const double *strengths,
                       fgt1d_selection *strays) {
    const fgt1d_cells *cells = summation->lookup.cells;
    wave_job job = {
        .summation = summation, .strengths = strengths, .stray_bits = strays ? strays->bits : NULL};
    for (; job.first_part < summation->parts; job.first_part += job.parts) {
        job.parts = min_count(summation->wave, summation->parts - job.first_part);
        for_each_uneven(&summation->runtime->team, job.parts, sum_part, &job);
        fgt1d_runtime sized = runtime_for(summation->runtime, job.parts * table_length(cells) / 8);
        if (summation->parts > 1)
            fgt1d_for_ranges(&sized.team, table_length(cells), DOUBLES_PER_MERGE, merge_wave, &job);
    }
    memset(summation->total + stray_row(cells), 0, (size_t)cells->grid.terms * sizeof(double));
    if (strays) strays->count = job.strays;
}

double fgt1d_largest_moment(const fgt1d_runtime *runtime, const fgt1d_cells *cells,
                            const double *table) {
    fgt1d_runtime sized = runtime_for(runtime, table_length(cells) / 8);
    fgt1d_survey survey = fgt1d_survey_array(&sized, table, table_length(cells));
    return survey.finite ? largest_magnitude(survey) : INFINITY;
}

/* ---- Values ---- */

typedef struct {
    const fgt1d_runtime *runtime;
    fgt1d_lookup lookup;
    const double *x, *polynomials;
    fgt1d_selection selected;
    double *values;
    _Atomic int64_t strays;
} points_job;

static void evaluate_range(void *context, fgt1d_range range) {
    const points_job *job = context;
    if (fgt1d_is_cancelled(&job->runtime->team)) return;
    batch next;
    double found[BIN_BATCH];
    for (int64_t at = range.begin; at < range.end; at = next.end) {
        open_batch(&next, job->x, job->selected, at, range.end);
        evaluate_batch(job->runtime, job->lookup, &next, job->polynomials,
                       job->selected.bits ? found : job->values + at);
        for (int i = 0; job->selected.bits && i < next.n; i++)
            job->values[at + next.offsets[i]] = found[i];
    }
}

void fgt1d_evaluate_polynomials(const fgt1d_runtime *runtime, fgt1d_lookup lookup,
                                const double *polynomials, fgt1d_points targets,
                                fgt1d_selection selected, double *values) {
    if (selected.count == 0) return;
    fgt1d_for_ranges(&runtime->team, targets.n, POINTS_PER_TASK / 4, evaluate_range,
                     &(points_job){runtime, lookup, targets.x, polynomials, selected, values, 0});
}

/* ---- Strays ---- */

fgt1d_status fgt1d_allocate_strays(int64_t n, fgt1d_selection *strays) {
    *strays = (fgt1d_selection){0, fgt1d_allocate(divide_up(n, SELECTION_WORD), sizeof(uint64_t))};
    return strays->bits ? FGT1D_OK : fail_memory();
}

static void search_range(void *context, fgt1d_range range) {
    points_job *job = context;
    const fgt1d_bin_loops *loops = bin_loops(job->runtime->isa);
    if (fgt1d_is_cancelled(&job->runtime->team)) return;
    uint32_t rows[BIN_BATCH];
    int strays = 0;
    for (int64_t at = range.begin; at < range.end; at += BIN_BATCH) {
        batch next;
        open_batch(&next, job->x, select_all(range.end), at, range.end);
        add_batch(job->runtime, job->lookup, &next, NULL, NULL, rows);
        strays += loops->mark_strays(rows, next.n, stray_row(job->lookup.cells),
                                     job->selected.bits + at / SELECTION_WORD);
    }
    job->strays += strays;
}

void fgt1d_find_strays(const fgt1d_runtime *runtime, fgt1d_lookup lookup, fgt1d_points points,
                       fgt1d_selection *strays) {
    points_job job = {.runtime = runtime, .lookup = lookup, .x = points.x, .selected = *strays};
    fgt1d_for_ranges(&runtime->team, points.n, POINTS_PER_TASK, search_range, &job);
    strays->count = job.strays;
}

fgt1d_status fgt1d_add_cells_for(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                 fgt1d_points points, fgt1d_selection selected) {
    fgt1d_status status = FGT1D_OK;
    batch next;
    for (int64_t at = 0; selected.count > 0 && at < points.n; at = next.end) {
        status = fgt1d_check_cancelled(&runtime->team);
        if (status) break;
        open_batch(&next, points.x, selected, at, points.n);
        for (int i = 0; i < next.n; i++) {
            if (!isfinite(next.x[i])) return FGT1D_ERROR_NOT_FINITE;
            status =
                fgt1d_cells_add(cells, fgt1d_cell_centre(cells->grid, next.x[i]), &(uint32_t){0});
            if (status) return status;
        }
    }
    return status;
}
