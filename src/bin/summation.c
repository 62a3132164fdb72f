#include "bin/summation.h"

#include "bin/owners.h"
#include "runtime/scaling.h"

#include <stdatomic.h>

enum {
    SHORTEST_PART = 2 * BIN_CHUNK,
    FEWEST_CLASSES = 256,
    ADDITIONS_A_SETTLING = 64, /* of one row, where the tolerance allows */
    ENOUGH_PARTS = 256,        /* for any team that memory can feed */
    /* A part has this many sources for each double of its table, so that zeroing and merging that
     * take a few per cent of the time. */
    SOURCES_A_DOUBLE = 8
};

int64_t fgt1d_summation_parts(int64_t n, int64_t table_length, int plain_additions) {
    int64_t length = max_count(SHORTEST_PART, min_count(n / ENOUGH_PARTS, plain_additions * 3 / 4));
    int64_t parts = n / max_count(length, SOURCES_A_DOUBLE * table_length);
    /* Two threads are worth a costlier merge, and a few parts should divide evenly among them. */
    if (parts < 2) return n >= 2 * SHORTEST_PART && n >= 4 * table_length ? 2 : 1;
    return parts < 32 ? INT64_C(1) << (bit_length((uint64_t)parts) - 1) : parts;
}

/* A class's rows settle together, so there are enough classes to make that rare. All rows of a
 * class have one owner. */
static int64_t counter_bytes(const fgt1d_summation *summation) {
    const fgt1d_cells *cells = summation->lookup.cells;
    int64_t rows = count_cells(cells) + 1,
            fewest = max_count(FEWEST_CLASSES, OWNED_PERIOD / cells->grid.terms);
    int64_t classes = min_count(
        max_count(fewest, rows * ADDITIONS_A_SETTLING / summation->plain_additions), rows);
    return max_count((int64_t)cells->grid.terms << bit_length((uint64_t)classes - 1),
                     FEWEST_TERMS * CACHE_LINE);
}

/* The counters, and then a flag for each. */
static int64_t class_bytes(const fgt1d_summation *summation) {
    return counter_bytes(summation) + counter_bytes(summation) / FEWEST_TERMS;
}

fgt1d_summation fgt1d_summation_of(const fgt1d_runtime *runtime, const fgt1d_binning_budget *budget,
                                   fgt1d_lookup lookup, fgt1d_points sources,
                                   fgt1d_selection selected, int channels, fgt1d_scratch *scratch) {
    int64_t length = table_length(lookup.cells);
    int additions = fgt1d_plain_additions(budget, lookup.cells->grid);
    int64_t parts = fgt1d_summation_parts(selected.count, length, additions);
    fgt1d_summation made = {runtime, lookup, sources, selected, .channels = channels};
    made.part_length = round_up(divide_up(max_count(sources.n, 1), parts), BIN_BATCH);
    made.parts = max_count(divide_up(sources.n, made.part_length), 1);
    /* Two roundings are left for closing the tables, and an eighth for adding up the parts. */
    made.plain_additions = (int)max_count(additions - 2 - additions / 8, 1);
    made.counted = min_count(made.part_length, selected.count) > made.plain_additions;
    fgt1d_take_owners(&made, scratch);
    made.pass = made.owners > 1 ? 1 : fgt1d_channels_a_pass(lookup.cells, channels);
    /* Longer waves wait less for their slowest thread, while their tables take little memory. */
    int threads = runtime->team.size;
    int64_t per_thread = threads == 1 ? 1 : max_count(selected.count / (64 * length * threads), 1);
    made.wave = min_count(threads * per_thread, made.parts);

    int64_t tables = made.wave * made.pass;
    made.total = take_scratch(scratch, channels * length, sizeof(double));
    made.compensated = made.parts > 1 + additions / 8;
    made.lost = take_scratch(scratch, made.compensated * made.pass * length, sizeof(double));
    /* The first part is summed in the total itself. */
    made.tables = take_scratch(scratch, (made.parts > 1) * tables * length, sizeof(double));
    made.settled = take_scratch(scratch, made.counted * tables * length, sizeof(double));
    made.counters = take_scratch(scratch, made.counted ? tables * class_bytes(&made) : 0, 1);
    return made;
}

