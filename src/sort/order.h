/* Points in ascending order, and the way between that order and the caller's.
 *
 * The permutation has two steps, which both stay in cache. Staging sorts each chunk of the
 * caller's array by itself. The sorted order then interleaves the staged chunks, each of which it
 * reads front to back. */
#ifndef FGT1D_SORT_ORDER_H
#define FGT1D_SORT_ORDER_H

#include "runtime/survey.h"

typedef enum { ORDER_ASCENDING, ORDER_DESCENDING, ORDER_SHUFFLED } fgt1d_order_kind;

typedef struct fgt1d_order {
    fgt1d_order_kind kind; /* of the caller's array */
    int64_t n;
    const double *sorted;
    double *owned; /* sorted, unless that is the caller's array */

    /* Only for ORDER_SHUFFLED: */
    int64_t chunk_length;
    uint16_t *origins; /* for each staged slot, where in its chunk the caller has that point */
    double *words;     /* for each sorted point, a word whose index is its staged slot */
    uint32_t *slots;   /* those indices alone, in place of the words, once compacted */
    int index_bits;
} fgt1d_order;

/* Sorts at least one finite point. Ties keep the caller's order, or its reverse if all descend.
 * Unless it is to be kept, the order may refer to the points. On failure it holds nothing. */
fgt1d_status fgt1d_sort_points(fgt1d_order *order, const fgt1d_runtime *runtime,
                               fgt1d_points points, const fgt1d_survey *survey, bool kept);

/* The shuffled case of that, with indices of a given width, from what n needs up to 52 bits. */
fgt1d_status fgt1d_order_sort(fgt1d_order *order, const fgt1d_runtime *runtime, const double *x,
                              int64_t n, const fgt1d_survey *survey, int index_bits);

/* Halves the permutation's size where 32 bits hold an index: worth it for an order that is kept.
 * On failure the order is unchanged. */
fgt1d_status fgt1d_order_compact(fgt1d_order *order, const fgt1d_runtime *runtime);

/* Safe on a zeroed struct. */
void fgt1d_order_destroy(fgt1d_order *order);
int64_t fgt1d_order_bytes(const fgt1d_order *order);

/* Puts data, one for each point, in sorted order. A shuffled order overwrites n doubles of
 * stage. */
void fgt1d_order_gather(const fgt1d_order *order, const fgt1d_runtime *runtime, const double *data,
                        double *stage, double *sorted);

/* The inverse. It overwrites sorted. */
void fgt1d_order_scatter(const fgt1d_order *order, const fgt1d_runtime *runtime, double *sorted,
                         double *data);

#endif
