#include "kernels.h"

#include "worst.h"

#include <float.h>
#include <math.h>

static const long double PI = 3.14159265358979323846264338327950288L;

/* Where long double is done in software, its functions are too slow, and a double's digits with a
 * first-order correction are enough. */
static long double exponential(long double x) {
    return LDBL_MANT_DIG == 64 ? expl(x) : exp((double)x) * (1 + (x - (double)x));
}

/* G^(r)(x) = (-1/2)^r H_r(x / 2) G(x), with Hermite's polynomials written out. */
static long double gaussian_derivative(int order, long double x) {
    static const int hermite[7][4] = {
        {1}, {2}, {4, -2}, {8, -12}, {16, -48, 12}, {32, -160, 120}, {64, -480, 720, -120}};
    long double z = x / 2, sum = 0;
    if (fabsl(x) > 40) return 0;
    if (order == 0) return exponential(-z * z);
    for (int i = 0; i <= order / 2; i++) sum = sum * z * z + hermite[order][i];
    return (order % 2 ? -z : 1) * sum * exponential(-z * z) / (1 << order);
}

static long double periodic(int order, long double x, long double period) {
    long double sum = 0;
    /* The images of a derivative cancel once they overlap much, and then only its series will do.
     */
    if (period >= (order ? 4 : 1)) {
        for (int n = -(int)(18 / period) - 1; n <= (int)(18 / period) + 1; n++)
            sum += gaussian_derivative(order, x + n * period);
        return sum;
    }
    for (int k = 1; k <= 6; k++) {
        long double omega = 2 * PI * k / period;
        sum += 2 * powl(omega, order) * expl(-omega * omega) * cosl(omega * x + order * PI / 2);
    }
    return (sum + !order) * 2 * sqrtl(PI) / period;
}

static long double own_sum(const fgt1d_options *options, long double x) {
    long double sum = 0;
    for (const fgt1d_mode *m = options->modes; m < options->modes + options->n_modes; m++)
        if (m->t_re * x < 100)
            sum += exponential(-m->t_re * x) *
                   (m->w_re * cosl(m->t_im * x) + m->w_im * sinl(m->t_im * x));
    return sum;
}

static long double at_distance(const fgt1d_options *options, long double root,
                               long double distance) {
    long double x = distance / root;
    if (options->n_modes) return own_sum(options, fabsl(x));
    if (options->cumulative)
        return fabsl(x) > 18         ? x > 0
               : LDBL_MANT_DIG == 64 ? erfcl(-x / 2) / 2
                                     : erfc((double)-x / 2) / 2;
    int order = options->derivative;
    long double value = options->period > 0 ? periodic(order, x, options->period / root)
                                            : gaussian_derivative(order, x);
    for (int n = 0; n < order; n++) value /= root;
    return value;
}

long double true_kernel(const fgt1d_options *options, long double root, double target,
                        double source) {
    if (options->period == 0) return at_distance(options, root, (long double)target - source);
    long double x = remainder(target, options->period), y = remainder(source, options->period);
    long double half = options->period / 2.0L, turn = x - y > half    ? half
                                                      : x - y < -half ? -half
                                                                      : 0;
    return at_distance(options, root, (x - turn) - (y + turn));
}

long double true_peak(const fgt1d_options *options, long double root) {
    if (options->cumulative) return 1;
    long double length = options->period > 0 ? fminl(options->period / 2.0L, 3 * root) : 3 * root,
                peak = 0;
    int samples = options->derivative % 2 || options->n_modes ? 100 : 0;
    for (int i = 0; i <= samples; i++)
        peak = worsel(peak, fabsl(at_distance(options, root, length * i / 100)));
    return peak;
}
