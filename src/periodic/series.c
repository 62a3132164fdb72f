/* By Poisson summation, with P the period and omega = 2 pi k / P in units of sqrt(delta),
 *
 *     sum_n G^(r)(x + n P) = (2 sqrt(pi) / P) sum_k (i omega)^r exp(-omega^2) exp(i omega x). */
#include "base/numbers.h"
#include "periodic/periodic.h"

enum { BATCH = 64, LANES = 8, MAX_PARTS = 64, POINTS_PER_TASK = 64 * BATCH };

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
    fgt1d_line line;
    int64_t parts;
    spectrum of_part[MAX_PARTS], total;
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
    int64_t part = range.index;
    series_job *job = context;
    int harmonics = job->series->harmonics;
    spectrum sum = {{0}, {0}}, lost = sum;
    phases z;
    int64_t end = part_start(job->line.n_sources, part + 1, job->parts);
    for (int64_t at = part_start(job->line.n_sources, part, job->parts); at < end; at += BATCH) {
        start_phases(&z, job->line.sources + at, end - at, job->series->period, harmonics > 1);
        for (int i = 0; i < BATCH; i++) z.re[i] = at + i < end ? job->line.strengths[at + i] : 0;
        for (int k = 0; k < harmonics; k++, turn(&z)) {
            add_exactly(&sum.re[k], &lost.re[k], sum_of_batch(z.re));
            add_exactly(&sum.im[k], &lost.im[k], sum_of_batch(z.im));
        }
    }
    for (int k = 0; k < harmonics; k++) {
        job->of_part[part].re[k] = sum.re[k] + lost.re[k];
        job->of_part[part].im[k] = sum.im[k] + lost.im[k];
    }
}

static void synthesize_part(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const series_job *job = context;
    int harmonics = job->series->harmonics;
    phases z;
    int64_t end = min_count((task + 1) * POINTS_PER_TASK, job->line.n_targets);
    for (int64_t at = task * POINTS_PER_TASK; at < end; at += BATCH) {
        start_phases(&z, job->line.targets + at, end - at, job->series->period, harmonics > 1);
        double values[BATCH] = {0};
        for (int k = 0; k < harmonics; k++, turn(&z))
            for (int i = 0; i < BATCH; i++)
                values[i] += job->total.re[k] * z.re[i] - job->total.im[k] * z.im[i];
        memcpy(job->line.values + at, values, (size_t)min_count(BATCH, end - at) * sizeof *values);
    }
}

void fgt1d_series_run(const fgt1d_series *series, const fgt1d_runtime *runtime, fgt1d_line line) {
    if (!line.targets) line.targets = line.sources, line.n_targets = line.n_sources;
    series_job job;
    job.series = series;
    job.line = line;
    job.parts = min_count(divide_up(line.n_sources, POINTS_PER_TASK), MAX_PARTS);
    for_each(&runtime->team, job.parts, analyse_part, &job);
    double sums[2 * MAX_HARMONICS];
    for (int k = 0; k < series->harmonics; k++) {
        double re = 0, im = 0, lost_re = 0, lost_im = 0;
        for (int64_t part = 0; part < job.parts; part++) {
            add_exactly(&re, &lost_re, job.of_part[part].re[k]);
            add_exactly(&im, &lost_im, job.of_part[part].im[k]);
        }
        sums[2 * k] = re + lost_re;
        sums[2 * k + 1] = im + lost_im;
    }
    if (line.border) line.border->add_up(line.border, sums, 2 * series->harmonics);
    for (int k = 0; k < series->harmonics; k++) {
        /* The conjugate, times i for each derivative. */
        double turns[4] = {sums[2 * k], sums[2 * k + 1], -sums[2 * k], -sums[2 * k + 1]};
        job.total.re[k] = series->weights[k] * turns[series->derivative % 4];
        job.total.im[k] = series->weights[k] * turns[(series->derivative + 3) % 4];
    }
    for_each(&runtime->team, divide_up(line.n_targets, POINTS_PER_TASK), synthesize_part, &job);
}
