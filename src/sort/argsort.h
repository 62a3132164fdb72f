/* The sorting permutation itself. */
#ifndef FGT1D_SORT_ARGSORT_H
#define FGT1D_SORT_ARGSORT_H

#include "runtime/survey.h"

/* sorted[i] = x[order[i]], ascending, for 1 to 2^32 finite points. Ties keep their order, or its
 * reverse if all of x descends. */
fgt1d_status fgt1d_argsort(const fgt1d_runtime *runtime, fgt1d_points points,
                           const fgt1d_survey *survey, uint32_t *order, double *sorted);

/* to[i] = from[order[i]] */
void fgt1d_take_in_order(const double *from, const uint32_t *order, int64_t n, double *to);

#endif
