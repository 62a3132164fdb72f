#include "bin/grid.h"

#include <float.h>

/* Shares of the tolerance; the sum of exponentials has the rest. Near the limits of a kernel that
 * needs the most, and narrower cells cost least. */
static double interpolation_share(fgt1d_budget budget) {
    return budget.kernel == KERNEL_GAUSSIAN && budget.tolerance > 1e-13 ? 0.5 : 0.05;
}
static const double SUMMATION_SHARE = 0.12;

/* In units of sqrt(delta). Wider cells would add to the rounding of their moments. */
static const double LARGEST_HALF_WIDTH = 1.7;

/* Widths then step by at most 3%, and k width is exact for k below 2^47. */
enum { WIDTH_BITS = 6 };

static fgt1d_budget budget_between_cells(int terms, fgt1d_budget budget) {
    /* The interpolation weights at any point have a 1-norm of at most this (Rivlin's bound, with
     * the constant that serves from four points on), and a 2-norm of at most sqrt(2). */
    double lebesgue_constant = 2 / M_PI * log(terms) + 0.975;
    budget.tolerance *= 1 - interpolation_share(budget) - SUMMATION_SHARE;
    budget.magnified *= lebesgue_constant * lebesgue_constant;
    budget.noise_magnified *= 2;
    return budget;
}

fgt1d_binning_budget fgt1d_binning_budget_of(const fgt1d_options *options, double delta) {
    fgt1d_binning_budget budget = {.whole = fgt1d_budget_of(options), .root = sqrt(delta)};
    if (budget.whole.kernel == KERNEL_OWN) return budget; /* it need not be smooth at 0 */
    for (int terms = MAX_TERMS; terms > FEWEST_TERMS && !budget.approximation.tables; terms /= 2) {
        budget.most_terms = terms;
        budget.approximation =
            fgt1d_choose_approximation(budget_between_cells(terms, budget.whole), NULL);
    }
    return budget;
}

fgt1d_grid fgt1d_grid_within(int terms, double width) {
    int exponent;
    double fraction = frexp(width, &exponent);
    return (fgt1d_grid){terms, ldexp(floor(fraction * (1 << WIDTH_BITS)), exponent - WIDTH_BITS)};
}

fgt1d_grid fgt1d_widest_grid(const fgt1d_binning_budget *budget, int terms) {
    /* Interpolating on a half-width r errs by 2 (r / 2)^P max|kernel^(P)| / P!, at the source and
     * again at the target. A periodic kernel's second image, and a point that rounding puts just
     * beyond its cell, add under 2.5%. */
    double allowed = interpolation_share(budget->whole) * budget->whole.tolerance /
                     (4.1 * fgt1d_derivative_bound(budget->whole.kernel, terms));
    for (int p = 2; p <= terms; p++) allowed *= p;
    for (int power = 1; power < terms; power *= 2) allowed = sqrt(allowed);
    return fgt1d_grid_within(terms, 2 * fmin(2 * allowed, LARGEST_HALF_WIDTH) * budget->root);
}

int fgt1d_plain_additions(const fgt1d_binning_budget *budget, fgt1d_grid grid) {
    /* Each addition may round a moment's total, and the kernel's series weighs the moments. */
    double half = grid.width / (2 * budget->root);
    double weight = exp(half * fgt1d_derivative_bound(budget->whole.kernel, 1));
    double additions = SUMMATION_SHARE * budget->whole.tolerance / (weight * DBL_EPSILON / 2);
    return (int)fmin(fmax(additions, 1), 1 << 28);
}
