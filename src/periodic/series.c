/* By Poisson summation, with P the period and omega = 2 pi k / P in units of sqrt(delta),
 *
 *     sum_n G^(r)(x + n P) = (2 sqrt(pi) / P) sum_k (i omega)^r exp(-omega^2) exp(i omega x). */
#include "base/numbers.h"
#include "periodic/periodic.h"

enum { BATCH = 64, LANES = 8, MAX_PARTS = 128, POINTS_PER_TASK = 64 * BATCH };

/* exp(-omega_1^2). The peak of a derivative is this small, so it needs all its digits, and a
 * double would lose them in the exponent. */
static fgt1d_factor first_damping(double period, double delta) {
    static const double four_pi_squared[2] = {39.478417604357432, 2.5061182034958845e-15};
    fgt1d_factor p = factor_of(period), d = factor_of(delta);
    double square = p.fraction * p.fraction, ratio = d.fraction / square;
    double ratio_rest =
        (fma(-ratio, square, d.fraction) - ratio * fma(p.fraction, p.fraction, -square)) / square;
    double product = four_pi_squared[0] * ratio;
    double rest = fma(four_pi_squared[0], ratio, -product) + four_pi_squared[0] * ratio_rest +
                  four_pi_squared[1] * ratio;
    double exponent = ldexp(product, d.exponent - 2 * p.exponent);
    if (exponent > 5600) return factor_of(0);
    fgt1d_factor damping = factor_of(exp(-exponent / 8));
    for (int i = 0; i < 3; i++) damping = times(damping, damping);
    return times(damping, factor_of(1 - ldexp(rest, d.exponent - 2 * p.exponent)));
}

fgt1d_series fgt1d_series_of(const fgt1d_options *options, double delta) {
    int order = options->derivative;
    fgt1d_series series = {.period = options->period,
                           .derivative = order,
                           .harmonics = order ? 2 : 1,
                           .weights = {!order, 2}};
    fgt1d_factor per_period = times(factor_of(sqrt(delta)), inverse(factor_of(options->period)));
    series.scale = times(per_period, factor_of(2 * sqrt(M_PI)));
    /* A derivative has no constant term, and is scaled by its first harmonic instead. */
    for (int n = 0; n < order; n++)
        series.scale = times(series.scale, times(per_period, factor_of(2 * M_PI)));
    if (order) series.scale = times(series.scale, first_damping(options->period, delta));

    double omega = fmin(2 * M_PI * ldexp(per_period.fraction, per_period.exponent), 100),
           largest = 1;
    for (int k = series.harmonics; k < MAX_HARMONICS; k = ++series.harmonics) {
        series.weights[k] = 2 * pow(k, order) * exp(-(k * k - (order > 0)) * omega * omega);
        largest = fmax(largest, series.weights[k]);
        if (series.weights[k] < 0.02 * options->tolerance * largest) break;
    }
    return series;
}

typedef struct {
    double re[MAX_HARMONICS], im[MAX_HARMONICS];
} spectrum;

typedef struct {
    const fgt1d_series *series;
    const fgt1d_team *team;
    fgt1d_points points;
    const double *strengths;
    double *values;
    spectrum *spectra; /* one for each part of the sources, or the one for all targets */
} series_job;

/* A batch of exp(2 pi i x / period), and a running power of each. */
typedef struct {
    double step_re[BATCH], step_im[BATCH], re[BATCH], im[BATCH];
} phases;

static void start_phases(phases *z, const double *x, int64_t n, double period, bool turning) {
    for (int i = 0; i < BATCH; i++) {
        double angle = i < n && turning ? 2 * M_PI * (x[i] / period) : 0;
        z->step_re[i] = turning ? cos(angle) : 1;
        z->step_im[i] = turning ? sin(angle) : 0;
        z->re[i] = 1;
        z->im[i] = 0;
    }
}

static void turn(phases *z) {
    for (int i = 0; i < BATCH; i++) {
        double re = z->re[i] * z->step_re[i] - z->im[i] * z->step_im[i];
        z->im[i] = z->re[i] * z->step_im[i] + z->im[i] * z->step_re[i];
        z->re[i] = re;
    }
}

