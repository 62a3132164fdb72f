#include "slab/near_pairs.h"

#include "base/numbers.h"

#include <float.h>

/* Shares of the tolerance. A pair is either left out, or evaluated and then added up. */
static const double LEFT_OUT_SHARE = 0.1, ADDITION_SHARE = 0.3;

/* For each polynomial. Near the least tolerances, their own rounding needs room too. */
static double polynomial_share(fgt1d_budget budget) {
    return budget.kernel == KERNEL_GAUSSIAN && budget.tolerance > 1e-12 ? 0.59 : 0.2;
}

double fgt1d_pair_reach(const fgt1d_binning_budget *budget) {
    return budget->root *
           fgt1d_kernel_reach(budget->whole.kernel, LEFT_OUT_SHARE * budget->whole.tolerance);
}

int fgt1d_most_places(const fgt1d_binning_budget *budget) {
    return (int)fmin(ADDITION_SHARE * budget->whole.tolerance / (DBL_EPSILON / 2), MAX_PLACES);
}

static void fill_exponential(fgt1d_pair_kernel *kernel, double error) {
    /* Interpolation errs by 2 (ln 2 / 4)^P / P! times a value near the middle, under 1.45 times the
     * least. */
    int terms = 2;
    double bound = 2.9 * (M_LN2 / 4) * (M_LN2 / 8);
    while (bound > error) bound *= M_LN2 / 4 / ++terms;
    double *series = kernel->exponential;
    series[0] = 1;
    for (int n = 1; n < MAX_INTERPOLATED_TERMS; n++) series[n] = series[n - 1] * M_LN2 / n;
    fgt1d_economize(series, terms + 4, terms, 0.5, 1, 1);
    kernel->exponential_terms = terms;
}

/* erfc(d / 2) / 2 over the Gaussian, for d from 0 to 12, which is beyond every reach. */
static double tail_factor(double v) {
    double z = 3 * (1 + v) / (2 - v);
    return erfc(z) * exp(z * z) / 2;
}

/* The derivative of p(d) exp(-d^2 / 4) has the factor p' - d p / 2. */
static void fill_derivative_factor(fgt1d_pair_kernel *kernel, int order) {
    double factor[MAX_INTERPOLATED_TERMS] = {1};
    for (int n = 0; n < order; n++) {
        double before = 0;
        for (int p = 0; p <= n + 1; p++) {
            double next = (p + 1) * factor[p + 1] - before / 2;
            before = factor[p];
            factor[p] = next;
        }
    }
    memcpy(kernel->factor, factor, sizeof factor);
    kernel->factor_terms = order + 1;
}

void fgt1d_fill_pair_kernel(fgt1d_pair_kernel *kernel, const fgt1d_binning_budget *budget) {
    double error = polynomial_share(budget->whole) * budget->whole.tolerance;
    const double *signs = budget->approximation.tables->signs;
    *kernel = (fgt1d_pair_kernel){.kernel = budget->whole.kernel,
                                  .signs = {signs[0], signs[1]},
                                  .scale = 1 / budget->root,
                                  .binary_scale = 1 / (budget->root * sqrt(4 * M_LN2)),
                                  .reach = fgt1d_pair_reach(budget)};
    fill_exponential(kernel, error);
    if (kernel->kernel == KERNEL_CUMULATIVE)
        kernel->factor_terms = fgt1d_interpolate_in_powers(tail_factor, error, kernel->factor);
    else
        fill_derivative_factor(kernel, (int)kernel->kernel);
}

void fgt1d_sum_near_pairs(const fgt1d_pair_kernel *kernel, const fgt1d_isa *isa,
                          const fgt1d_pair_problem *problem) {
    pair_loops(isa)->sum(kernel, problem);
    for (int64_t v = 0; kernel->kernel == KERNEL_CUMULATIVE && v < problem->n_vectors; v++) {
        const double *strengths = problem->strengths + v * problem->stride;
        double *values = problem->values + v * problem->value_stride, mass = 0, lost = 0;
        for (int64_t i = 0; i < problem->n; i++) {
            values[problem->order[i]] += mass + lost;
            add_exactly(&mass, &lost, strengths[i]);
        }
    }
}
