/* Small integer and bit helpers. */
#ifndef FGT1D_BASE_NUMBERS_H
#define FGT1D_BASE_NUMBERS_H

#include <stdint.h>
#include <string.h>

/* For functions that must be specialised by their constant arguments. */
#ifdef FGT1D_COMPILE_QUICKLY /* for test builds: the same arithmetic, in slower code */
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif

/* Adding this rounds a number below 2^51 to an integer, and leaves that in the sum's low bits. */
#define ROUNDER 0x1.8p52

static inline int64_t min_count(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t max_count(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t divide_up(int64_t n, int64_t unit) { return (n + unit - 1) / unit; }
static inline int64_t round_up(int64_t n, int64_t unit) { return divide_up(n, unit) * unit; }
static inline int bit_length(uint64_t n) { return n ? 64 - __builtin_clzll(n) : 0; }

/* Where a part starts when n items are split evenly. */
static inline int64_t part_start(int64_t n, int64_t part, int64_t parts) {
    return n / parts * part + min_count(part, n % parts);
}

/* The first index from begin on whose ascending x is above the limit, or end. */
static inline int64_t first_above(const double *x, int64_t begin, int64_t end, double limit) {
    while (begin < end) {
        int64_t middle = begin + (end - begin) / 2;
        if (x[middle] > limit)
            end = middle;
        else
            begin = middle + 1;
    }
    return begin;
}

static inline uint64_t bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline double from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* A hash whose every bit depends on the whole of a number. */
static inline uint64_t mix_bits(uint64_t n) {
    /* 2^64 over the golden ratio, and then any odd multiplier with well-mixed bits. */
    n *= UINT64_C(0x9e3779b97f4a7c15);
    n = (n ^ n >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return n ^ n >> 32;
}

/* Knuth's two-sum: lost gathers exactly what each addition to sum rounds away. */
static inline void add_exactly(double *sum, double *lost, double term) {
    double next = *sum + term, kept = next - *sum;
    *lost += (*sum - (next - kept)) + (term - kept);
    *sum = next;
}

/* In four chains, so that none waits for its last addition. */
static inline double sum_exactly(const double *terms, int64_t n) {
    double sums[4] = {0}, lost[4] = {0};
    int64_t i = 0;
    for (; i + 4 <= n; i += 4)
        for (int j = 0; j < 4; j++) add_exactly(&sums[j], &lost[j], terms[i + j]);
    for (; i < n; i++) add_exactly(&sums[0], &lost[0], terms[i]);
    for (int j = 1; j < 4; j++) add_exactly(&sums[0], &lost[0], sums[j]), lost[0] += lost[j];
    return sums[0] + lost[0];
}

/* A core retires stores to one cache line faster than stores that alternate between lines, so a
 * loop that also counts or scatters takes its items in groups. */
enum { STORE_GROUP = 8 };
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a name. */
#define FOR_GROUP(j) _Pragma("GCC unroll 8") for (int64_t j = 0; j < STORE_GROUP; j++)

/* For prefetches, which may aim beyond an array where pointer arithmetic may not. A function that
 * does nothing but prefetch must be INLINE, or GCC finds it pure and drops the call. */
static inline const void *address_ahead(const void *at, int64_t doubles) {
    uintptr_t address = (uintptr_t)at + (uintptr_t)doubles * sizeof(double);
    return (const void *)address; /* NOLINT(performance-no-int-to-ptr) */
}

INLINE void prefetch_ahead(const void *at, int64_t doubles) {
    __builtin_prefetch(address_ahead(at, doubles));
}

#endif
