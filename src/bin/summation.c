#include "bin/summation.h"

#include "bin/bundles.h"
#include "bin/owners.h"
#include "runtime/scaling.h"

#include <stdatomic.h>

enum {
    SHORTEST_PART = 2 * BIN_CHUNK,
    SHORTEST_MERGE = 4 * OWNED_BLOCK, /* doubles */
    LONGEST_MERGE = 1024,
    ENOUGH_PARTS = 256, /* for any team that memory can feed */
    /* A part has this many sources for each double of its table, so that zeroing and merging that
     * take a few per cent of the time. */
    SOURCES_A_DOUBLE = 8,
    /* A large call spends a few per cent more on parts for a server, since owners cost far more. */
    SERVER_PARTS = 32,
    FEWEST_TO_BOUND = 16 * BIN_BATCH, /* plain additions */
    FEWEST_FOR_SERVER = 1 << 22
};

int64_t fgt1d_summation_parts(int64_t n, int64_t table_length, int plain_additions) {
    int64_t length = max_count(SHORTEST_PART, min_count(n / ENOUGH_PARTS, plain_additions * 3 / 4));
    int64_t parts = n / max_count(length, SOURCES_A_DOUBLE * table_length);
    if (n >= FEWEST_FOR_SERVER && 2 * n >= 3 * SERVER_PARTS * table_length)
        parts = max_count(parts, SERVER_PARTS);
    /* Two threads are worth a costlier merge. */
    if (parts < 2) return n >= 2 * SHORTEST_PART && n >= 4 * table_length ? 2 : 1;
    /* The parts should divide evenly among the threads. */
    if (parts < SERVER_PARTS) return INT64_C(1) << (bit_length((uint64_t)parts) - 1);
    return parts < 2 * SERVER_PARTS
               ? parts
               : (parts + SERVER_PARTS) / (2 * SERVER_PARTS) * (2 * SERVER_PARTS);
}

