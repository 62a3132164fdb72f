/* Vectorised merging, and the one-thread merge sort built on it. */
#include "sort/merge_sort.h"
#include "sort/network.h"

#include <math.h>
#include <stdbool.h>

/* Writes the lower or upper half of two sorted blocks, sorted, and returns how much of it came
 * from a. Against b reversed, the pairwise minima are the lower half, and they are bitonic. */
INLINE int64_t merge_half(const double *a, const double *b, double *to, bool upper) {
    vec v[ROWS];
    uint64_t a_is_lower = 0;
    UNROLLED for (int i = 0; i < ROWS; i++) {
        vec from_a = vec_load(a + i * VEC_WIDTH);
        vec from_b = vec_reverse(vec_load(b + (ROWS - 1 - i) * VEC_WIDTH));
        a_is_lower |= (uint64_t)vec_less_bits(from_a, from_b) << (i * VEC_WIDTH);
        v[i] = upper ? vec_max(from_a, from_b) : vec_min(from_a, from_b);
    }
    sort_bitonic(v, ROWS);
    UNROLLED for (int i = 0; i < ROWS; i++) vec_store(to + i * VEC_WIDTH, v[i]);
    int64_t lower = bit_length(a_is_lower); /* the set bits are the lowest ones */
    return upper ? BLOCK - lower : lower;
}

/* Not inlined: for a bounded size gcc would use `rep movs`, which is slow to start. */
__attribute__((noinline)) static void copy(double *to, const double *from, int64_t n) {
    memcpy(to, from, (size_t)n * sizeof *to);
}

/* Copies fewer than a block of words, followed by a block of infinities. */
static const double *pad(double padded[2 * BLOCK], const double *from, int64_t n) {
    copy(padded, from, n);
    UNROLLED for (int i = 0; i < ROWS; i++)
        vec_store(padded + n + i * VEC_WIDTH, vec_set(INFINITY));
    return padded;
}

/* For runs of which one is shorter than a block. */
static void merge_remainder(const double *a, int64_t n_a, const double *b, int64_t n_b,
                            double *to) {
    double padded_a[2 * BLOCK], padded_b[2 * BLOCK], last[BLOCK];
    bool a_is_padded = false, b_is_padded = false;
    while (n_a > 0 && n_b > 0) {
        if (n_a < BLOCK && !a_is_padded) a = pad(padded_a, a, n_a), a_is_padded = true;
        if (n_b < BLOCK && !b_is_padded) b = pad(padded_b, b, n_b), b_is_padded = true;
        bool partial = n_a + n_b < BLOCK;
        int64_t taken = merge_half(a, b, partial ? last : to, false);
        if (partial) {
            copy(to, last, n_a + n_b);
            return;
        }
        a += taken, n_a -= taken;
        b += BLOCK - taken, n_b -= BLOCK - taken;
        to += BLOCK;
    }
    copy(to, n_a > 0 ? a : b, n_a + n_b);
}

/* Merges from both ends at once: each step waits for the last one's count, and two such chains
 * keep the core busy. */
static void merge(const double *a, int64_t n_a, const double *b, int64_t n_b, double *to,
                  bool look_ahead) {
    const double *a_end = a + n_a, *b_end = b + n_b, *after_a = a_end, *after_b = b_end;
    int64_t fetched = 0;
    double *to_end = to + n_a + n_b;
    /* Neither end reads past a run before it has written as many words as the shorter run has. */
    for (int64_t steps; (steps = min_count(a_end - a, b_end - b) / BLOCK) > 0;) {
        for (; steps > 0; steps--) {
            if (look_ahead) {
                UNROLLED for (int i = 0; i < BLOCK; i += 8) {
                    prefetch_ahead(after_a, fetched + i);
                    prefetch_ahead(after_b, fetched + i);
                }
                fetched += BLOCK;
            }
            int64_t front = merge_half(a, b, to, false);
            int64_t back = merge_half(a_end - BLOCK, b_end - BLOCK, to_end - BLOCK, true);
            a += front, b += BLOCK - front, to += BLOCK;
            a_end -= back, b_end -= BLOCK - back, to_end -= BLOCK;
        }
    }
    if (to < to_end) merge_remainder(a, a_end - a, b, b_end - b, to);
}

static void sort_leaf(const double *from, double *to, int64_t n) {
    double padded[2 * BLOCK];
    bool partial = n < BLOCK;
    sort_block(partial ? pad(padded, from, n) : from, partial ? padded : to);
    if (partial) copy(to, padded, n);
}

/* Depth first, so that each level of cache finishes its share before the next is needed. */
static void sort_into(double *words, double *spare, int64_t n, bool into_spare) {
    double *to = into_spare ? spare : words, *halves = into_spare ? words : spare;
    if (n <= BLOCK) {
        sort_leaf(words, to, n);
        return;
    }
    /* Halves of a power of two are equal, and merge with no remainder. */
    int64_t left = INT64_C(1) << (bit_length((uint64_t)n - 1) - 1);
    sort_into(words, spare, left, !into_spare);
    sort_into(words + left, spare + left, n - left, !into_spare);
    merge(halves, left, halves + left, n - left, to, false);
}

static void sort(double *words, double *spare, int64_t n) { sort_into(words, spare, n, false); }

static void pack(fgt1d_word_format format, const double *x, int64_t n, double *words) {
    for (int64_t i = 0; i < n; i++) words[i] = word_of(format, x[i], i);
}

const fgt1d_sort_loops ISA_NAME(sort_loops) = {pack, sort, merge};
