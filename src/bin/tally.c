#include "bin/tally.h"

#include "base/memory.h"

#include <math.h>

enum { MERGE_BLOCK = 4096 }; /* doubles */

int fgt1d_tally_parts(int threads, int64_t n_sources, double table_length) {
    return (int)fmax(1, fmin(threads, (double)n_sources / table_length));
}

/* Rounded, so that no two parts share a cache line. */
static int64_t table_stride(const fgt1d_tally *tally) {
    return round_up(table_length(tally->layout), 16);
}
static int64_t counter_stride(const fgt1d_tally *tally) {
    return round_up(layout_cells(tally->layout) + 1, 64);
}

/* A short table is cheaper to settle whole, now and then, than to keep a count for each row. */
static bool settles_whole(const fgt1d_tally *tally) {
    return tally->plain_additions >= BIN_BATCH &&
           table_length(tally->layout) <= tally->plain_additions / 2;
}

bool fgt1d_tally_create(fgt1d_tally *tally, const fgt1d_runtime *runtime,
                        const fgt1d_layout *layout, fgt1d_points sources, fgt1d_budget budget,
                        double delta) {
    int parts = fgt1d_tally_parts(runtime->team.size, sources.n, (double)table_length(layout));
    *tally = (fgt1d_tally){.runtime = runtime,
                           .layout = layout,
                           .sources = sources,
                           .parts = parts,
                           .plain_additions = fgt1d_plain_additions(layout->grid, budget, delta)};
    tally->tables = fgt1d_allocate(2 * table_stride(tally) * parts, sizeof *tally->tables);
    tally->counters = fgt1d_allocate(counter_stride(tally) * parts, sizeof *tally->counters);
    tally->squares = fgt1d_allocate(parts, sizeof *tally->squares);
    tally->strays = fgt1d_allocate(parts, sizeof *tally->strays);
    if (tally->tables && tally->counters && tally->squares && tally->strays) return true;
    fgt1d_tally_destroy(tally);
    return false;
}

void fgt1d_tally_destroy(fgt1d_tally *tally) {
    fgt1d_free(tally->tables);
    fgt1d_free(tally->counters);
    fgt1d_free(tally->squares);
    fgt1d_free(tally->strays);
    *tally = (fgt1d_tally){0};
}

static fgt1d_moment_table table_of(const fgt1d_tally *tally, int64_t part) {
    double *settled = tally->tables + 2 * part * table_stride(tally);
    return (fgt1d_moment_table){
        settled + table_stride(tally), settled,
        settles_whole(tally) ? NULL : tally->counters + part * counter_stride(tally),
        (uint16_t)tally->plain_additions};
}

typedef struct {
    const fgt1d_tally *tally;
    const double *strengths;
    bool lists_strays;
} tally_job;

static void add_part(void *context, fgt1d_range range) {
    int64_t part = range.index;
    const tally_job *job = context;
    const fgt1d_tally *tally = job->tally;
    const fgt1d_layout *layout = tally->layout;
    const fgt1d_bin_loops *loops = bin_loops(tally->runtime->isa);
    fgt1d_moment_table table = table_of(tally, part);
    memset(table.settled, 0, 2 * (size_t)table_stride(tally) * sizeof(double));
    for (int64_t row = 0, last = layout_cells(layout); table.additions_left && row <= last; row++)
        table.additions_left[row] = table.plain_additions;

    double square = 0;
    fgt1d_index_list strays = {0};
    fgt1d_located located;
    located.had_strays = false;
    double padded[BIN_BATCH];
    int64_t end = part_start(tally->sources.n, part + 1, tally->parts), unsettled = 0;
    for (int64_t at = part_start(tally->sources.n, part, tally->parts); at < end; at += BIN_BATCH) {
        if (loops->locate(layout, whole_batch(tally->sources.x, at, end, false, padded),
                          &located) &&
            job->lists_strays)
            fgt1d_list_strays(&strays, &located, at, min_count(BIN_BATCH, end - at));
        double in_batch = loops->add(layout, &located,
                                     whole_batch(job->strengths, at, end, true, padded), &table);
        square = in_batch > square ? in_batch : square;
        unsettled += BIN_BATCH;
        if (!table.additions_left && unsettled + BIN_BATCH > table.plain_additions) {
            loops->settle(table.recent, table.settled, table_length(layout));
            unsettled = 0;
        }
    }
    tally->squares[part] = square;
    tally->strays[part] = strays;
}

static void merge_block(void *context, fgt1d_range range) {
    int64_t block = range.index;
    const fgt1d_tally *tally = context;
    int64_t at = block * MERGE_BLOCK, n = min_count(MERGE_BLOCK, table_length(tally->layout) - at);
    double *total = table_of(tally, 0).settled + at, *lost = table_of(tally, 0).recent + at;
    for (int part = 1; part < tally->parts; part++) {
        fgt1d_moment_table table = table_of(tally, part);
        bin_loops(tally->runtime->isa)->settle(lost, total, n);
        for (int64_t i = 0; i < n; i++) lost[i] += table.settled[at + i] + table.recent[at + i];
    }
    for (int64_t i = 0; i < n; i++) total[i] += lost[i];
}

double fgt1d_tally_run(fgt1d_tally *tally, const double *strengths, fgt1d_index_list *strays) {
    const fgt1d_team *team = &tally->runtime->team;
    for_each(team, tally->parts, add_part, &(tally_job){tally, strengths, strays != NULL});
    for_each(team, divide_up(table_length(tally->layout), MERGE_BLOCK), merge_block, tally);
    if (strays) *strays = fgt1d_join_lists(tally->strays, tally->parts);
    double square = 0;
    for (int part = 0; part < tally->parts; part++) square = fmax(square, tally->squares[part]);
    return isfinite(square) ? sqrt(square) : 0;
}
