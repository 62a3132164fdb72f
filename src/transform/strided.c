#include "transform/strided.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "runtime/scaling.h"

#include <stdatomic.h>

enum { TILE_LENGTH = 4096 }; /* of each of VECTORS_A_LINE vectors: a task */

bool fgt1d_vectors_fit(fgt1d_vectors vectors) {
    return fabs((double)vectors.stride) * (double)vectors.length +
               fabs((double)vectors.distance) * (double)vectors.count <
           0x1p59;
}

static fgt1d_points memory_of(fgt1d_vectors vectors) {
    int64_t along = vectors.stride * (vectors.length - 1),
            across = vectors.distance * (vectors.count - 1);
    int64_t lowest = min_count(along, 0) + min_count(across, 0);
    return (fgt1d_points){max_count(along, 0) + max_count(across, 0) - lowest + 1,
                          vectors.first + lowest};
}

bool fgt1d_vectors_overlap(fgt1d_vectors a, fgt1d_vectors b) {
    fgt1d_points of_a = memory_of(a), of_b = memory_of(b);
    return arrays_overlap(of_a.x, of_a.n, of_b.x, of_b.n);
}

static int64_t count_tiles(fgt1d_vectors vectors) {
    return divide_up(vectors.count, VECTORS_A_LINE) * divide_up(vectors.length, TILE_LENGTH);
}

static int64_t first_vector_of(fgt1d_vectors vectors, int64_t tile) {
    return tile / divide_up(vectors.length, TILE_LENGTH) * VECTORS_A_LINE;
}

static fgt1d_vectors tile_of(fgt1d_vectors vectors, int64_t tile) {
    int64_t v = first_vector_of(vectors, tile),
            j = tile % divide_up(vectors.length, TILE_LENGTH) * TILE_LENGTH;
    return (fgt1d_vectors){vectors.first + v * vectors.distance + j * vectors.stride,
                           min_count(VECTORS_A_LINE, vectors.count - v),
                           min_count(TILE_LENGTH, vectors.length - j), vectors.stride,
                           vectors.distance};
}

static void copy_tile(void *context, fgt1d_range range) {
    const fgt1d_vectors *both = context;
    fgt1d_vectors from = tile_of(both[0], range.index), to = tile_of(both[1], range.index);
    bool rows = from.stride == 1 && to.stride == 1;
    for (int64_t v = 0; rows && v < from.count; v++)
        memcpy(to.first + v * to.distance, from.first + v * from.distance,
               (size_t)from.length * sizeof(double));
    for (int64_t j = 0; !rows && j < from.length; j++)
        for (int64_t v = 0; v < from.count; v++)
            to.first[v * to.distance + j * to.stride] =
                from.first[v * from.distance + j * from.stride];
}

void fgt1d_copy_vectors(const fgt1d_runtime *runtime, fgt1d_vectors from, fgt1d_vectors to) {
    for_each(&runtime->team, count_tiles(from), copy_tile, (fgt1d_vectors[]){from, to});
}

typedef struct {
    const fgt1d_runtime *runtime;
    fgt1d_vectors strengths;
    /* The bits of magnitudes, which order as they do and put a NaN above all. */
    _Atomic uint64_t *largest, overall;
} check_job;

static void raise_to(_Atomic uint64_t *largest, uint64_t bits) {
    uint64_t seen = *largest;
    while (seen < bits && !atomic_compare_exchange_weak(largest, &seen, bits)) continue;
}

static void check_tile(void *context, fgt1d_range range) {
    check_job *job = context;
    fgt1d_vectors tile = tile_of(job->strengths, range.index);
    uint64_t largest[VECTORS_A_LINE] = {0};
    for (int64_t v = 0; tile.stride == 1 && v < tile.count; v++) {
        fgt1d_survey survey;
        survey_loops(job->runtime->isa)
            ->survey(tile.first + v * tile.distance, tile.length, &survey);
        largest[v] = bits_of(survey.finite ? largest_magnitude(survey) : INFINITY) & INT64_MAX;
    }
    for (int64_t j = 0; tile.stride != 1 && j < tile.length; j++)
        for (int64_t v = 0; v < tile.count; v++) {
            uint64_t bits = bits_of(tile.first[v * tile.distance + j * tile.stride]) & INT64_MAX;
            largest[v] = bits > largest[v] ? bits : largest[v];
        }
    for (int64_t v = 0; v < tile.count; v++) {
        raise_to(&job->overall, largest[v]);
        if (job->largest)
            raise_to(&job->largest[first_vector_of(job->strengths, range.index) + v], largest[v]);
    }
}

fgt1d_status fgt1d_check_strengths(const fgt1d_runtime *runtime, fgt1d_vectors strengths,
                                   _Atomic uint64_t *largest) {
    check_job job = {runtime, strengths, largest, 0};
    for (int64_t v = 0; largest && v < strengths.count; v++) atomic_init(&largest[v], 0);
    for_each(&runtime->team, count_tiles(strengths), check_tile, &job);
    for (int64_t v = 0; job.overall >= bits_of(INFINITY) && v < strengths.count; v++)
        for (int64_t j = 0; j < strengths.length; j++)
            if (!isfinite(strengths.first[v * strengths.distance + j * strengths.stride]))
                return fail_not_finite("strengths", v * strengths.length + j);
    return FGT1D_OK;
}
