#include "approx/kernels.h"

#include "approx/soe.h"

#include <math.h>

static const double GAUSSIAN_AREA = 3.5449077018110321; /* 2 sqrt(pi) */

double fgt1d_kernel_value(fgt1d_kernel kernel, double x) {
    if (kernel == KERNEL_CUMULATIVE) return erfc(-x / 2) / 2;
    if (!(fabs(x) < 52)) return 0;
    /* Hermite's recurrence: G^(n+1) = -(x G^(n) + n G^(n-1)) / 2. */
    double value = exp(-x * x / 4), previous = 0;
    for (int n = 0; n < (int)kernel; n++) {
        double next = -(x * value + n * previous) / 2;
        previous = value;
        value = next;
    }
    return value;
}

static double gaussian_taylor(int p) {
    double term = p % 2 ? 0 : 1;
    for (int q = 2; q <= p; q += 2) term /= -2 * q;
    return term;
}

double fgt1d_kernel_taylor(fgt1d_kernel kernel, int p) {
    if (kernel == KERNEL_CUMULATIVE)
        return p == 0 ? 0.5 : gaussian_taylor(p - 1) / (p * GAUSSIAN_AREA);
    double term = gaussian_taylor(p + (int)kernel);
    for (int n = 1; n <= (int)kernel; n++) term *= p + n;
    return term;
}

double fgt1d_derivative_bound(fgt1d_kernel kernel, int n) {
    /* |G^(m)| is at most the m-th absolute moment of its Fourier transform. */
    int m = kernel == KERNEL_CUMULATIVE ? n - 1 : n + (int)kernel;
    double moment = m % 2 ? 2 / GAUSSIAN_AREA : 1;
    for (int q = m % 2 + 1; q < m; q += 2) moment *= q / 2.0;
    return moment / (kernel == KERNEL_CUMULATIVE ? GAUSSIAN_AREA : fgt1d_ladders[kernel].peak);
}
