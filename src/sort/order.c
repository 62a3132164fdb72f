#include "sort/order.h"

#include "base/error.h"
#include "base/memory.h"
#include "sort/merge_sort.h"
#include "sort/refine.h"

#include <math.h>

/* Data that reaches zero would waste its key bits on the thousand binades just above it. The few
 * points below the floor merely get equal keys. */
static int64_t guess_floor(const double *x, int64_t n) {
    enum { SAMPLES = 32, BINADES_OF_MARGIN = 20 };
    double smallest = INFINITY;
    for (int64_t i = 0, stride = divide_up(n, SAMPLES); i < n; i += stride)
        if (x[i] != 0 && fabs(x[i]) < smallest) smallest = fabs(x[i]);
    if (isinf(smallest)) return 0;
    return max_count((int64_t)bits_of(smallest) - ((int64_t)BINADES_OF_MARGIN << 52), 0);
}

typedef struct {
    const fgt1d_order *order;
    const fgt1d_runtime *runtime;
    fgt1d_word_format format;
    const double *x;
    double *stage;
} chunk_job;

/* Sorts and stages one chunk. Its words then name staged slots, which leaves them in order. */
static void sort_chunk(void *context, fgt1d_range range) {
    const chunk_job *job = context;
    const fgt1d_order *order = job->order;
    if (fgt1d_is_cancelled(&job->runtime->team)) return;
    int64_t begin = range.begin, length = range.end - begin;
    const double *x = job->x + begin;
    double *words = order->words + begin, *stage = job->stage + begin;
    uint16_t *origins = order->origins + begin;
    int index_bits = order->index_bits;

    sort_loops(job->runtime->isa)->pack(job->format, x, length, words);
    sort_loops(job->runtime->isa)->sort(words, stage, length);
    for (int64_t i = 0; i < length; i++) {
        int64_t origin = word_index(words[i], index_bits);
        origins[i] = (uint16_t)origin;
        stage[i] = x[origin];
        words[i] = from_bits(bits_of(words[i]) + (uint64_t)(begin + i - origin));
    }
}

fgt1d_status fgt1d_order_sort(fgt1d_order *order, const fgt1d_runtime *runtime, const double *x,
                              int64_t n, const fgt1d_survey *survey, int index_bits) {
    *order = (fgt1d_order){
        .kind = ORDER_SHUFFLED,
        .n = n,
        .owned = fgt1d_allocate(n, sizeof(double)),
        .chunk_length = fgt1d_chunk_length(n, runtime->team.size),
        .origins = fgt1d_allocate(n, sizeof(uint16_t)),
        .words = fgt1d_allocate(n, sizeof(double)),
        .index_bits = index_bits,
    };
    double *stage = fgt1d_allocate(n, sizeof *stage);
    fgt1d_status status =
        order->owned && order->origins && order->words && stage ? FGT1D_OK : fail_memory();
    if (!status) {
        chunk_job job = {
            order, runtime,
            word_format(survey->lowest, survey->highest, guess_floor(x, n), index_bits), x, stage};
        fgt1d_for_ranges(&runtime->team, n, order->chunk_length, sort_chunk, &job);
        status = fgt1d_merge_runs(runtime, &order->words, &order->owned, n, order->chunk_length);
        order->sorted = order->owned;
    }
    if (!status)
        status =
            fgt1d_refine(runtime, (fgt1d_draft){order->words, order->owned, n, stage, index_bits});
    fgt1d_free(stage);
    if (status) fgt1d_order_destroy(order);
    return status;
}

typedef struct {
    const fgt1d_order *order;
    uint32_t *slots;
} compact_job;

static void compact_chunk(void *context, fgt1d_range range) {
    const compact_job *job = context;
    const fgt1d_order *order = job->order;
    for (int64_t i = range.begin; i < range.end; i++)
        job->slots[i] = (uint32_t)word_index(order->words[i], order->index_bits);
}

fgt1d_status fgt1d_order_compact(fgt1d_order *order, const fgt1d_runtime *runtime) {
    if (order->index_bits > 32) return FGT1D_OK;
    compact_job job = {order, fgt1d_allocate(order->n, sizeof *job.slots)};
    if (!job.slots) return fail_memory();
    fgt1d_for_ranges(&runtime->team, order->n, order->chunk_length, compact_chunk, &job);
    fgt1d_free(order->words);
    order->words = NULL;
    order->slots = job.slots;
    return FGT1D_OK;
}

fgt1d_status fgt1d_sort_points(fgt1d_order *order, const fgt1d_runtime *runtime,
                               fgt1d_points points, const fgt1d_survey *survey, bool kept) {
    const double *x = points.x;
    int64_t n = points.n;
    if (survey->rises && survey->falls) {
        fgt1d_status status =
            fgt1d_order_sort(order, runtime, x, n, survey, bit_length((uint64_t)n - 1));
        if (!status && kept) status = fgt1d_order_compact(order, runtime);
        if (status) fgt1d_order_destroy(order);
        return status;
    }
    *order = (fgt1d_order){
        .kind = survey->falls ? ORDER_DESCENDING : ORDER_ASCENDING, .n = n, .sorted = x};
    if (order->kind == ORDER_ASCENDING && !kept) return FGT1D_OK;
    order->sorted = order->owned = fgt1d_allocate(n, sizeof(double));
    if (order->owned) fgt1d_order_gather(order, runtime, x, NULL, order->owned);
    return order->owned ? FGT1D_OK : fail_memory();
}

void fgt1d_order_destroy(fgt1d_order *order) {
    fgt1d_free(order->owned);
    fgt1d_free(order->origins);
    fgt1d_free(order->words);
    fgt1d_free(order->slots);
    *order = (fgt1d_order){0};
}

int64_t fgt1d_order_bytes(const fgt1d_order *order) {
    size_t per_point =
        (order->owned ? sizeof *order->owned : 0) + (order->origins ? sizeof *order->origins : 0) +
        (order->words ? sizeof *order->words : 0) + (order->slots ? sizeof *order->slots : 0);
    return order->n * (int64_t)per_point;
}
