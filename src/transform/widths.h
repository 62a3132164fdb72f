/* A plan's delta for each source. */
#ifndef FGT1D_TRANSFORM_WIDTHS_H
#define FGT1D_TRANSFORM_WIDTHS_H

#include "transform/plan.h"

/* Gives a checked plan its deltas, unless its options do not go with them. */
fgt1d_status fgt1d_plan_use_widths(fgt1d_plan *plan, const double *deltas);

/* Checks the deltas, and copies them for a kept plan. */
fgt1d_status fgt1d_plan_survey_widths(fgt1d_plan *plan, const fgt1d_runtime *runtime);

#endif
