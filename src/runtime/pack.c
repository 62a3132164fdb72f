#include "runtime/pack.h"

#include "base/error.h"
#include "base/memory.h"

enum { MOST_PARTS = 256, WORDS_A_PART = 64 };

typedef struct {
    const double *x;
    const uint64_t *bits;
    int64_t stride;
    double *packed;
    int64_t starts[MOST_PARTS + 1];
} pack_job;

static void count_part(void *context, fgt1d_range words) {
    pack_job *job = context;
    job->starts[words.index + 1] =
        count_selected((fgt1d_selection){0, (uint64_t *)job->bits}, words.begin * SELECTION_WORD,
                       words.end * SELECTION_WORD);
}

static void pack_part(void *context, fgt1d_range words) {
    const pack_job *job = context;
    int64_t before = job->starts[words.index], stride = job->stride,
            to_skip = round_up(before, stride) - before;
    double *next = job->packed + divide_up(before, stride);
    for (int64_t word = words.begin; word < words.end; word++)
        for (uint64_t left = job->bits[word]; left; left &= left - 1) {
            if (to_skip-- > 0) continue;
            *next++ = job->x[word * SELECTION_WORD + __builtin_ctzll(left)];
            to_skip = stride - 1;
        }
}

fgt1d_status fgt1d_pack_selected(const fgt1d_runtime *runtime, fgt1d_points points,
                                 const uint64_t *bits, int64_t stride, fgt1d_points *packed) {
    int64_t words = divide_up(points.n, SELECTION_WORD),
            parts = min_count(divide_up(words, WORDS_A_PART), MOST_PARTS);
    pack_job job = {.x = points.x, .bits = bits, .stride = stride};
    fgt1d_for_parts(&runtime->team, words, parts, count_part, &job);
    for (int64_t part = 0; part < parts; part++) job.starts[part + 1] += job.starts[part];
    int64_t n = divide_up(job.starts[parts], stride);
    job.packed = fgt1d_allocate(n, sizeof *job.packed);
    if (!job.packed) return fail_memory();
    fgt1d_for_parts(&runtime->team, words, parts, pack_part, &job);
    *packed = (fgt1d_points){n, job.packed};
    return FGT1D_OK;
}
