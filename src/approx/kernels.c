#include "approx/kernels.h"

#include "approx/soe.h"

#include <math.h>
#include <stdbool.h>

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

void fgt1d_kernel_derivatives(fgt1d_kernel kernel, int n, double *derivatives) {
    bool cumulative = kernel == KERNEL_CUMULATIVE;
    int first = cumulative ? -1 : (int)kernel;
    for (int i = 0; i < n; i++) derivatives[i] = cumulative && i == 0 ? 0.5 : 0;
    /* Hermite's recurrence at 0: G^(m+2) = -(m + 1) G^(m) / 2. */
    double value = cumulative ? 1 / GAUSSIAN_AREA : 1;
    for (int m = 0; m < first + n; value *= -(m + 1) / 2.0, m += 2)
        if (m >= first) derivatives[m - first] = value;
}

double fgt1d_derivative_bound(fgt1d_kernel kernel, int n) {
    /* |G^(m)| is at most the m-th absolute moment of its Fourier transform. */
    int m = kernel == KERNEL_CUMULATIVE ? n - 1 : n + (int)kernel;
    double moment = m % 2 ? 2 / GAUSSIAN_AREA : 1;
    for (int q = m % 2 + 1; q < m; q += 2) moment *= q / 2.0;
    return moment / (kernel == KERNEL_CUMULATIVE ? GAUSSIAN_AREA : fgt1d_ladders[kernel].peak);
}

double fgt1d_kernel_reach(fgt1d_kernel kernel, double share) {
    /* The cumulative kernel's tails lie under the Gaussian's. */
    double reach = 2 * sqrt(-log(share));
    if (kernel == KERNEL_GAUSSIAN || kernel == KERNEL_CUMULATIVE) return reach;
    /* Every derivative falls steadily beyond twice the last root of Hermite's H_7, 2.652. */
    reach = fmax(reach, 5.4);
    while (fabs(fgt1d_kernel_value(kernel, reach)) > share * fgt1d_ladders[kernel].peak)
        reach += 0.125;
    return reach;
}
