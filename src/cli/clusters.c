#include "clusters.h"

#include "input/message.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 4096 };

static int by_low_end(const void *a, const void *b) {
    double first = ((const interval *)a)->low, second = ((const interval *)b)->low;
    return (first > second) - (first < second);
}

void merge_clusters(clusters *set) {
    if (set->n_merged == set->count) return;
    qsort(set->list, set->count, sizeof *set->list, by_low_end);
    interval *last = set->list;
    for (const interval *next = last + 1; next < set->list + set->count; next++) {
        if (next->low - last->high > set->widest_gap)
            *++last = *next;
        else
            *last = hull_of(*last, *next);
    }
    set->count = set->n_merged = (size_t)(last - set->list) + 1;
}

/* Leaves at least half of the list free, so that all the sorting takes n log n steps. */
static bool make_room(clusters *set) {
    merge_clusters(set);
    if (2 * set->count < set->capacity) return true;
    size_t capacity = set->capacity ? 2 * set->capacity : FIRST_CAPACITY;
    interval *grown = realloc(set->list, capacity * sizeof *grown);
    if (!grown) return FAIL("out of memory for %zu clusters of samples", set->count);
    set->list = grown;
    set->capacity = capacity;
    return true;
}

bool add_to_clusters(clusters *set, interval samples) {
    if (samples.low == samples.high && is_near_any(set->list, set->n_merged, 0, samples.low))
        return true;
    if (set->count == set->capacity && !make_room(set)) return false;
    set->list[set->count++] = samples;
    return true;
}

long double covered_length(const clusters *set, double margin, interval window) {
    long double length = 0;
    for (size_t i = 0; i < set->count; i++)
        length += fmaxl(length_of(overlap_of(widened(set->list[i], margin), window)), 0);
    return length;
}
