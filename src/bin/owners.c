#include "bin/owners.h"

#include <stdatomic.h>

enum {
    FEWEST_OWNERS = 4,   /* since dealing the sources out costs more than adding them */
    CHUNKS_A_THREAD = 4, /* in a round, after which an owner may have to fetch its table again */
    IN_RUN = 1,          /* marks a row, which is even, of a step that lies in one cell */
    /* Between two owners' places, which would otherwise all fall into the same cache sets. */
    GAP = 8,
    PLACES = BIN_CHUNK + MOST_OWNERS * GAP + 168 /* and the same between the arrays */
};

/* Located sources by owner, and then in the order in which one thread would add them. Their rows
 * are those of the owner's table. */
typedef struct fgt1d_dealt_chunk {
    _Alignas(CACHE_LINE) double s[PLACES], strengths[PLACES];
    uint32_t rows[PLACES];
    uint16_t starts[MOST_OWNERS + 1];
    bool has_runs;
} dealt_chunk;

/* The points that pages miss are dealt twice, the first time as strays. */
static int64_t chunk_length(const fgt1d_summation *summation) {
    return summation->lookup.kind == BY_PAGES ? BIN_CHUNK / 2 : BIN_CHUNK;
}

/* A part may begin and end within a chunk. */
static int64_t chunks_a_part(const fgt1d_summation *summation) {
    return divide_up(summation->part_length, chunk_length(summation)) + 1;
}

/* Of each part, between two barriers. */
static int64_t chunks_a_round(const fgt1d_summation *summation) {
    return min_count(CHUNKS_A_THREAD * summation->runtime->team.size / summation->parts,
                     chunks_a_part(summation));
}

void fgt1d_take_owners(fgt1d_summation *summation, fgt1d_scratch *scratch) {
    int64_t parts = summation->parts,
            threads =
                min_count(summation->runtime->team.size, summation->selected.count / BIN_BATCH),
            owners = min_count(threads / parts, MOST_OWNERS);
    summation->owners = 1;
    /* A thin selection would leave the chunks nearly empty. */
    bool is_thin = summation->selected.count < summation->sources.n / 8;
    if (!scratch || is_thin || summation->counts_late || owners < FEWEST_OWNERS ||
        table_length(summation->lookup.cells) < MOST_OWNERS * OWNED_BLOCK)
        return;
    summation->owners = 1 << (bit_length((uint64_t)owners) - 1);
    summation->dealt =
        take_scratch(scratch, 2 * parts * chunks_a_round(summation), sizeof(dealt_chunk));
}

/* In one round, the owners add what the round before has dealt, and the next chunks are dealt. */
typedef struct {
    const fgt1d_summation *summation;
    const double *strengths;
    uint64_t *stray_bits;
    _Atomic int64_t strays;
    int64_t round, rounds, chunks; /* of each part, in a round */
    int64_t adding_tasks;
} round_job;

static dealt_chunk *chunks_of(const round_job *job, int64_t round, int64_t part) {
    return job->summation->dealt + (round % 2 * job->summation->parts + part) * job->chunks;
}

/* ---- Dealing ---- */

typedef struct {
    const round_job *round;
    dealt_chunk *dealt;
    int counted;
    uint32_t next[MOST_OWNERS]; /* first each owner's count, and then its next place */
} chunk_job;

static uint32_t owner_of(uint32_t row, int owners) {
    return row / OWNED_BLOCK & (uint32_t)(owners - 1);
}

/* Meanwhile it fetches the places, in order, that will be written out of it. */
static void count_batch(void *context, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                        uint32_t *rows) {
    chunk_job *job = context;
    const fgt1d_summation *summation = job->round->summation;
    const dealt_chunk *to = job->dealt;
    const double *strengths = job->round->strengths;
    int owners = summation->owners;
    bin_loops(summation->runtime->isa)->locate(lookup, batch->x, batch->n, rows, NULL);
    for (int64_t i = 0, n = batch->n, begin = batch->begin; i < n; i += BIN_STEP) {
        int64_t place = job->counted + i;
        prefetch_ahead(to->s, place);
        prefetch_ahead(to->strengths, place);
        prefetch_ahead(to->rows, place / 2);
        prefetch_ahead(strengths, strengths ? begin + i : 0);
    }
    for (int i = 0, n = batch->n; i < n; i++) job->next[owner_of(rows[i], owners)]++;
    job->counted += batch->n;
}

