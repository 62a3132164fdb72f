/* Facts about the kernels that a call can ask for, in units of sqrt(delta). */
#ifndef FGT1D_APPROX_KERNELS_H
#define FGT1D_APPROX_KERNELS_H

#include <fgt1d/fgt1d.h>

/* From 0 to 6 it is the order of a derivative of exp(-x^2 / 4). The first eight index the ladders.
 */
typedef enum { KERNEL_GAUSSIAN = 0, KERNEL_CUMULATIVE = 7, KERNEL_OWN = 8 } fgt1d_kernel;

static inline fgt1d_kernel kernel_of(const fgt1d_options *options) {
    return options->n_modes > 0  ? KERNEL_OWN
           : options->cumulative ? KERNEL_CUMULATIVE
                                 : (fgt1d_kernel)options->derivative;
}

/* These are for the built-in kernels. */
double fgt1d_kernel_value(fgt1d_kernel kernel, double x);

/* The coefficient of x^p at 0. */
double fgt1d_kernel_taylor(fgt1d_kernel kernel, int p);

/* Its first n derivatives at 0, from order 0 on. */
void fgt1d_kernel_derivatives(fgt1d_kernel kernel, int n, double *derivatives);

/* A bound on the kernel's derivative of order n >= 1, over its peak. */
double fgt1d_derivative_bound(fgt1d_kernel kernel, int n);

/* A distance beyond which the kernel, less the cumulative one's step, is below this share of its
 * peak. */
double fgt1d_kernel_reach(fgt1d_kernel kernel, double share);

#endif
