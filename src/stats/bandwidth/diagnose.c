/* The thresholds that are not derived here are judgements, which test_warnings.c holds to seeded
 * samples of ordinary and of awkward data. */
#include "stats/bandwidth/diagnose.h"

#include "base/numbers.h"

/* Whether ties give a tenth of the kernel's sum over pairs of different observations, beyond what
 * rounding alone does: the step over the kernel's area. */
static bool ties_dominate(const fgt1d_evidence *evidence, double h, double n) {
    double expected = evidence->ties.step / (h * sqrt(2 * M_PI));
    return evidence->ties.coincidence - 1 / n > (0.1 + expected) * (evidence->pair_sum - 1 / n) &&
           evidence->ties.fraction > 0;
}

/* Whether an eighth of the bandwidth holds a quarter of the weight, and ten observations, so that
 * chance does not explain it. Weight that may be all at one value does not count. */
static bool hides_the_bulk(const fgt1d_evidence *evidence, double h, double n) {
    enum { RUNS = 256 }; /* of rows, taken whole: that errs by under 1% of them */
    fgt1d_rows sorted = evidence->sorted;
    int64_t runs = min_count(sorted.n, RUNS);
    double below[RUNS + 1] = {0};
    for (int64_t k = 0; k < runs; k++)
        below[k + 1] = below[k] + total_weight(slice_of(sorted, part_start(sorted.n, k, runs),
                                                        part_start(sorted.n, k + 1, runs)));
    double at_one_value = sqrt(fmax(evidence->ties.coincidence - 1 / n, 0)),
           wanted = (fmax(0.25, 10 / n) + at_one_value) * below[runs];
    for (int64_t first = 0, end = 1; end <= runs; end++) {
        double last = sorted.x[part_start(sorted.n, end, runs) - 1];
        while (first < end && last - sorted.x[part_start(sorted.n, first, runs)] > h / 8) first++;
        if (below[end] - below[first] >= wanted) return true;
    }
    return false;
}

void fgt1d_diagnose(const fgt1d_evidence *evidence, fgt1d_rule rule, fgt1d_bandwidth_info *info) {
    double h = info->bandwidth, n = info->effective_samples, step = evidence->ties.step;
    if (info->warnings == FGT1D_WARNING_LOWER_EDGE) info->step = step;
    /* Among fewer observations, chance makes ties and steps. */
    if (info->warnings || n < 20) return;
    /* Rounding makes a ripple of 2 exp(-2 (pi h / step)^2) of the density: 1.4% at half a step, and
     * 34% at 0.3. */
    if (h < step / 2) {
        info->warnings = evidence->nrd0 < step / 2 ? FGT1D_WARNING_DISCRETE : FGT1D_WARNING_ROUNDED;
        info->step = step;
    } else if (evidence->pair_sum > 0 && h < evidence->nrd0 / 2 && ties_dominate(evidence, h, n)) {
        info->warnings = FGT1D_WARNING_TIES;
    } else if (rule != FGT1D_RULE_UCV && hides_the_bulk(evidence, h, n)) {
        info->warnings = FGT1D_WARNING_OVERSMOOTHED;
    }
}
