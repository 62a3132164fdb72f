#include "soe/kernels.h"

quad fgt1d_fitted_kernel(int kernel, quad x) {
    if (kernel == KERNEL_ERFC) return QUAD(erfc)(x / 2) / 2;
    /* Differentiating G' = -x G / 2 gives G^(r+1) = -(x G^(r) + r G^(r-1)) / 2. */
    quad below = 0, value = QUAD(exp)(-x * x / 4);
    for (int r = 0; r < kernel; r++) {
        quad above = -(x * value + r * below) / 2;
        below = value;
        value = above;
    }
    return value;
}

quad fgt1d_fitted_peak(int kernel) {
    enum { NEWTON_STEPS = 8 }; /* each doubles the digits, from one to binary128's 34 */
    if (kernel == KERNEL_ERFC) return 1;
    if (kernel % 2 == 0) return quad_abs(fgt1d_fitted_kernel(kernel, 0));
    /* An odd derivative peaks at the first zero of the next one, which is nearly a cosine there. */
    quad x = QUAD_PI / quad_sqrt(2 * kernel + 3);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        quad value = fgt1d_fitted_kernel(kernel, x), slope = fgt1d_fitted_kernel(kernel + 1, x);
        x += 2 * slope / (x * slope + (kernel + 1) * value);
    }
    return quad_abs(fgt1d_fitted_kernel(kernel, x));
}
