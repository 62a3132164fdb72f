/* One local fit by a walk down the tree, accurate however thin the data. */
#ifndef FGT1D_STATS_REGRESSION_LOCAL_H
#define FGT1D_STATS_REGRESSION_LOCAL_H

#include "stats/regression/fit.h"

/* What the model asks for at target i. Terms below exp(-margin) of the sums are dropped. */
double fgt1d_local_fit(const fgt1d_model *model, const fgt1d_tree *tree, fgt1d_rows targets,
                       int64_t i, double margin);

#endif