static void place_owners(chunk_job *job) {
    uint16_t *starts = job->dealt->starts;
    starts[0] = 0;
    for (int owner = 0; owner < job->round->summation->owners; owner++) {
        starts[owner + 1] = (uint16_t)(starts[owner] + job->next[owner] + GAP);
        job->next[owner] = starts[owner];
    }
}

static bool is_run(const uint32_t *rows) {
    for (int j = BIN_STEP - 1; j > 0; j--)
        if (rows[j] != rows[0]) return false;
    return true;
}

/* Strays too, since they count towards the settling of their row's class. */
static void deal_batch(void *context, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                       uint32_t *rows) {
    chunk_job *job = context;
    const fgt1d_summation *summation = job->round->summation;
    _Alignas(CACHE_LINE) double s[BIN_BATCH], packed[BIN_BATCH];
    bin_loops(summation->runtime->isa)->locate(lookup, batch->x, batch->n, rows, s);
    const double *strengths = fgt1d_pack(batch, job->round->strengths, packed);
    dealt_chunk *to = job->dealt;
    int owners = summation->owners, shift = bit_length((uint64_t)owners - 1);
    for (int64_t i = 0, n = batch->n; i < n; i += BIN_STEP) {
        uint32_t mark = i + BIN_STEP <= n && is_run(rows + i) ? IN_RUN : 0;
        if (mark) to->has_runs = true;
        for (int64_t j = i; j < min_count(i + BIN_STEP, n); j++) {
            uint32_t row = rows[j], place = job->next[owner_of(row, owners)]++;
            to->s[place] = s[j];
            to->strengths[place] = strengths[j];
            to->rows[place] = (row / OWNED_BLOCK >> shift) * OWNED_BLOCK + row % OWNED_BLOCK + mark;
        }
    }
}

static int visit_chunk(chunk_job *job, int64_t begin, int64_t end, fgt1d_batch_step *step,
                       uint64_t *stray_bits) {
    const fgt1d_summation *summation = job->round->summation;
    fgt1d_point_batch batch;
    int strays = 0;
    for (int64_t at = begin; at < end; at = batch.end) {
        fgt1d_open_batch(&batch, summation->sources.x, summation->selected, at, end);
        strays += fgt1d_visit_batch(bin_loops(summation->runtime->isa), summation->lookup, &batch,
                                    step, job, stray_bits);
    }
    return strays;
}

static void deal_chunk(round_job *round, int64_t part, int64_t place) {
    const fgt1d_summation *summation = round->summation;
    int64_t length = chunk_length(summation), part_begin = part * summation->part_length,
            part_end = min_count(part_begin + summation->part_length, summation->sources.n),
            chunk = part_begin / length + round->round * round->chunks + place,
            begin = max_count(chunk * length, part_begin),
            end = min_count((chunk + 1) * length, part_end);
    chunk_job job = {.round = round, .dealt = chunks_of(round, round->round, part) + place};
    int strays = visit_chunk(&job, begin, end, count_batch, round->stray_bits);
    place_owners(&job);
    job.dealt->has_runs = false;
    (void)visit_chunk(&job, begin, end, deal_batch, NULL);
    if (strays > 0) round->strays += strays;
}

/* ---- Adding ---- */

/* The hardware cannot see where an owner's next sources lie. */
INLINE void prefetch_owned(const dealt_chunk *chunk, int64_t owner) {
    int64_t first = chunk->starts[owner],
            end = min_count(chunk->starts[owner + 1] - GAP, first + 512);
    for (int64_t at = first; at < end; at += BIN_STEP) {
        prefetch_ahead(chunk->s, at);
        prefetch_ahead(chunk->strengths, at);
        prefetch_ahead(chunk->rows, at / 2);
    }
}

