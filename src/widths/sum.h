/* One vector of strengths on its way through a layout. */
#ifndef FGT1D_WIDTHS_SUM_H
#define FGT1D_WIDTHS_SUM_H

#include "widths/layout.h"

typedef struct fgt1d_width_sum fgt1d_width_sum;

/* All the memory that it needs, for any number of vectors in turn. NULL if there is none. */
fgt1d_width_sum *fgt1d_width_sum_create(const fgt1d_layout *layout, const fgt1d_runtime *runtime);
void fgt1d_width_sum_destroy(fgt1d_width_sum *sum);

/* For finite strengths of moderate size. */
void fgt1d_width_sum_run(fgt1d_width_sum *sum, const double *strengths, double *values);

#endif
