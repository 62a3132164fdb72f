/* Moves data between the caller's order and the sorted one, a chunk to a task. */
#include "sort/permute.h"

#include "sort/order.h"
#include "sort/words.h"

enum {
    LOOKAHEAD = 64,       /* far more chunks are in play than the hardware prefetcher follows */
    PLAIN_CHUNK = 1 << 14 /* for orders that have no chunks of their own */
};

typedef struct {
    const fgt1d_order *order;
    const double *from;
    double *to;
    int64_t begin, length;
} move;

typedef void mover(move part);

typedef struct {
    move whole;
    int64_t chunk_length;
    mover *step;
} move_job;

static void move_chunk(void *context, int64_t chunk, int worker) {
    (void)worker;
    const move_job *job = context;
    move part = job->whole;
    part.begin = chunk * job->chunk_length;
    part.length = min_count(job->chunk_length, part.order->n - part.begin);
    job->step(part);
}

static void move_all(const fgt1d_order *order, const fgt1d_runtime *runtime, mover *step,
                     const double *from, double *to) {
    move_job job = {{order, from, to, 0, 0},
                    order->kind == ORDER_SHUFFLED ? order->chunk_length : PLAIN_CHUNK,
                    step};
    fgt1d_team_for(&runtime->team, divide_up(order->n, job.chunk_length), move_chunk, &job);
}

static void copy(move part) {
    memcpy(part.to + part.begin, part.from + part.begin, (size_t)part.length * sizeof(double));
}

static void reverse(move part) {
    const double *last = part.from + part.order->n - 1;
    for (int64_t i = part.begin; i < part.begin + part.length; i++) part.to[i] = last[-i];
}

static void stage_chunk(move part) {
    const uint16_t *origins = part.order->origins + part.begin;
    const double *from = part.from + part.begin;
    double *to = part.to + part.begin;
    /* Reading the chunk in order first is faster than missing the cache all over it. */
    for (int64_t i = 0; i < part.length; i += 8) __builtin_prefetch(from + i, 0, 2);
    for (int64_t i = 0; i < part.length; i++) to[i] = from[origins[i]];
}

/* In place, through the same chunk of `from`, which by now is free. */
static void unstage_chunk(move part) {
    const uint16_t *origins = part.order->origins + part.begin;
    double *data = part.to + part.begin, *spare = (double *)part.from + part.begin;
    memcpy(spare, data, (size_t)part.length * sizeof *data);
    for (int64_t i = 0; i < part.length; i++) data[origins[i]] = spare[i];
}

void fgt1d_interleave(const double *words, int index_bits, int64_t n, const double *stage,
                      double *sorted) {
    int64_t i = 0;
    for (; i < n - LOOKAHEAD; i++) {
        __builtin_prefetch(stage + word_index(words[i + LOOKAHEAD], index_bits));
        sorted[i] = stage[word_index(words[i], index_bits)];
    }
    for (; i < n; i++) sorted[i] = stage[word_index(words[i], index_bits)];
}

static void interleave(move part) {
    fgt1d_interleave(part.order->words + part.begin, part.order->index_bits, part.length, part.from,
                     part.to + part.begin);
}

static void deinterleave(move part) {
    const double *words = part.order->words + part.begin, *sorted = part.from + part.begin;
    int index_bits = part.order->index_bits;
    int64_t i = 0;
    for (; i < part.length - LOOKAHEAD; i++) {
        __builtin_prefetch(part.to + word_index(words[i + LOOKAHEAD], index_bits), 1);
        part.to[word_index(words[i], index_bits)] = sorted[i];
    }
    for (; i < part.length; i++) part.to[word_index(words[i], index_bits)] = sorted[i];
}

void fgt1d_order_gather(const fgt1d_order *order, const fgt1d_runtime *runtime, const double *data,
                        double *stage, double *sorted) {
    if (order->kind == ORDER_SHUFFLED) {
        move_all(order, runtime, stage_chunk, data, stage);
        move_all(order, runtime, interleave, stage, sorted);
    } else {
        move_all(order, runtime, order->kind == ORDER_DESCENDING ? reverse : copy, data, sorted);
    }
}

void fgt1d_order_scatter(const fgt1d_order *order, const fgt1d_runtime *runtime, double *sorted,
                         double *data) {
    if (order->kind == ORDER_SHUFFLED) {
        move_all(order, runtime, deinterleave, sorted, data);
        move_all(order, runtime, unstage_chunk, sorted, data);
    } else {
        fgt1d_order_gather(order, runtime, sorted, NULL, data);
    }
}