/* One wave of one pass. */
typedef struct {
    const fgt1d_summation *summation;
    int64_t first_channel, channels;
    int64_t first_part, parts;
    const double *strengths; /* of the first channel */
    uint64_t *stray_bits;
    _Atomic int64_t strays;
} wave_job;

static fgt1d_moment_table table_of(const wave_job *job, int64_t slot, int64_t channel) {
    const fgt1d_summation *summation = job->summation;
    int64_t length = table_length(summation->lookup.cells),
            index = slot * summation->pass + channel;
    fgt1d_moment_table table = {.recent = job->first_part + slot
                                              ? summation->tables + index * length
                                              : summation->total +
                                                    (job->first_channel + channel) * length,
                                .plain_additions = (uint32_t)summation->plain_additions,
                                .length = length};
    if (!summation->counted) return table;
    table.settled = summation->settled + index * length;
    table.additions_left = summation->counters + index * class_bytes(summation);
    table.class_mask = (uint32_t)counter_bytes(summation) - 1;
    table.has_settled = table.additions_left + counter_bytes(summation);
    return table;
}

/* These two take the doubles from begin to end, in whole cache lines. */

static void open_table(fgt1d_moment_table table, int terms, int64_t begin, int64_t end) {
    memset(table.recent + begin, 0, (size_t)(end - begin) * sizeof *table.recent);
    if (!table.additions_left) return;
    for (int64_t row = round_up(begin, terms); row < end && row <= table.class_mask; row += terms) {
        memcpy(table.additions_left + row, &table.plain_additions, sizeof table.plain_additions);
        table.has_settled[row / FEWEST_TERMS] = false;
    }
}

static void close_table(fgt1d_moment_table table, int terms, int64_t begin, int64_t end) {
    for (int64_t row = round_up(begin, terms); table.additions_left && row < end; row += terms) {
        if (!table.has_settled[(row & table.class_mask) / FEWEST_TERMS]) continue;
        for (int p = 0; p < terms; p++) table.recent[row + p] += table.settled[row + p];
    }
}

typedef struct {
    const wave_job *wave;
    fgt1d_moment_table tables[MOST_CHANNELS_A_PASS];
} part_job;

static void add_batch(void *context, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                      uint32_t *rows) {
    part_job *part = context;
    const wave_job *job = part->wave;
    const fgt1d_bin_loops *loops = bin_loops(job->summation->runtime->isa);
    _Alignas(CACHE_LINE) double s[BIN_BATCH], packed[BIN_BATCH];
    if (job->channels == 1) {
        loops->add(lookup, batch->x, fgt1d_pack(batch, job->strengths, packed), batch->n,
                   part->tables, rows);
        return;
    }
    loops->locate(lookup, batch->x, batch->n, rows, s);
    for (int64_t c = 0; c < job->channels; c++)
        loops->add_located(
            lookup, (fgt1d_located){batch->n, rows, s},
            fgt1d_pack(batch, job->strengths + c * job->summation->sources.n, packed), true,
            &part->tables[c]);
}

static void sum_part(void *context, fgt1d_range slot) {
    wave_job *job = context;
    const fgt1d_summation *summation = job->summation;
    int terms = summation->lookup.cells->grid.terms;
    int64_t length = table_length(summation->lookup.cells), strays = 0,
            begin = (job->first_part + slot.index) * summation->part_length,
            end = min_count(begin + summation->part_length, summation->sources.n);
    part_job part;
    part.wave = job;
    for (int64_t c = 0; c < job->channels; c++) {
        part.tables[c] = table_of(job, slot.index, c);
        open_table(part.tables[c], terms, 0, length);
    }
    fgt1d_point_batch batch;
    for (int64_t at = begin; at < end && !fgt1d_is_cancelled(&summation->runtime->team);
         at = batch.end) {
        fgt1d_open_batch(&batch, summation->sources.x, summation->selected, at, end);
        strays += fgt1d_visit_batch(bin_loops(summation->runtime->isa), summation->lookup, &batch,
                                    add_batch, &part, job->stray_bits);
    }
    for (int64_t c = 0; c < job->channels; c++) close_table(part.tables[c], terms, 0, length);
    job->strays += strays;
}

