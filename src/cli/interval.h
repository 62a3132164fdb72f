#ifndef FGT1D_CLI_INTERVAL_H
#define FGT1D_CLI_INTERVAL_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* It includes its ends. */
typedef struct {
    double low, high;
} interval;

#define WHOLE_LINE ((interval){-INFINITY, INFINITY})
#define NO_INTERVAL ((interval){INFINITY, -INFINITY})

/* A long double holds any difference of two doubles. */
static inline long double length_of(interval range) { return (long double)range.high - range.low; }

static inline bool contains(interval range, double x) { return x >= range.low && x <= range.high; }

static inline interval widened(interval range, double margin) {
    return (interval){range.low - margin, range.high + margin};
}

/* Its length is negative if the two do not meet. */
static inline interval overlap_of(interval a, interval b) {
    return (interval){fmax(a.low, b.low), fmin(a.high, b.high)};
}

static inline interval hull_of(interval a, interval b) {
    return (interval){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

/* Whether x lies within margin of one of the intervals, which are disjoint and ascend. */
static inline bool is_near_any(const interval *list, size_t count, double margin, double x) {
    size_t begin = 0, end = count;
    while (begin < end) {
        size_t middle = begin + (end - begin) / 2;
        if (x - list[middle].high > margin)
            begin = middle + 1;
        else
            end = middle;
    }
    return begin < count && list[begin].low - x <= margin;
}

#endif
