/* What only dense data reaches: the choice of cells, their edges, and long sums within them. */
#include "bin/grid.h"
#include "promise.h"

#include <math.h>

static problem new_binned(shape kind, int64_t n, int64_t m, double delta, fgt1d_method method) {
    problem p = new_problem(kind, n, m, delta, (uint64_t)n);
    p.options.method = method;
    return p;
}

static fgt1d_plan_info describe(const fgt1d_plan *plan) {
    fgt1d_plan_info info = FGT1D_PLAN_INFO_INIT;
    assert_ok(fgt1d_plan_describe(plan, &info));
    return info;
}

static fgt1d_method method_chosen(const problem *p) {
    fgt1d_plan *plan;
    assert_ok(plan_problem(p, &plan));
    fgt1d_method method = describe(plan).method;
    fgt1d_plan_destroy(plan);
    return method;
}

TEST(auto_bins_what_is_dense_and_sorts_what_is_not) {
    const struct {
        shape kind;
        int64_t n, m;
        double delta;
    } dense[] = {{UNIFORM, 90000, IDENTICAL, 1},
                 {NORMAL, 50000, 50000, 1e-2},
                 {LOGNORMAL, 90000, IDENTICAL, 1e-2},
                 {CAUCHY, 90000, IDENTICAL, 0.1},
                 {CLUSTERS, 50000, 50000, 1e-2},
                 {TIMESTAMPS, 90000, IDENTICAL, 1e11},
                 {OUTLIER, 90000, IDENTICAL, 1e-4},
                 {UNIFORM, 90000, 3, 1e-4},
                 {UNIFORM, 5, 90000, 1e-4}};
    for (size_t c = 0; c < COUNT(dense); c++) {
        problem p =
            new_binned(dense[c].kind, dense[c].n, dense[c].m, dense[c].delta, FGT1D_METHOD_AUTO);
        assert_int_equal(method_chosen(&p), FGT1D_METHOD_BINNED);
        assert_promise_on_every_isa(&p, 5);
        p.delta *= 1e-14;
        if (dense[c].kind != TIMESTAMPS) assert_int_equal(method_chosen(&p), FGT1D_METHOD_SORTED);
        free_problem(&p);
    }
}

TEST(auto_sweeps_points_in_order_unless_cells_cost_less) {
    problem clumps = new_binned(CLUMPS, 90000, IDENTICAL, 1, FGT1D_METHOD_AUTO),
            even = new_binned(GRID, 90000, IDENTICAL, 1e-2, FGT1D_METHOD_AUTO);
    assert_int_equal(method_chosen(&even), FGT1D_METHOD_BINNED);
    fgt1d_plan *plan;
    assert_ok(plan_problem(&clumps, &plan));
    /* The sweep holds the points in their own order, and nothing else. */
    assert_true(describe(plan).method == FGT1D_METHOD_SORTED && describe(plan).bytes < 9 * 90000);
    for (int step = 0; step < 3; step++) {
        assert_ok(fgt1d_plan_apply(plan, 1, clumps.strengths, clumps.values));
        assert_within_bound(&clumps, 5);
        clumps.delta = step ? 1 : 1e12;
        assert_ok(fgt1d_plan_set_delta(plan, clumps.delta));
    }
    clumps.sources[45678] = -1; /* which no run is likely to see */
    assert_promise(&clumps, 5);
    fgt1d_plan_destroy(plan);
    free_problem(&clumps);
    free_problem(&even);
}

/* A cell is then no wider than the spacing of the doubles in it. */
TEST(cells_at_the_limit_of_precision) {
    const double offsets[] = {1.7e18, -1.7e18, 0x1p60 - 4096, 1e300};
    for (size_t o = 0; o < COUNT(offsets); o++)
        for (int exponent = -8; exponent <= 12; exponent += 4) {
            problem p = new_binned(UNIFORM, 6000, o % 2 ? 4000 : IDENTICAL,
                                   ldexp(5e5, 2 * exponent), FGT1D_METHOD_BINNED);
            for (int64_t j = 0; j < p.n_sources; j++)
                p.sources[j] = offsets[o] + 8192 * p.sources[j];
            for (int64_t i = 0; o % 2 && i < p.n_targets; i++)
                p.targets[i] = offsets[o] + 8192 * p.targets[i];
            p.options.tolerance = 1e-12;
            assert_int_equal(method_chosen(&p), FGT1D_METHOD_BINNED);
            assert_promise_on_every_isa(&p, 5);
            free_problem(&p);
        }
}

static double widest_cell(int terms, double tolerance, double delta) {
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.tolerance = tolerance;
    fgt1d_binning_budget budget = fgt1d_binning_budget_of(&options, delta);
    return fgt1d_widest_grid(&budget, terms).width;
}