fgt1d_summation fgt1d_summation_of(const fgt1d_runtime *runtime, const fgt1d_binning_budget *budget,
                                   fgt1d_lookup lookup, fgt1d_points sources,
                                   fgt1d_selection selected, int channels, fgt1d_scratch *scratch,
                                   fgt1d_scratch *for_owners) {
    int64_t length = table_length(lookup.cells);
    int additions = fgt1d_plain_additions(budget, lookup.cells->grid);
    /* The sources of a thin selection each miss the cache, and so count for several. */
    int64_t parts =
        fgt1d_summation_parts(min_count(sources.n, 8 * selected.count), length, additions);
    fgt1d_summation made = {runtime, lookup, sources, selected, .channels = channels};
    made.part_length = round_up(divide_up(max_count(sources.n, 1), parts), BIN_BATCH);
    made.parts = max_count(divide_up(sources.n, made.part_length), 1);
    /* Two roundings are left for closing the tables, and an eighth for adding up the parts. */
    made.plain_additions = (int)max_count(additions - 2 - additions / 8, 1);
    made.counted = min_count(made.part_length, selected.count) > made.plain_additions;
    made.counts_late = made.counted && parts >= SERVER_PARTS && additions >= FEWEST_TO_BOUND;
    fgt1d_take_owners(&made, for_owners);
    made.pass = made.owners > 1 ? 1 : fgt1d_channels_a_pass(lookup.cells, channels);
    /* Longer waves wait less for their slowest thread, while their tables take little memory. */
    int threads = runtime->team.size;
    int64_t per_thread = threads == 1 ? 1 : max_count(selected.count / (64 * length * threads), 1);
    made.wave = min_count(threads * per_thread, made.parts);

    made.total = take_scratch(scratch, channels * length, sizeof(double));
    made.compensated = made.parts > 1 + additions / 8;
    made.lost = take_scratch(scratch, made.compensated * made.pass * length, sizeof(double));
    fgt1d_take_part_tables(&made, scratch);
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

static double *total_of(const wave_job *job, int64_t channel) {
    return job->summation->total +
           (job->first_channel + channel) * table_length(job->summation->lookup.cells);
}

typedef struct {
    const wave_job *wave;
    int64_t slot;
    bool is_counting;
    int bundled; /* channels, until then */
    int bound;   /* on any row's additions, until then */
    fgt1d_moment_table tables[MOST_CHANNELS_A_PASS];
} part_job;

static void find_tables(part_job *part) {
    const wave_job *job = part->wave;
    for (int64_t c = 0; c < job->channels; c++) {
        fgt1d_moment_table *table = &part->tables[c];
        *table = fgt1d_part_table(job->summation, part->slot, c, 0);
        if (job->first_part + part->slot == 0) table->recent = total_of(job, c);
        if (!part->is_counting) table->additions_left = NULL;
        fgt1d_start_counting(*table, job->summation->lookup.cells->grid.terms,
                             (uint32_t)part->bound);
    }
}

static void unbundle(part_job *part) {
    const fgt1d_isa *isa = part->wave->summation->runtime->isa;
    for (int c = 0; c < part->bundled; c += isa->width)
        bundle_loops(isa)->transpose(part->tables[c].recent, part->tables[c].length, 0,
                                     part->tables[c].length);
    part->bundled = 0;
}

static void add_channels(part_job *part, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                         uint32_t *rows) {
    const wave_job *job = part->wave;
    const fgt1d_isa *isa = job->summation->runtime->isa;
    int64_t distance = job->summation->sources.n;
    _Alignas(CACHE_LINE) double s[BIN_BATCH], strides[BIN_BATCH], packed[BIN_BATCH];
    fgt1d_located points = {batch->n, rows, s, strides};
    bin_loops(isa)->locate(lookup, batch->x, batch->n, rows, s);
    bin_loops(isa)->find_strides(s, batch->n, strides);
    for (int c = 0; c < part->bundled; c += isa->width)
        bundle_loops(isa)->add(lookup.cells, points, batch->is_picked ? batch->offsets : NULL,
                               job->strengths + c * distance + batch->begin, distance,
                               part->tables[c].recent);
    for (int c = part->bundled; c < job->channels; c++)
        bin_loops(isa)->add_located(lookup, points,
                                    fgt1d_pack(batch, job->strengths + c * distance, packed), true,
                                    &part->tables[c]);
}

static void add_batch(void *context, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                      uint32_t *rows) {
    part_job *part = context;
    const wave_job *job = part->wave;
    const fgt1d_summation *summation = job->summation;
    const fgt1d_bin_loops *loops = bin_loops(summation->runtime->isa);
    _Alignas(CACHE_LINE) double packed[BIN_BATCH];
    if (job->channels > 1)
        add_channels(part, lookup, batch, rows);
    else
        loops->add(lookup, batch->x, fgt1d_pack(batch, job->strengths, packed), batch->n,
                   part->tables, rows);
    if (part->is_counting || !summation->counted) return;
    part->bound += loops->bound_additions(rows, batch->n);
    if (part->bound <= summation->plain_additions / 4 * 3) return;
    part->is_counting = true;
    unbundle(part);
    find_tables(part);
}

static void sum_part(void *context, fgt1d_range slot) {
    wave_job *job = context;
    const fgt1d_summation *summation = job->summation;
    int64_t strays = 0, begin = (job->first_part + slot.index) * summation->part_length,
            end = min_count(begin + summation->part_length, summation->sources.n);
    part_job part = {job, slot.index, .is_counting = summation->counted && !summation->counts_late};
    if (!part.is_counting)
        part.bundled =
            count_bundled(summation->runtime->isa, summation->lookup.cells, job->channels);
    find_tables(&part);
    for (int64_t c = 0; c < job->channels; c++) clear_table(part.tables[c]);
    fgt1d_point_batch batch;
    for (int64_t at = begin; at < end && !fgt1d_is_cancelled(&summation->runtime->team);
         at = batch.end) {
        fgt1d_open_batch(&batch, summation->sources.x, summation->selected, at, end);
        strays += fgt1d_visit_batch(bin_loops(summation->runtime->isa), summation->lookup, &batch,
                                    add_batch, &part, job->stray_bits);
    }
    unbundle(&part);
    for (int64_t c = 0; c < job->channels; c++)
        fgt1d_close_table(part.tables[c], summation->lookup.cells->grid.terms);
    job->strays += strays;
}

static void merge_range(void *context, fgt1d_range range) {
    const wave_job *job = context;
    const fgt1d_summation *summation = job->summation;
    const fgt1d_bin_loops *loops = bin_loops(summation->runtime->isa);
    int64_t length = table_length(summation->lookup.cells), n = range.end - range.begin;
    for (int64_t c = 0; c < job->channels; c++) {
        double *total = total_of(job, c) + range.begin, collected[LONGEST_MERGE];
        double *lost = summation->compensated ? summation->lost + c * length + range.begin : NULL;
        if (lost && job->first_part == 0) memset(lost, 0, (size_t)n * sizeof *lost);
        if (summation->owners > 1) (void)fgt1d_collect_owned(summation, 0, range, total);
        for (int64_t slot = job->first_part == 0; slot < job->parts; slot++)
            loops->merge(summation->owners > 1
                             ? fgt1d_collect_owned(summation, slot, range, collected)
                             : fgt1d_part_table(summation, slot, c, 0).recent + range.begin,
                         n, total, lost);
        if (lost && job->first_part + job->parts == summation->parts)
            loops->merge(lost, n, total, NULL);
    }
}

/* Each number of a table is merged by itself, so any ranges give the same bits. */
static void merge_wave(wave_job *job) {
    int64_t length = table_length(job->summation->lookup.cells);
    fgt1d_runtime sized =
        runtime_for(job->summation->runtime, job->parts * job->channels * length / 8);
    int64_t share = round_up(divide_up(length, sized.team.size), SHORTEST_MERGE);
    fgt1d_for_ranges(&sized.team, length, min_count(share, LONGEST_MERGE), merge_range, job);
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
                job.strays = fgt1d_sum_by_owners(summation, job.strengths, job.stray_bits);
            else
                for_each_uneven(&summation->runtime->team, job.parts, sum_part, &job);
            if (summation->parts > 1 || summation->owners > 1) merge_wave(&job);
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
