/* Derivatives, the cumulative and periodic kernels, and sums of the caller's own. */
#include "promise.h"

#include <math.h>

enum { CUMULATIVE = 7, KERNELS };

static void set_kernel(problem *p, int kernel) {
    p->options.cumulative = kernel == CUMULATIVE;
    p->options.derivative = kernel % CUMULATIVE;
    p->options.tolerance = kernel % CUMULATIVE == 0 ? 1e-14 : kernel <= 2 ? 1e-12 : 1e-10;
}

static fgt1d_plan_info describe(const problem *p) {
    fgt1d_plan *plan;
    fgt1d_plan_info info = FGT1D_PLAN_INFO_INIT;
    assert_ok(plan_problem(p, &plan));
    assert_ok(fgt1d_plan_describe(plan, &info));
    fgt1d_plan_destroy(plan);
    return info;
}

TEST(an_impulse_traces_each_kernel_at_its_least_tolerance) {
    const double gaps[] = {1e-9, 2e-3, 7.8e-3, 1.0 / 64, 0.047, 0.4};
    enum { N = 2048 };
    for (int kernel = 0; kernel < KERNELS; kernel++)
        for (size_t c = 0; c < 2 * COUNT(gaps); c++) {
            problem p = new_problem(GRID, N, IDENTICAL, pow(N * gaps[c / 2], -2), 1);
            memset(p.strengths, 0, N * sizeof *p.strengths);
            p.strengths[N / 2 + 41 * c] = -0.7;
            set_kernel(&p, kernel);
            p.options.method = c % 2 ? FGT1D_METHOD_BINNED : FGT1D_METHOD_SORTED;
            if (c % 2 && kernel == CUMULATIVE) p.options.tolerance = 1e-13;
            if (c < 4) assert_int_equal(describe(&p).method, p.options.method);
            assert_promise_on_every_isa(&p, INT64_MAX);
            free_problem(&p);
        }
}

static problem random_problem(uint64_t *seed, int round) {
    shape kind = (shape)random_below(seed, SHAPES);
    fgt1d_method method = (fgt1d_method)random_below(seed, 4);
    double most = method == FGT1D_METHOD_DIRECT ? 200 : round % 16 ? 3000 : 25000;
    int64_t n = (int64_t)pow(most, sqrt(random_unit(seed))),
            m = (int64_t)pow(most, random_unit(seed));
    double width = shape_extent(kind) * pow(10, 1 - 5 * random_unit(seed));
    problem p = new_problem(kind, n, round % 3 ? m : IDENTICAL, width * width, *seed);
    for (int64_t j = 0; round % 2 && j < n; j++) p.strengths[j] -= 0.5;
    p.options.method = method;
    p.options.threads = 1 + (int)random_below(seed, 3);
    p.options.schedule = (fgt1d_schedule)random_below(seed, 3);
    return p;
}

static void loosen(problem *p, uint64_t *seed) {
    if (random_unit(seed) < 0.6)
        p->options.tolerance = pow(100 * p->options.tolerance, random_unit(seed)) / 100;
}

TEST(random_derivatives_and_cumulative_sums) {
    uint64_t seed = 11;
    for (int round = 0; round < 240; round++) {
        problem p = random_problem(&seed, round);
        set_kernel(&p, 1 + round % CUMULATIVE);
        loosen(&p, &seed);
        assert_promise_on_every_isa(&p, 6);
        free_problem(&p);
    }
}

TEST(random_periods_from_far_below_the_width_to_far_above) {
    uint64_t seed = 12;
    for (int round = 0; round < 280; round++) {
        problem p = random_problem(&seed, round);
        set_kernel(&p, round % 2 ? round / 2 % CUMULATIVE : 0);
        loosen(&p, &seed);
        double lowest = p.options.derivative ? 0.3 : 1e-3;
        p.options.period =
            sqrt(p.delta) *
            (round % 5 ? lowest * pow(1e3 / lowest, random_unit(&seed)) : 14 + round % 7);
        assert_promise_on_every_isa(&p, p.n_sources > 3000 ? 1 : 3);
        free_problem(&p);
    }
}

/* The points on the two sides of the seam are neighbours, to within far less than an ulp of the
 * period. */
TEST(a_narrow_kernel_wraps_exactly) {
    for (fgt1d_method method = FGT1D_METHOD_SORTED; method <= FGT1D_METHOD_DIRECT; method++)
        for (int seam = 0; seam < 2; seam++) {
            problem p = new_problem(NORMAL, 900, 700, 1e-26, 1);
            for (int64_t j = 0; j < p.n_sources; j++)
                p.sources[j] = 0.5 * seam + (double)(j % 3) + 1e-12 * p.sources[j];
            for (int64_t i = 0; i < p.n_targets; i++)
                p.targets[i] = -0.5 * seam + 1e-12 * p.targets[i];
            p.options.method = method;
            p.options.period = 1;
            p.options.tolerance = 1e-14;
            assert_promise_on_every_isa(&p, 20);
            free_problem(&p);
        }
}

