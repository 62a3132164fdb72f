/* Vectors that need not be contiguous, nor follow one another. */
#ifndef FGT1D_TRANSFORM_STRIDED_H
#define FGT1D_TRANSFORM_STRIDED_H

#include "runtime/runtime.h"

#include <stdbool.h>

enum { VECTORS_A_LINE = 8 }; /* that share the cache lines of a matrix's columns */

/* Element j of vector v is at first[v distance + j stride]. */
typedef struct fgt1d_vectors {
    double *first;
    int64_t count, length, stride, distance;
} fgt1d_vectors;

static inline fgt1d_vectors contiguous_vectors(const double *first, int64_t count, int64_t length) {
    return (fgt1d_vectors){(double *)first, count, length, 1, length};
}

static inline bool is_contiguous(fgt1d_vectors vectors) {
    return (vectors.stride == 1 || vectors.length <= 1) &&
           (vectors.distance == vectors.length || vectors.count <= 1);
}

static inline fgt1d_vectors some_vectors(fgt1d_vectors all, int64_t begin, int64_t count) {
    all.first += begin * all.distance;
    all.count = count;
    return all;
}

/* Whether their elements lie within what a pointer can reach. */
bool fgt1d_vectors_fit(fgt1d_vectors vectors);

/* Whether the memory from the lowest element of one to its highest meets the other's. */
bool fgt1d_vectors_overlap(fgt1d_vectors a, fgt1d_vectors b);

/* Of the same count and length. */
void fgt1d_copy_vectors(const fgt1d_runtime *runtime, fgt1d_vectors from, fgt1d_vectors to);

/* Checks that strengths are finite. An error's index counts as if they were contiguous. Unless it
 * is NULL, largest gets the bits of each vector's largest magnitude. */
fgt1d_status fgt1d_check_strengths(const fgt1d_runtime *runtime, fgt1d_vectors strengths,
                                   _Atomic uint64_t *largest);

#endif
