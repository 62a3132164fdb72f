/* Widths here are in units of the spread, so that their powers stay in range. The constants of the
 * rules are those of R's bw.SJ and bw.ucv. */
#include "stats/bandwidth/pair_rules.h"

#include "stats/search.h"

typedef struct {
    fgt1d_pairs *pairs;
    double unit, n;
    double pilot; /* Sheather and Jones's pilot width is this times h^(5/7) */
} rule_job;

/* The widest bandwidth that any density of unit spread calls for. */
static double oversmoothed(double n) { return 1.144 * pow(n, -0.2); }

/* |psi_r|. It is an integral of a square, but on a circle that can be lost in rounding: then any
 * floor far below the sum's error serves. */
static fgt1d_status roughness(const rule_job *job, int derivative, double width, double *psi) {
    double sum = 0;
    fgt1d_status status = fgt1d_pair_sum(job->pairs, derivative, width * job->unit, &sum);
    *psi = fmax(derivative == 6 ? -sum : sum, 1e-30) / sqrt(2 * M_PI) / (1 - 1 / job->n) /
           pow(width, derivative + 1);
    return status;
}

static fgt1d_status plug_in(const rule_job *job, double pilot_width, double *h) {
    double psi;
    fgt1d_status status = roughness(job, 4, pilot_width, &psi);
    *h = pow(1 / (2 * sqrt(M_PI) * job->n * psi), 0.2);
    return status;
}

static fgt1d_status sj_residual(void *context, double log_h, double *residual) {
    const rule_job *job = context;
    double h;
    fgt1d_status status = plug_in(job, job->pilot * exp(log_h * 5 / 7), &h);
    *residual = log_h - log(h);
    return status;
}

/* The largest root: rounded data have smaller ones, which fit the rounding. On a line the residual
 * is negative for narrow h and positive for wide, so a root exists. On a circle it turns negative
 * again once the kernel wraps, so the search starts no higher than it must. */
static fgt1d_status solve_for_bandwidth(rule_job *job, double widest, double *h) {
    double root = INFINITY;
    fgt1d_probe high;
    fgt1d_status status =
        probe(sj_residual, job, log(oversmoothed(job->n) * (isfinite(widest) ? 1 : 4)), &high);
    fgt1d_probe low = high;
    while (!status && high.value < 0 && exp(high.at) <= widest) {
        low = high;
        status = probe(sj_residual, job, high.at + M_LN2 / 2, &high);
    }
    /* The plug-in bandwidth rises with h, so a step of the residual passes no root. The least step,
     * of 4%, ends the approach. */
    while (!status && low.value >= 0) {
        high = low;
        status = probe(sj_residual, job, high.at - fmax(high.value, 0.04), &low);
    }
    if (!status && high.value >= 0) status = fgt1d_find_root(sj_residual, job, low, high, &root);
    *h = exp(root);
    return status;
}

fgt1d_status fgt1d_sheather_jones(fgt1d_pairs *pairs, double spread, bool solve,
                                  fgt1d_bandwidth_info *info) {
    rule_job job = {pairs, spread, info->effective_samples, 0};
    double n = job.n, first_width = 1.24 * pow(n, -1.0 / 7), period = pairs->call->options.period,
           widest = period > 0 ? period / spread : INFINITY, psi_4, psi_6, h = 0;
    /* Later pilot widths are seldom below this, so the proxies are made once. */
    fgt1d_pairs_expect(pairs, first_width * spread / 16);
    fgt1d_status status = roughness(&job, 6, 1.23 * pow(n, -1.0 / 9), &psi_6);
    if (status) return status;
    if (solve) {
        status = roughness(&job, 4, first_width, &psi_4);
        job.pilot = 1.357 * pow(psi_4 / psi_6, 1.0 / 7);
        if (!status) status = solve_for_bandwidth(&job, widest, &h);
    } else {
        status = plug_in(&job, pow(2.394 / (n * psi_6), 1.0 / 7), &h);
    }
    if (h > widest) info->warnings = FGT1D_WARNING_UPPER_EDGE;
    info->bandwidth = h > widest ? period : h * spread;
    return status;
}