/* In batches that are all runs, or have none. */
static void add_dealt(const fgt1d_summation *summation, dealt_chunk *chunk, int64_t owner,
                      fgt1d_moment_table *table) {
    const fgt1d_bin_loops *loops = bin_loops(summation->runtime->isa);
    _Alignas(CACHE_LINE) double strides[BIN_BATCH];
    for (int at = chunk->starts[owner], last = chunk->starts[owner + 1] - GAP, n; at < last;
         at += n) {
        uint32_t *rows = chunk->rows + at, mark = rows[0] & IN_RUN;
        int most = (int)min_count(BIN_BATCH, last - at);
        for (n = chunk->has_runs ? 0 : most; n < most && (rows[n] & IN_RUN) == mark; n++)
            rows[n] -= mark;
        loops->find_strides(chunk->s + at, n, strides);
        loops->add_located(summation->lookup, (fgt1d_located){n, rows, chunk->s + at, strides},
                           chunk->strengths + at, mark, table);
    }
}

static void add_owned(const round_job *round, int64_t part, int64_t owner) {
    const fgt1d_summation *summation = round->summation;
    fgt1d_moment_table table = fgt1d_part_table(summation, part, 0, owner);
    int terms = summation->lookup.cells->grid.terms;
    if (round->round == 1) {
        clear_table(table);
        fgt1d_start_counting(table, terms, 0);
    }
    dealt_chunk *chunks = chunks_of(round, round->round - 1, part);
    for (int64_t c = 0; c < round->chunks; c++) {
        if (c + 1 < round->chunks) prefetch_owned(&chunks[c + 1], owner);
        add_dealt(summation, &chunks[c], owner, &table);
    }
    if (round->round == round->rounds) fgt1d_close_table(table, terms);
}

/* The owners' tasks are long and uneven, so they come first, and the chunks fill in. */
static void deal_or_add(void *context, fgt1d_range range) {
    round_job *job = context;
    int64_t parts = job->summation->parts, chunk = range.index - job->adding_tasks;
    if (chunk < 0)
        add_owned(job, range.index % parts, range.index / parts);
    else
        deal_chunk(job, chunk / job->chunks, chunk % job->chunks);
}

int64_t fgt1d_sum_by_owners(const fgt1d_summation *summation, const double *strengths,
                            uint64_t *stray_bits) {
    const fgt1d_team *team = &summation->runtime->team;
    round_job job = {summation, strengths, stray_bits, .chunks = chunks_a_round(summation)};
    job.rounds = divide_up(chunks_a_part(summation), job.chunks);
    for (; job.round <= job.rounds; job.round++) {
        /* A cancelled call still opens its tables, which will be merged. */
        if (job.round > 1 && fgt1d_is_cancelled(team)) break;
        job.adding_tasks = job.round > 0 ? summation->parts * summation->owners : 0;
        int64_t dealing_tasks = job.round < job.rounds ? summation->parts * job.chunks : 0;
        for_each_uneven(team, job.adding_tasks + dealing_tasks, deal_or_add, &job);
    }
    return job.strays;
}

const double *fgt1d_collect_owned(const fgt1d_summation *summation, int64_t part, fgt1d_range range,
                                  double *to) {
    fgt1d_moment_table first = fgt1d_part_table(summation, part, 0, 0);
    int shift = bit_length((uint64_t)summation->owners - 1);
    for (int64_t at = range.begin; at < range.end; at += OWNED_BLOCK) {
        int64_t block = at / OWNED_BLOCK, owner = block & (summation->owners - 1);
        memcpy(to + (at - range.begin),
               first.recent + owner * first.length + (block >> shift) * OWNED_BLOCK,
               (size_t)min_count(OWNED_BLOCK, range.end - at) * sizeof *to);
    }
    return to;
}
