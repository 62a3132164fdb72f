/* A chunk goes to the library's stream while that stays small. Otherwise it is estimated alone and
 * blended into the result, at once if the targets are known and from a spool if they are not. */
#include "chunks.h"

#include "base/numbers.h"
#include "progress.h"
#include "spool.h"
#include "targets.h"

#include <math.h>
#include <stdlib.h>

/* A stream holds about a kilobyte for each stretch of one bandwidth that has a sample, so at
 * most 64 MB. With 16 bits of hash to each stretch, collisions hide 3% of them. */
enum { CHUNK_ROWS = 1 << 20, MAX_STRETCHES = 1 << 16, HASH_BITS = 20 };

/* A stream cannot rescale its weights, so a chunk's total must keep clear of a double's limits. */
static const double most_streamed_weight = 1e250;

typedef struct {
    job *run; /* its samples are the chunk */
    size_t chunk_rows;
    bool began; /* to pass chunks on */
    fgt1d_kde_stream *stream;
    int64_t stretches;
    uint64_t occupied[(1 << HASH_BITS) / 64];
    spool waiting;
    series part;
    long double streamed_weight, blended_weight; /* a double could overflow */
} chunker;

static long double chunk_weight(const job *run) {
    const double *weights = weights_of(run);
    size_t count = run->samples.columns[0].count;
    if (!weights) return (long double)count;
    long double sum = 0;
    for (size_t j = 0; j < count; j++) sum += weights[j];
    return sum;
}

/* Counts the occupied stretches by their hashes, once the samples span too many. */
static bool fits_stream(chunker *state, long double weight) {
    const job *run = state->run;
    const series *x = &run->samples.columns[0];
    if (!state->stream || weight > most_streamed_weight || weight < 1 / most_streamed_weight)
        return false;
    if (length_of(run->extent) < MAX_STRETCHES * run->bandwidth) return true;
    for (size_t j = 0; j < x->count && state->stretches < MAX_STRETCHES; j++) {
        double stretch = floor(x->values[j] / run->bandwidth);
        uint64_t hash = bits_of(isfinite(stretch) ? stretch : x->values[j]);
        /* Fibonacci hashing: the multiplier is 2^64 over the golden ratio. */
        hash = (hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - HASH_BITS);
        uint64_t *word = &state->occupied[hash / 64], bit = UINT64_C(1) << hash % 64;
        state->stretches += !(*word & bit);
        *word |= bit;
    }
    return state->stretches < MAX_STRETCHES;
}

/* The estimate from two sets of samples is the mean of their estimates, by weight. */
static void blend_part(const chunker *state, long double weight, const series *estimate) {
    bool logarithms = state->run->given.quantity == FGT1D_LOG_DENSITY;
    long double before = state->blended_weight, total = before + weight;
    for (size_t i = 0; i < estimate->count; i++) {
        double added = state->part.values[i], kept = before > 0 ? estimate->values[i] : added;
        double top = fmax(kept, added);
        if (kept == added)
            estimate->values[i] = added;
        else if (logarithms)
            estimate->values[i] =
                top +
                (double)logl((before * expl(kept - top) + weight * expl(added - top)) / total);
        else
            estimate->values[i] = (double)((before * kept + weight * added) / total);
    }
}

static bool prepare_targets(chunker *state) {
    job *run = state->run;
    return run->targets ||
           (find_targets(run) &&
            allocate_series(&state->part, (size_t)max_count(count_of(run->targets),
                                                            count_of(&run->view.targets))));
}

/* Each puts its estimate in state->part. */
typedef fgt1d_status estimator(const chunker *state, const series *targets);

static fgt1d_status estimate_from_chunk(const chunker *state, const series *targets) {
    const job *run = state->run;
    const series *x = &run->samples.columns[0];
    return fgt1d_kde(count_of(x), x->values, weights_of(run), count_of(targets), targets->values,
                     run->bandwidth, run->given.quantity, state->part.values, &run->given.stats);
}