/* The difference that the criterion takes of any pair sum. */
static fgt1d_status contrast(const rule_job *job, int derivative, double h, double *value) {
    double wide = 0, narrow = 0;
    fgt1d_status status = fgt1d_pair_sum(job->pairs, derivative, M_SQRT2 * h * job->unit, &wide);
    if (!status) status = fgt1d_pair_sum(job->pairs, derivative, h * job->unit, &narrow);
    *value = (wide - 2 * M_SQRT2 * narrow) / 2;
    return status;
}

static fgt1d_status criterion(void *context, double log_h, double *value) {
    const rule_job *job = context;
    double h = exp(log_h);
    fgt1d_status status = contrast(job, 0, h, value);
    *value = (*value + M_SQRT2 / job->n) / (h * sqrt(M_PI));
    return status;
}

/* Has the sign of the criterion's slope, by the heat equation. The minimum is so flat at large n
 * that values alone would place it poorly. */
static fgt1d_status slope(void *context, double log_h, double *value) {
    const rule_job *job = context;
    fgt1d_status status = contrast(job, 2, exp(log_h), value);
    *value -= M_SQRT2 / job->n;
    return status;
}

static fgt1d_status keep_lower(rule_job *job, double log_h, fgt1d_probe *best) {
    fgt1d_probe found;
    fgt1d_status status = probe(criterion, job, log_h, &found);
    if (found.value < best->value) *best = found;
    return status;
}

/* Searches the decade below top, where the criterion often has several minima, for one below best.
 * edge is the criterion at the bottom, or infinite if it rises on the way there. */
static fgt1d_status search_decade(rule_job *job, double top, fgt1d_probe *best, fgt1d_probe *edge) {
    enum { STEPS = 24 }; /* of 10% each */
    *edge = (fgt1d_probe){top - M_LN10, INFINITY};
    fgt1d_pairs_expect(job->pairs, exp(edge->at) * job->unit);
    fgt1d_probe next;
    fgt1d_status status = probe(slope, job, edge->at, &next);
    if (!status && next.value >= 0) status = keep_lower(job, edge->at, edge);
    for (int step = 1; !status && step <= STEPS; step++) {
        fgt1d_probe last = next;
        double root = 0;
        status = probe(slope, job, top - M_LN10 * (STEPS - step) / STEPS, &next);
        if (status || !(last.value < 0 && next.value >= 0)) continue;
        status = fgt1d_find_root(slope, job, last, next, &root);
        if (!status) status = keep_lower(job, root, best);
    }
    return !status && next.value < 0 ? keep_lower(job, top, best) : status;
}

/* Outliers and far-apart modes inflate the deviation, and put the minimum below the usual decade.
 * Ties make the criterion fall without end, so the search stops once the kernel sees little else,
 * and only a true minimum replaces the edge. */
static fgt1d_status search_below(rule_job *job, double coincidence, fgt1d_probe *best) {
    fgt1d_probe edge = *best;
    while (edge.value <= best->value) {
        double sum = 0;
        fgt1d_status status = fgt1d_pair_sum(job->pairs, 0, exp(edge.at) * job->unit, &sum);
        if (status || coincidence > 0.95 * sum) return status;
        status = search_decade(job, edge.at, best, &edge);
        if (status) return status;
    }
    return FGT1D_OK;
}

fgt1d_status fgt1d_unbiased_cross_validation(fgt1d_pairs *pairs, double deviation,
                                             double coincidence, fgt1d_bandwidth_info *info) {
    rule_job job = {pairs, deviation, info->effective_samples, 0};
    double top = log(oversmoothed(job.n));
    fgt1d_probe best = {top, INFINITY}, edge;
    fgt1d_status status = search_decade(&job, top, &best, &edge);
    if (!status && edge.value <= best.value) {
        best = edge;
        status = search_below(&job, coincidence, &best);
    }
    if (best.at == edge.at) info->warnings = FGT1D_WARNING_LOWER_EDGE;
    if (best.at == top) info->warnings = FGT1D_WARNING_UPPER_EDGE;
    info->bandwidth = exp(best.at) * deviation;
    info->score = best.value / deviation;
    return status;
}
