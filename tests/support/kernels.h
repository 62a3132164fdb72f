/* Every kernel in long double, from formulas that the library does not use. root is sqrt(delta). */
#ifndef FGT1D_TESTS_KERNELS_H
#define FGT1D_TESTS_KERNELS_H

#include <fgt1d/fgt1d.h>

long double true_kernel(const fgt1d_options *options, long double root, double target,
                        double source);

/* By sampling, so never too high. */
long double true_peak(const fgt1d_options *options, long double root);

#endif
