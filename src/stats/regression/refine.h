#ifndef FGT1D_STATS_REGRESSION_REFINE_H
#define FGT1D_STATS_REGRESSION_REFINE_H

#include "stats/search.h"

/* As fgt1d_find_minimum, for a score of cross-validation over the logarithm of the bandwidth. */
fgt1d_status fgt1d_refine_score(fgt1d_objective *score, void *context, fgt1d_probe low,
                                fgt1d_probe *best, fgt1d_probe high);

#endif