TEST(a_kernel_much_wider_than_the_period_is_its_mean) {
    problem p = new_problem(CAUCHY, 500, 20, 1e200, 1);
    p.options.period = 1e-100;
    double mass = 0;
    for (int j = 0; j < 500; j++) mass += p.strengths[j];
    assert_ok(solve(&p));
    for (int i = 0; i < 20; i++)
        assert_true(fabs(p.values[i] / (mass * 2 * sqrt(M_PI) * 1e200) - 1) < 1e-14);
    p.options.derivative = 1;
    assert_ok(solve(&p));
    for (int i = 0; i < 20; i++) assert_true(p.values[i] == 0);
    free_problem(&p);
}

TEST(a_periodic_plan_crosses_between_series_and_sweep) {
    const double deltas[] = {1, 1e-4, 0.02, 1e-9, 3};
    for (int c = 0; c < 8; c++) {
        problem p =
            new_problem(NORMAL, c / 2 == FGT1D_METHOD_DIRECT ? 200 : 1500, 300, deltas[c % 2], 1);
        p.options.method = (fgt1d_method)(c / 2);
        p.options.period = 2;
        p.options.derivative = c % 3;
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        for (size_t d = 1; d < COUNT(deltas); d++) {
            assert_ok(fgt1d_plan_set_delta(plan, p.delta = deltas[d]));
            assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
            assert_within_bound(&p, 3);
        }
        fgt1d_plan_destroy(plan);
        free_problem(&p);
    }
}

TEST(the_factor_of_a_derivative_may_be_beyond_a_double) {
    for (int sign = -1; sign <= 1; sign += 2) {
        problem p = new_problem(UNIFORM, 600, 50, pow(10, 120 * sign - 2), 1);
        for (int j = 0; j < 600; j++)
            p.sources[j] *= pow(10, 60 * sign), p.strengths[j] *= pow(10, 250 * sign);
        for (int i = 0; i < 50; i++) p.targets[i] *= pow(10, 60 * sign);
        p.options.derivative = 6;
        assert_promise(&p, 10);
        free_problem(&p);
    }
}

TEST(sums_of_the_callers_own) {
    static const fgt1d_mode laplace[] = {{1, 0, 1, 0}},
                            ringing[] = {{2, 1, 0.3, 4}, {-1e-3, 0, 9, -2}};
    fgt1d_mode many[FGT1D_MAX_MODES];
    for (int k = 0; k < FGT1D_MAX_MODES; k++)
        many[k] = (fgt1d_mode){1.0 / (1 + k), 0.1, 1 + 0.05 * k, 0.1 * k};
    uint64_t seed = 13;
    for (int round = 0; round < 32; round++) {
        problem p = random_problem(&seed, 1 + round % 15);
        if (p.options.method == FGT1D_METHOD_BINNED) p.options.method = FGT1D_METHOD_AUTO;
        p.options.modes = round == 0 ? many : round % 2 ? laplace : ringing;
        p.options.n_modes = round == 0 ? FGT1D_MAX_MODES : round % 2 ? 1 : 2;
        p.options.tolerance = round % 2 ? 1e-14 : 1e-12;
        loosen(&p, &seed);
        assert_promise_on_every_isa(&p, round ? 3 : 1);
        free_problem(&p);
    }
}

TEST(a_plan_copies_the_callers_sum) {
    fgt1d_mode given = {1, 0, 2, 0}, kept = given;
    problem p = new_problem(UNIFORM, 500, IDENTICAL, 0.01, 1);
    p.options.n_modes = 1;
    p.options.modes = &given;
    fgt1d_plan *plan;
    assert_ok(plan_problem(&p, &plan));
    given.t_re = NAN;
    p.options.modes = &kept;
    assert_ok(fgt1d_plan_set_delta(plan, p.delta = 1e-5));
    assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
    assert_within_bound(&p, 10);
    fgt1d_plan_destroy(plan);
    free_problem(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_impulse_traces_each_kernel_at_its_least_tolerance),
        cmocka_unit_test(random_derivatives_and_cumulative_sums),
        cmocka_unit_test(random_periods_from_far_below_the_width_to_far_above),
        cmocka_unit_test(a_narrow_kernel_wraps_exactly),
        cmocka_unit_test(a_kernel_much_wider_than_the_period_is_its_mean),
        cmocka_unit_test(a_periodic_plan_crosses_between_series_and_sweep),
        cmocka_unit_test(the_factor_of_a_derivative_may_be_beyond_a_double),
        cmocka_unit_test(sums_of_the_callers_own),
        cmocka_unit_test(a_plan_copies_the_callers_sum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
