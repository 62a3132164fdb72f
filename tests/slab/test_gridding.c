/* Gaussian gridding by itself, against the kernel in long double. */
#include "slab/gridding.h" /* before cmocka, whose macro has the name of its fail() */

#include "check.h"
#include "problem.h"
#include "worst.h"

static fgt1d_gridding gridding_at(double tolerance, double delta, int derivative) {
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.tolerance = tolerance;
    options.derivative = derivative;
    fgt1d_binning_budget budget = fgt1d_binning_budget_of(&options, delta);
    return fgt1d_gridding_for(&budget);
}

/* To a thousandth. */
static double least_tolerance(int knots, double delta) {
    double tolerance = 0.5, factor = 0.1;
    while (factor < 0.9995) {
        int next = gridding_at(tolerance * factor, delta, 0).knots;
        if (next > 0 && next <= knots)
            tolerance *= factor;
        else
            factor = sqrt(factor);
    }
    return tolerance;
}

/* The worst error at seeded targets around sources that all lie at y. */
static double error_around(const fgt1d_gridding *gridding, double delta, double y, int64_t n,
                           uint64_t *seed) {
    int64_t m = 130 + random_below(seed, 64);
    double *x = new_array(m), *values = new_array(m), *sources = new_array(n),
           *strengths = new_array(n), reach = 16 * sqrt(delta), error = 0;
    for (int64_t i = 0; i < m; i++) x[i] = y + (i > 0) * reach * (2 * random_unit(seed) - 1);
    for (int64_t j = 0; j < n; j++) sources[j] = y, strengths[j] = 0.1;
    fgt1d_cells cells = {.grid = gridding->grid,
                         .window = fgt1d_window_over(gridding->grid,
                                                     (fgt1d_interval){y - reach, y + reach}, 0,
                                                     WHOLE_LINE)};
    assert_true(cells.window.cells > 0);
    double *knots = new_array(gridding_length(gridding, &cells));
    fgt1d_sum_by_gridding(
        gridding, fgt1d_choose_isa(),
        &(fgt1d_gridding_problem){&cells, {n, sources}, {m, x}, strengths, values, knots});
    for (int64_t i = 0; i < m; i++) {
        long double d = ((long double)x[i] - y) / sqrtl(delta);
        error = worse(error, (double)fabsl(values[i] / ((long double)n * 0.1) - expl(-d * d / 4)));
    }
    free(x), free(values), free(sources), free(strengths), free(knots);
    return error;
}

/* Delta moves the spacing through all its roundings, and the impulse lies at a cell's centre, at
 * its edge or anywhere. One source leaves the 40% for summation unspent. */
TEST(impulses_keep_their_share_at_each_least_tolerance) {
    uint64_t seed = 1;
    for (int isa = 0; use_isa(isa); isa++)
        for (int trial = 0; trial < 180; trial++) {
            const double scales[] = {1, 1e-300, 1e300, 1e-9}, offsets[] = {0, -3, 1e9, -1e14, 40};
            int knots = 8 * (1 + trial % 3);
            double delta = scales[trial % 4] * exp2(2 * random_unit(&seed)),
                   tolerance = least_tolerance(knots, delta);
            fgt1d_gridding gridding = gridding_at(tolerance, delta, 0);
            assert_int_equal(gridding.knots, knots);
            fgt1d_fill_gridding_weights(&gridding);
            const double within[] = {0, 0.5, random_unit(&seed)};
            double y = (offsets[trial % 5] + within[trial / 3 % 3]) * gridding.grid.width;
            double share = error_around(&gridding, delta, y, 1, &seed) / tolerance;
            if (!(share <= 0.6)) fail_msg("%g of the tolerance in trial %d", share, trial);
        }
}

/* Equal terms round the same way each time. */
TEST(the_most_sources_may_all_be_tied) {
    uint64_t seed = 2;
    double tolerance = least_tolerance(MAX_GRIDDING_KNOTS, 1);
    fgt1d_gridding gridding = gridding_at(tolerance, 1, 0);
    fgt1d_fill_gridding_weights(&gridding);
    for (int isa = 0; use_isa(isa); isa++)
        assert_true(error_around(&gridding, 1, random_unit(&seed), gridding.most_sources, &seed) <=
                    tolerance);
}

TEST(it_takes_the_default_tolerance_but_no_other_kernel) {
    assert_int_equal(gridding_at(1e-10, 1, 0).knots, MAX_GRIDDING_KNOTS);
    assert_int_equal(gridding_at(1e-11, 1, 0).most_sources, 0);
    assert_int_equal(gridding_at(1e-4, 1, 2).most_sources, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(impulses_keep_their_share_at_each_least_tolerance),
        cmocka_unit_test(the_most_sources_may_all_be_tied),
        cmocka_unit_test(it_takes_the_default_tolerance_but_no_other_kernel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