/* Cells as wide as the tolerance allows, and all the strength on the edge of one. */
TEST(an_impulse_in_the_widest_cells) {
    const double tolerances[] = {1e-2, 1e-6, 1e-10, 1e-12, 1e-14};
    for (size_t t = 0; t < COUNT(tolerances); t++)
        for (int terms = FEWEST_TERMS; terms <= MAX_TERMS; terms *= 2) {
            double delta = 1e-4;
            while (widest_cell(terms, tolerances[t], delta * 0.999) ==
                   widest_cell(terms, tolerances[t], delta))
                delta *= 0.999;
            problem p = new_binned(GRID, 4096, IDENTICAL, delta, FGT1D_METHOD_BINNED);
            memset(p.strengths, 0, 4096 * sizeof *p.strengths);
            p.strengths[2048] = 1;
            p.options.tolerance = tolerances[t];
            assert_promise_on_every_isa(&p, INT64_MAX);
            free_problem(&p);
        }
}

/* Equal terms round the same way each time, in a table that is settled whole or row by row. */
TEST(many_equal_strengths_in_one_cell) {
    for (int long_table = 0; long_table < 2; long_table++) {
        problem p = new_binned(UNIFORM, 400000, 2, long_table ? 1e-7 : 1, FGT1D_METHOD_BINNED);
        for (int64_t j = 0; j < p.n_sources; j++) {
            p.strengths[j] = j % 4 ? 0.1 : 0;
            if (j % 4) p.sources[j] = p.targets[0];
        }
        p.options.tolerance = 1e-14;
        p.options.threads = 1;
        assert_promise_on_every_isa(&p, 1);
        free_problem(&p);
    }
}

TEST(strays_between_and_beside_the_cells) {
    for (int distinct = 0; distinct < 2; distinct++) {
        problem p =
            new_binned(CLUSTERS, 70000, distinct ? 30000 : IDENTICAL, 0.02, FGT1D_METHOD_BINNED);
        uint64_t seed = 3;
        for (int64_t j = 0; j < p.n_targets; j += 29) {
            p.sources[j] += 6 * random_unit(&seed) - 3;
            p.targets[j] += 6 * random_unit(&seed) - 3;
        }
        p.sources[7] = -5e-324;
        p.options.threads = 3;
        for (int isa = 0; use_isa(isa); isa++) {
            assert_promise(&p, 3);
            for (int64_t i = 0; i < 29 * 24; i += 29)
                assert_true(fabsl(p.values[i] - true_value(&p, i)) <= 1e-10 * 2000);
        }
        free_problem(&p);
    }
}

TEST(the_same_call_gives_the_same_bits) {
    for (int threads = 1; threads <= 7; threads += 3) {
        problem p = new_binned(CAUCHY, 80000, IDENTICAL, 0.01, FGT1D_METHOD_AUTO);
        p.options.threads = threads;
        assert_promise(&p, 3);
        double *first = p.values;
        p.values = new_array(p.n_targets);
        assert_ok(solve(&p));
        assert_memory_equal(first, p.values, (size_t)p.n_targets * sizeof *first);
        free(first);
        free_problem(&p);
    }
}

TEST(a_binned_plan_follows_delta_down_to_sorting_and_back) {
    problem p = new_binned(NORMAL, 30000, 20000, 1, FGT1D_METHOD_AUTO);
    fgt1d_plan *plan;
    assert_ok(plan_problem(&p, &plan));
    const double deltas[] = {1e300, 1e-3, 0.5, 1e-20, 0.1};
    for (size_t d = 0; d < COUNT(deltas); d++) {
        p.delta = deltas[d];
        assert_ok(fgt1d_plan_set_delta(plan, p.delta));
        assert_int_equal(describe(plan).method, d != 3 ? FGT1D_METHOD_BINNED : FGT1D_METHOD_SORTED);
        assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
        assert_within_bound(&p, 4);
    }
    fgt1d_plan_destroy(plan);
    free_problem(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_bins_what_is_dense_and_sorts_what_is_not),
        cmocka_unit_test(auto_sweeps_points_in_order_unless_cells_cost_less),
        cmocka_unit_test(cells_at_the_limit_of_precision),
        cmocka_unit_test(an_impulse_in_the_widest_cells),
        cmocka_unit_test(many_equal_strengths_in_one_cell),
        cmocka_unit_test(strays_between_and_beside_the_cells),
        cmocka_unit_test(the_same_call_gives_the_same_bits),
        cmocka_unit_test(a_binned_plan_follows_delta_down_to_sorting_and_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
