/* The extremes of a fit's error. */
#ifndef FGT1D_SOE_RIPPLES_H
#define FGT1D_SOE_RIPPLES_H

#include "soe/kernels.h"

/* The longest compiled sum, and twice the 4 modes + 1 ripples that it has when level, rounded up.
 */
enum { FIT_MAX_MODES = 14, MAX_RIPPLES = 128 };

/* kernel(x) ~ Re sum_k w_k exp(-t_k x) */
typedef struct {
    int kernel, modes;
    cquad w[FIT_MAX_MODES], t[FIT_MAX_MODES];
} fitted_sum;

/* The largest error between each two changes of its sign, from left to right. */
typedef struct {
    int count;
    quad x[MAX_RIPPLES], error[MAX_RIPPLES];
    quad largest; /* in size, of all that were seen */
} ripples;

/* Searches [0, length], with about density samples to a ripple. */
void fgt1d_find_ripples(const fitted_sum *sum, quad length, int density, ripples *found);

/* sum_k |w_k| */
quad fgt1d_fitted_weight(const fitted_sum *sum);

/* The largest error on x >= 0. Every node must have a positive real part. */
quad fgt1d_fitted_error(const fitted_sum *sum);

#endif
