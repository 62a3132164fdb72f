/* Fits of nodes and weights in the maximum norm. */
#ifndef FGT1D_SOE_MINIMAX_H
#define FGT1D_SOE_MINIMAX_H

#include "soe/ripples.h"

#include <fgt1d/fgt1d.h>

/* Both fill in the nodes and weights, as doubles, for the kernel and the modes that sum names. */

/* The least largest error. FGT1D_ERROR_UNSUPPORTED means that the ripples did not level. */
fgt1d_status fgt1d_fit_minimax(fitted_sum *sum);

/* Nearly the least of largest error + penalty sum_k |w_k|, with every Re t_k at least 1 and an
 * error that dies away early. */
fgt1d_status fgt1d_fit_small_weights(fitted_sum *sum, double penalty);

#endif
