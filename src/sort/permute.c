/* Moves data between the caller's order and the sorted one, a chunk to a task. */
#include "sort/permute.h"

#include "sort/order.h"
#include "sort/words.h"

enum {
    LOOKAHEAD = 192,      /* far more chunks are in play than the hardware prefetcher follows */
    PLAIN_CHUNK = 1 << 14 /* for orders that have no chunks of their own */
};

typedef struct {
    const fgt1d_order *order;
    const double *from;
    double *to;
    int64_t begin, length;
    int worker;
} move;

typedef void mover(move part);

typedef struct {
    move whole;
    mover *step;
} move_job;

static void move_chunk(void *context, fgt1d_range range) {
    const move_job *job = context;
    move part = job->whole;
    part.worker = range.worker;
    part.begin = range.begin;
    part.length = range.end - range.begin;
    job->step(part);
}

static void move_all(const fgt1d_order *order, const fgt1d_runtime *runtime, mover *step,
                     const double *from, double *to) {
    fgt1d_for_ranges(&runtime->team, order->n,
                     order->kind == ORDER_SHUFFLED ? order->chunk_length : PLAIN_CHUNK, move_chunk,
                     &(move_job){{order, from, to, 0, 0, 0}, step});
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
    for (int64_t i = 0; i < part.length; i++) {
        /* Fetches the next chunk in order, before it is read out of order. */
        if (i % 8 == 0) prefetch_ahead(from + i, part.length);
        to[i] = from[origins[i]];
    }
}

/* In place, by way of `from`, which is free by now. Each worker keeps to one chunk of it, which
 * stays in cache. That chunk is long enough, as no worker's share starts before its own number. */
static void unstage_chunk(move part) {
    const uint16_t *origins = part.order->origins + part.begin;
    double *data = part.to + part.begin;
    double *spare = (double *)part.from + part.worker * part.order->chunk_length;
    memcpy(spare, data, (size_t)part.length * sizeof *data);
    for (int64_t i = 0; i < part.length; i++) {
        if (i % 8 == 0) prefetch_ahead(data + i, part.length);
        data[origins[i]] = spare[i];
    }
}

/* The staged slots of some sorted points, in either form. */
typedef struct {
    const double *words;
    const uint32_t *compact;
    int index_bits;
} slots;

INLINE int64_t slot_at(slots of, bool compact, int64_t i) {
    return compact ? of.compact[i] : word_index(of.words[i], of.index_bits);
}

INLINE void exchange(slots of, bool compact, int64_t n, double *stage, double *sorted,
                     bool to_stage) {
    for (int64_t i = 0; i < n; i++) {
        if (i + LOOKAHEAD < n) __builtin_prefetch(stage + slot_at(of, compact, i + LOOKAHEAD));
        int64_t slot = slot_at(of, compact, i);
        if (to_stage)
            stage[slot] = sorted[i];
        else
            sorted[i] = stage[slot];
    }
}

void fgt1d_interleave(const double *words, int index_bits, int64_t n, const double *stage,
                      double *sorted) {
    exchange((slots){words, NULL, index_bits}, false, n, (double *)stage, sorted, false);
}

INLINE void exchange_part(move part, double *stage, double *sorted, bool to_stage) {
    const fgt1d_order *order = part.order;
    if (order->slots)
        exchange((slots){.compact = order->slots + part.begin}, true, part.length, stage,
                 sorted + part.begin, to_stage);
    else
        exchange((slots){order->words + part.begin, NULL, order->index_bits}, false, part.length,
                 stage, sorted + part.begin, to_stage);
}

static void interleave(move part) { exchange_part(part, (double *)part.from, part.to, false); }
static void deinterleave(move part) { exchange_part(part, part.to, (double *)part.from, true); }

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
