#include "approx/budget.h"

#include <float.h>
#include <math.h>

/* The rounding on the way from one source to one target, in units of the rounding weight times
 * DBL_EPSILON / 2. The first is twice the most that impulses have been measured to lose. The plain
 * recurrence adds at most 5 at every step of the two segments that hold them. */
enum { COMPENSATED_ROUNDINGS = 4, PLAIN_ROUNDINGS = 2 * 5 * MAX_STEPS };

/* Series are cut in the source's segment, across whole segments, and in the target's segment.
 * The fourth share covers the tail, and residuals that reach back from a table row. */
enum { BUDGET_SHARES = 4 };

fgt1d_budget fgt1d_budget_of(const fgt1d_options *options) {
    /* With a period of at least 16, the fit's error reaches a target from up to three images, and
     * the neighbouring images lower no kernel's peak by 1%. */
    return options->period > 0 ? (fgt1d_budget){kernel_of(options), 0.99 * options->tolerance, 3, 1}
                               : (fgt1d_budget){kernel_of(options), options->tolerance, 1, 1};
}

/* What the budget leaves for the series after the fit and the rounding, over the peak. */
static double slack(fgt1d_budget budget, const fgt1d_soe *soe, double peak, bool compensated) {
    double rounding = fgt1d_rounding_weight(soe) / peak * DBL_EPSILON / 2;
    double left = budget.tolerance - budget.noise_magnified * COMPENSATED_ROUNDINGS * rounding;
    return left / budget.magnified - soe->error - (compensated ? 0 : PLAIN_ROUNDINGS * rounding);
}

/* The tail beyond the reach is at most 1e-4 of this, and must fit in one share. */
static bool is_enough(double left, const fgt1d_soe *soe) {
    return left >= 1e-3 * fmax(soe->error, 1e-14);
}

int fgt1d_lowest_rung(fgt1d_budget budget) {
    const fgt1d_soe_ladder *ladder = &fgt1d_ladders[budget.kernel];
    for (int rung = 0; rung < ladder->count; rung++)
        if (is_enough(slack(budget, &ladder->sum[rung], ladder->peak, true), &ladder->sum[rung]))
            return rung;
    return -1;
}

fgt1d_approximation fgt1d_choose_approximation(fgt1d_budget budget, const fgt1d_decay_tables *own) {
    int rung = own ? -1 : fgt1d_lowest_rung(budget);
    const fgt1d_decay_tables *tables = rung < 0 ? own : fgt1d_built_in_tables(budget.kernel, rung);
    if (!tables || !is_enough(slack(budget, tables->soe, tables->peak, true), tables->soe))
        return (fgt1d_approximation){0};
    fgt1d_approximation approximation = {
        .tables = tables,
        .compensated = !is_enough(slack(budget, tables->soe, tables->peak, false), tables->soe)};
    approximation.taylor_budget =
        slack(budget, tables->soe, tables->peak, approximation.compensated) * tables->peak /
        BUDGET_SHARES;
    approximation.table_degree =
        taylor_degree(&approximation, 0.5 / tables->rows_per_unit, INFINITY);
    return approximation;
}