static fgt1d_status estimate_from_stream(const chunker *state, const series *targets) {
    return fgt1d_kde_stream_evaluate(state->stream, count_of(targets), targets->values,
                                     state->part.values);
}

static bool blend(chunker *state, estimator *estimate, long double weight) {
    const job *run = state->run;
    const series *targets[] = {run->targets, &run->view.targets},
                 *values[] = {&run->values, &run->view.values};
    for (int k = 0; k < 2 && targets[k]->count > 0; k++) {
        if (!succeeded(estimate(state, targets[k]))) return false;
        blend_part(state, weight, values[k]);
    }
    state->blended_weight += weight;
    return true;
}

static bool blend_chunk(chunker *state) {
    return blend(state, estimate_from_chunk, chunk_weight(state->run));
}

static bool pass_chunk_on(chunker *state) {
    job *run = state->run;
    const series *x = &run->samples.columns[0];
    long double weight = chunk_weight(run);
    if (weight == 0) return true;
    if (!fits_stream(state, weight))
        return run->targets ? blend_chunk(state) : spool_write(&state->waiting, &run->samples);
    state->streamed_weight += weight;
    return succeeded(fgt1d_kde_stream_add(state->stream, count_of(x), x->values, weights_of(run)));
}

static bool begin(chunker *state) {
    job *run = state->run;
    const arguments *given = &run->given;
    state->began = true;
    /* The flags have passed, so a refusal means only that streams lack this case, as with --log. */
    fgt1d_kde_stream_create(&state->stream, run->bandwidth, given->quantity, &given->stats);
    if (!grid_follows_samples(given) && !prepare_targets(state)) return false;
    /* A chunk that is blended costs a pass over the targets, which must not outweigh it. */
    size_t n_targets = run->targets ? run->targets->count : (size_t)given->grid_points;
    if (n_targets > state->chunk_rows) state->chunk_rows = n_targets;
    return true;
}

/* Chunks do not follow the reader's blocks, which depend on the format and the threads. */
static bool take_rows(void *context, const double *values, size_t stride, size_t count) {
    chunker *state = context;
    series *columns = state->run->samples.columns;
    int n_columns = state->run->samples.n_columns;
    for (size_t taken = 0, fitting; taken < count; taken += fitting) {
        if (columns[0].count == state->chunk_rows) {
            if ((!state->began && !begin(state)) || !survey_samples(state->run) ||
                !pass_chunk_on(state))
                return false;
            for (int k = 0; k < n_columns; k++) columns[k].count = 0;
        }
        size_t room = state->chunk_rows - columns[0].count;
        fitting = count - taken < room ? count - taken : room;
        for (int k = 0; k < n_columns; k++)
            if (!series_extend(&columns[k], values + (size_t)k * stride + taken, fitting))
                return false;
    }
    return true;
}

static bool finish(chunker *state) {
    job *run = state->run;
    progress_phase("computing");
    if (!survey_samples(run) || !prepare_targets(state) || !pass_chunk_on(state)) return false;
    for (int64_t i = 0; i < state->waiting.chunks; i++) {
        progress_report(i, state->waiting.chunks);
        if (!spool_read(&state->waiting, &run->samples) || !blend_chunk(state)) return false;
    }
    if (state->streamed_weight == 0) return state->blended_weight > 0 || FAIL("every weight is 0");
    return blend(state, estimate_from_stream, state->streamed_weight);
}

bool estimate_in_chunks(job *run, bool (*estimate_whole)(job *)) {
    chunker state = {.run = run, .chunk_rows = CHUNK_ROWS};
    run->samples.n_columns = run->given.sources.n_columns;
    bool ok = input_read_blocks(&run->given.sources, take_rows, &state, &run->samples.summary) &&
              check_duration(run) && (state.began ? finish(&state) : estimate_whole(run));
    fgt1d_kde_stream_destroy(state.stream);
    spool_close(&state.waiting);
    free(state.part.values);
    return ok;
}
