/* Turns an order by shortened keys into the exact order. */
#ifndef FGT1D_SORT_REFINE_H
#define FGT1D_SORT_REFINE_H

#include "runtime/runtime.h"

#include <stdbool.h>

typedef struct fgt1d_draft {
    double *words;  /* sorted */
    double *points; /* to be filled */
    int64_t n;
    const double *stage; /* the points, by the indices in the words */
    int index_bits;
} fgt1d_draft;

/* Fills in the points, and reorders them and the words by point and then index. The keys in the
 * words mean nothing afterwards. It cannot fail on one thread. */
fgt1d_status fgt1d_refine(const fgt1d_runtime *runtime, fgt1d_draft draft);

#endif
