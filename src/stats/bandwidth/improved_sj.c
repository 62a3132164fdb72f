/* The improved Sheather-Jones rule of Botev, Grotowski and Kroese (Annals of Statistics 38, 2010).
 * The roughness of each derivative gives the best width for estimating that of the one below, and
 * the bandwidth is a fixed point of that chain. All widths here are logarithms. */
#include "stats/bandwidth/pair_rules.h"

#include "base/numbers.h"
#include "stats/search.h"
#include "stats/ties.h"

enum { STAGES = 7 }; /* the paper's l */

/* The least step of the search. Two roots closer than this can be missed. */
static const double LEAST_STEP = 0.04;

typedef struct {
    fgt1d_pairs *pairs;
    double n;
} chain;

static fgt1d_status log_roughness(const chain *job, int order, double width, double *value) {
    fgt1d_status status = fgt1d_roughness(job->pairs, order, exp(width), value);
    /* On a circle it can vanish: then any floor far below the sum's error serves. */
    *value = log(fmax(*value, 1e-60)) - (2 * order + 1) * width;
    return status;
}

static fgt1d_status residual(void *context, double h, double *value) {
    const chain *job = context;
    /* Wider kernels need fewer proxies. */
    if (exp(h) > 4 * job->pairs->finest) fgt1d_pairs_expect(job->pairs, exp(h) / 1.5);
    double roughness = 0;
    fgt1d_status status = log_roughness(job, STAGES, h, &roughness);
    for (int order = STAGES - 1; !status && order >= 2; order--) {
        double factor = (1 + pow(2, -order - 0.5)) / 3 / (job->n * sqrt(M_PI / 2));
        for (int odd = 3; odd < 2 * order; odd += 2) factor *= odd;
        status = log_roughness(job, order, (log(factor) - roughness) / (3 + 2 * order), &roughness);
    }
    *value = h + (log(2 * sqrt(M_PI) * job->n) + roughness) / 5;
    return status;
}

/* The narrowest run of a 32nd of the rows that is not all one value. However far apart the modes,
 * it follows their own widths: for a normal it is a 13th of the deviation. */
static double finest_detail(fgt1d_rows sorted, double deviation) {
    const double *x = sorted.x;
    int64_t run = max_count(sorted.n / 32, min_count(4, sorted.n - 1));
    double finest = x[sorted.n - 1] - x[0];
    for (int64_t i = run; i < sorted.n; i++)
        if (x[i] - x[i - run] < finest && !fgt1d_differ_by_rounding(x[i - run], x[i], deviation))
            finest = x[i] - x[i - run];
    return finest;
}

/* Halves the width until the residual is negative, or leaves low as it is if the kernel sees little
 * but ties first. */
static fgt1d_status descend(chain *job, double coincidence, fgt1d_probe *low) {
    fgt1d_probe next = *low;
    while (next.value >= 0) {
        double sum = 0;
        fgt1d_status status = fgt1d_pair_sum(job->pairs, 0, exp(next.at), &sum);
        if (status || coincidence > 0.95 * sum) return status;
        status = probe(residual, job, next.at - M_LN2, &next);
        if (status) return status;
    }
    *low = next;
    return FGT1D_OK;
}

/* The least root at which the residual rises: greater ones merge modes, and where it falls, ties
 * give way to the shape of the data. */
fgt1d_status fgt1d_improved_sheather_jones(fgt1d_pairs *pairs, double deviation, double coincidence,
                                           fgt1d_bandwidth_info *info) {
    chain job = {pairs, info->effective_samples};
    fgt1d_rows sorted = pairs->sorted;
    double start = finest_detail(sorted, deviation) * pow(job.n, -0.2),
           top = log(sorted.x[sorted.n - 1] / 2 - sorted.x[0] / 2), root = 0;
    fgt1d_pairs_expect(pairs, start);
    fgt1d_probe high;
    fgt1d_status status = probe(residual, &job, log(start), &high);
    if (!status) status = descend(&job, coincidence, &high);
    while (!status && high.at < top) {
        /* The chain's bandwidth rises with h, so a step of a negative residual passes no root. */
        fgt1d_probe low = high;
        double step = low.value < 0 ? fmax(-low.value, LEAST_STEP) : M_LN2 / 4;
        status = probe(residual, &job, fmin(low.at + step, top), &high);
        if (status || !(low.value < 0 && high.value >= 0)) continue;
        status = fgt1d_find_root(residual, &job, low, high, &root);
        info->bandwidth = exp(root);
        return status;
    }
    info->warnings = FGT1D_WARNING_NO_ROOT;
    return status;
}
