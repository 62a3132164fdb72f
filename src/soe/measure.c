/* The paper's E_n. Its points lie so close that one short Taylor series serves hundreds of them. */
#include "soe/methods.h"

#include <math.h>

enum { POINTS = 100000, DEGREE = 18 };

/* The sum as a polynomial in x - start. While |t| (x - start) <= 1/2, its remainder is below
 * 2^-19 / 19! < 1e-22 of sum_k |w_k|. */
typedef struct {
    long double start, end, coefficient[DEGREE + 1];
} expansion;

static expansion expand(int n_modes, const fgt1d_mode *modes, long double start) {
    expansion series = {.start = start, .end = INFINITY};
    for (const fgt1d_mode *m = modes; m != modes + n_modes; m++) {
        long double size = expl(-m->t_re * start), sine, cosine;
        sincosl(m->t_im * start, &sine, &cosine);
        long double real = size * (m->w_re * cosine + m->w_im * sine);
        long double imaginary = size * (m->w_im * cosine - m->w_re * sine);
        for (int p = 0; p <= DEGREE; p++) {
            series.coefficient[p] += real;
            long double next_real = (imaginary * m->t_im - real * m->t_re) / (p + 1);
            imaginary = -(real * m->t_im + imaginary * m->t_re) / (p + 1);
            real = next_real;
        }
        series.end = fminl(series.end, start + 0.5L / hypotl(m->t_re, m->t_im));
    }
    return series;
}

double fgt1d_largest_error(int n_modes, const fgt1d_mode *modes) {
    if (n_modes == 0) return 1;
    expansion series = expand(n_modes, modes, 0);
    long double largest = fabsl(series.coefficient[0] - 1);
    for (int i = 0; i < POINTS; i++) {
        long double x = pow(10, -5 + 7.0 * i / (POINTS - 1)), sum = 0;
        if (x > series.end) series = expand(n_modes, modes, x);
        /* The series of a huge |t| overflows, but then it serves no point beyond its start. */
        for (int p = x > series.start ? DEGREE : 0; p >= 0; p--)
            sum = sum * (x - series.start) + series.coefficient[p];
        largest = fmaxl(largest, fabsl(sum - expl(-x * x / 4)));
    }
    return (double)largest;
}
