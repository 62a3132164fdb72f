/* Widths here are in units of the spread, so that their powers stay in range. */
#include "stats/bandwidth/pair_rules.h"

#include "stats/search.h"

typedef struct {
    fgt1d_pairs *pairs;
    double unit, n;
    double pilot; /* Sheather and Jones's pilot width is this times h^(5/7) */
} rule_job;

static double pair_sum(const rule_job *job, int derivative, double width) {
    return fgt1d_pair_sum(job->pairs, derivative, width * job->unit);
}

/* The widest bandwidth that any density of unit spread calls for. */
static double oversmoothed(double n) { return 1.144 * pow(n, -0.2); }

/* |psi_r|. It is an integral of a square, but on a circle that can be lost in rounding. */
static double roughness(const rule_job *job, int derivative, double width) {
    double sum = pair_sum(job, derivative, width) * (derivative == 6 ? -1 : 1);
    return (sum < 1e-30 ? 1e-30 : sum) / sqrt(2 * M_PI) / (1 - 1 / job->n) /
           pow(width, derivative + 1);
}

static double plug_in(const rule_job *job, double pilot_width) {
    return pow(1 / (2 * sqrt(M_PI) * job->n * roughness(job, 4, pilot_width)), 0.2);
}

static double sj_residual(void *context, double log_h) {
    const rule_job *job = context;
    return log_h - log(plug_in(job, job->pilot * exp(log_h * 5 / 7)));
}

/* On a line the residual is negative for narrow h and positive for wide, so a root exists. */
static double solve_for_bandwidth(rule_job *job, double widest) {
    double top = log(oversmoothed(job->n));
    fgt1d_probe low = probe(sj_residual, job, top - M_LN10), high = probe(sj_residual, job, top);
    while (low.value > 0 && high.value > 0) {
        high = low;
        low = probe(sj_residual, job, low.at - M_LN2);
    }
    while (low.value < 0 && high.value < 0) {
        if (exp(high.at) > widest) return INFINITY;
        low = high;
        high = probe(sj_residual, job, high.at + M_LN2 / 2);
    }
    return exp(fgt1d_find_root(sj_residual, job, low, high));
}

void fgt1d_sheather_jones(fgt1d_pairs *pairs, double spread, bool solve,
                          fgt1d_bandwidth_info *info) {
    rule_job job = {pairs, spread, info->effective_samples, 0};
    double n = job.n, first_width = 1.24 * pow(n, -1.0 / 7), period = pairs->call->options.period,
           widest = period > 0 ? period / spread : INFINITY;
    pairs->finest = first_width * spread / 16;
    double third = roughness(&job, 6, 1.23 * pow(n, -1.0 / 9)), h;
    if (solve) {
        job.pilot = 1.357 * pow(roughness(&job, 4, first_width) / third, 1.0 / 7);
        h = solve_for_bandwidth(&job, widest);
    } else {
        h = plug_in(&job, pow(2.394 / (n * third), 1.0 / 7));
    }
    if (h > widest) info->warnings |= FGT1D_WARNING_UPPER_EDGE;
    info->bandwidth = h > widest ? period : h * spread;
}

/* The difference that the criterion takes of any pair sum. */
static double contrast(const rule_job *job, int derivative, double h) {
    return (pair_sum(job, derivative, M_SQRT2 * h) - 2 * M_SQRT2 * pair_sum(job, derivative, h)) /
           2;
}

static double criterion(void *context, double log_h) {
    const rule_job *job = context;
    double h = exp(log_h);
    return (contrast(job, 0, h) + M_SQRT2 / job->n) / (h * sqrt(M_PI));
}

/* Has the sign of the criterion's slope, by the heat equation. The minimum is so flat at large n
 * that values alone would place it poorly. */
static double slope(void *context, double log_h) {
    const rule_job *job = context;
    return contrast(job, 2, exp(log_h)) - M_SQRT2 / job->n;
}

void fgt1d_unbiased_cross_validation(fgt1d_pairs *pairs, double deviation,
                                     fgt1d_bandwidth_info *info) {
    enum { STEPS = 24 };
    rule_job job = {pairs, deviation, info->effective_samples, 0};
    double top = log(oversmoothed(job.n)), bottom = top - M_LN10;
    pairs->finest = exp(bottom) * deviation;
    /* The criterion often has several minima, and the lowest is wanted. */
    fgt1d_probe last = probe(slope, &job, bottom), best = {bottom, INFINITY};
    if (last.value >= 0) best = probe(criterion, &job, bottom);
    for (int step = 1; step <= STEPS; step++) {
        fgt1d_probe next = probe(slope, &job, top - M_LN10 * (STEPS - step) / STEPS);
        bool turns = last.value < 0 && next.value >= 0;
        if (turns || (step == STEPS && next.value < 0)) {
            fgt1d_probe found =
                probe(criterion, &job, turns ? fgt1d_find_root(slope, &job, last, next) : top);
            if (found.value < best.value) best = found;
        }
        last = next;
    }
    if (best.at == bottom) info->warnings |= FGT1D_WARNING_LOWER_EDGE;
    if (best.at == top) info->warnings |= FGT1D_WARNING_UPPER_EDGE;
    info->bandwidth = exp(best.at) * deviation;
    info->score = best.value / deviation;
}
