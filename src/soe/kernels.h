/* The functions that are fitted, on x >= 0. */
#ifndef FGT1D_SOE_KERNELS_H
#define FGT1D_SOE_KERNELS_H

#include "soe/quad.h"

/* A kernel from 0 to 6 is that derivative of exp(-x^2 / 4). The last is erfc(x / 2) / 2. */
enum { KERNEL_GAUSS = 0, KERNEL_ERFC = 7, KERNELS = 8 };

quad fgt1d_fitted_kernel(int kernel, quad x);

/* The largest size on the whole line. */
quad fgt1d_fitted_peak(int kernel);

#endif