static double sum_of_batch(const double *terms) {
    double lanes[LANES] = {0};
    for (int i = 0; i < BATCH; i += LANES)
        for (int j = 0; j < LANES; j++) lanes[j] += terms[i + j];
    return ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) +
           ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
}

/* sum_j alpha_j exp(2 pi i k y_j / period), over one part of the sources. */
static void analyse_part(void *context, fgt1d_range range) {
    series_job *job = context;
    int harmonics = job->series->harmonics;
    spectrum sum = {{0}, {0}}, lost = sum;
    phases z;
    for (int64_t at = range.begin, end = range.end; at < end; at += BATCH) {
        if ((at - range.begin) % POINTS_PER_TASK == 0 && fgt1d_is_cancelled(job->team)) break;
        start_phases(&z, job->points.x + at, end - at, job->series->period, harmonics > 1);
        for (int i = 0; i < BATCH; i++) z.re[i] = at + i < end ? job->strengths[at + i] : 0;
        for (int k = 0; k < harmonics; k++, turn(&z)) {
            add_exactly(&sum.re[k], &lost.re[k], sum_of_batch(z.re));
            add_exactly(&sum.im[k], &lost.im[k], sum_of_batch(z.im));
        }
    }
    for (int k = 0; k < harmonics; k++) {
        job->spectra[range.index].re[k] = sum.re[k] + lost.re[k];
        job->spectra[range.index].im[k] = sum.im[k] + lost.im[k];
    }
}

static void synthesize_part(void *context, fgt1d_range range) {
    const series_job *job = context;
    int harmonics = job->series->harmonics;
    phases z;
    for (int64_t at = range.begin, end = range.end; at < end; at += BATCH) {
        if ((at - range.begin) % POINTS_PER_TASK == 0 && fgt1d_is_cancelled(job->team)) break;
        start_phases(&z, job->points.x + at, end - at, job->series->period, harmonics > 1);
        double values[BATCH] = {0};
        for (int k = 0; k < harmonics; k++, turn(&z))
            for (int i = 0; i < BATCH; i++)
                values[i] += job->spectra->re[k] * z.re[i] - job->spectra->im[k] * z.im[i];
        memcpy(job->values + at, values, (size_t)min_count(BATCH, end - at) * sizeof *values);
    }
}

void fgt1d_series_analyse(const fgt1d_series *series, const fgt1d_runtime *runtime,
                          fgt1d_points sources, const double *strengths,
                          double complex *coefficients) {
    spectrum of_part[MAX_PARTS];
    int64_t parts = min_count(divide_up(sources.n, POINTS_PER_TASK), MAX_PARTS);
    fgt1d_for_parts(&runtime->team, sources.n, parts, analyse_part,
                    &(series_job){series, &runtime->team, sources, strengths, NULL, of_part});
    for (int k = 0; k < MAX_HARMONICS; k++) {
        double re = 0, im = 0, lost_re = 0, lost_im = 0;
        for (int64_t part = 0; k < series->harmonics && part < parts; part++) {
            add_exactly(&re, &lost_re, of_part[part].re[k]);
            add_exactly(&im, &lost_im, of_part[part].im[k]);
        }
        coefficients[k] = (re + lost_re) + I * (im + lost_im);
    }
}

void fgt1d_series_synthesize(const fgt1d_series *series, const fgt1d_runtime *runtime,
                             const double complex *coefficients, fgt1d_points targets,
                             double *values) {
    spectrum weighted;
    for (int k = 0; k < series->harmonics; k++) {
        /* The conjugate, times i for each derivative. */
        double re = creal(coefficients[k]), im = cimag(coefficients[k]),
               turns[4] = {re, im, -re, -im};
        weighted.re[k] = series->weights[k] * turns[series->derivative % 4];
        weighted.im[k] = series->weights[k] * turns[(series->derivative + 3) % 4];
    }
    fgt1d_for_ranges(&runtime->team, targets.n, POINTS_PER_TASK, synthesize_part,
                     &(series_job){series, &runtime->team, targets, NULL, values, &weighted});
}