/* Each number of a table is merged by itself, so any ranges give the same bits. */
static void for_table_ranges(wave_job *job, fgt1d_task *task) {
    enum { SHORTEST = 64, LONGEST = 4096 };
    int64_t length = table_length(job->summation->lookup.cells);
    fgt1d_runtime sized =
        runtime_for(job->summation->runtime, job->parts * job->channels * length / 8);
    fgt1d_for_ranges(&sized.team, length,
                     min_count(round_up(divide_up(length, sized.team.size), SHORTEST), LONGEST),
                     task, job);
}

static void open_wave(void *context, fgt1d_range range) {
    const wave_job *job = context;
    for (int64_t slot = 0; slot < job->parts; slot++)
        open_table(table_of(job, slot, 0), job->summation->lookup.cells->grid.terms, range.begin,
                   range.end);
}

static void close_wave(void *context, fgt1d_range range) {
    const wave_job *job = context;
    for (int64_t slot = 0; slot < job->parts; slot++)
        close_table(table_of(job, slot, 0), job->summation->lookup.cells->grid.terms, range.begin,
                    range.end);
}

static void share_parts(wave_job *job) {
    fgt1d_moment_table tables[MOST_SHARED_PARTS];
    for (int64_t slot = 0; slot < job->parts; slot++) tables[slot] = table_of(job, slot, 0);
    for_table_ranges(job, open_wave);
    job->strays = fgt1d_sum_by_owners(job->summation, job->strengths, tables, job->stray_bits);
    if (job->summation->counted) for_table_ranges(job, close_wave);
}

static void merge_wave(void *context, fgt1d_range range) {
    const wave_job *job = context;
    const fgt1d_summation *summation = job->summation;
    const fgt1d_bin_loops *loops = bin_loops(summation->runtime->isa);
    int64_t length = table_length(summation->lookup.cells), n = range.end - range.begin;
    for (int64_t c = 0; c < job->channels; c++) {
        double *total = summation->total + (job->first_channel + c) * length + range.begin;
        double *lost = summation->compensated ? summation->lost + c * length + range.begin : NULL;
        if (lost && job->first_part == 0) memset(lost, 0, (size_t)n * sizeof *lost);
        for (int64_t slot = job->first_part == 0; slot < job->parts; slot++)
            loops->merge(summation->tables + (slot * summation->pass + c) * length + range.begin, n,
                         total, lost);
        if (lost && job->first_part + job->parts == summation->parts)
            loops->merge(lost, n, total, NULL);
    }
}

void fgt1d_sum_moments(const fgt1d_summation *summation, const double *strengths,
                       fgt1d_selection *strays) {
    const fgt1d_cells *cells = summation->lookup.cells;
    for (int first = 0; first < summation->channels; first += summation->pass) {
        wave_job job = {summation, first, min_count(summation->pass, summation->channels - first),
                        .strengths = strengths ? strengths + first * summation->sources.n : NULL,
                        .stray_bits = strays ? strays->bits : NULL};
        for (; job.first_part < summation->parts; job.first_part += job.parts) {
            job.parts = min_count(summation->wave, summation->parts - job.first_part);
            if (summation->owners > 1)
                share_parts(&job);
            else
                for_each_uneven(&summation->runtime->team, job.parts, sum_part, &job);
            if (summation->parts > 1) for_table_ranges(&job, merge_wave);
        }
        if (strays) strays->count = job.strays;
    }
    for (int c = 0; c < summation->channels; c++)
        memset(summation->total + c * table_length(cells) + stray_row(cells), 0,
               (size_t)cells->grid.terms * sizeof(double));
}

double fgt1d_largest_moment(const fgt1d_runtime *runtime, const fgt1d_cells *cells,
                            const double *table) {
    fgt1d_runtime sized = runtime_for(runtime, table_length(cells) / 8);
    fgt1d_survey survey = fgt1d_survey_array(&sized, table, table_length(cells));
    return survey.finite ? largest_magnitude(survey) : INFINITY;
}
