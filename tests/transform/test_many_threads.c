/* A server's team takes other paths than one thread does, to the same bits. */
#include "promise.h"

#include <math.h>

static const struct {
    shape kind;
    double delta, tolerance;
} inputs[] = {{UNIFORM, 1e-8, 1e-10}, {UNIFORM, 1e-7, 1e-13}, {UNIFORM, 1e-14, 1e-10},
              {CAUCHY, 1e-2, 1e-10},  {CLUSTERS, 1e-5, 1e-8}, {BURSTS, 1e3, 1e-12},
              {GRID, 1e-8, 1e-10},    {CLUMPS, 1, 1e-10},     {ROUNDED, 1e-12, 1e-10}};

static problem new_input(size_t c) {
    problem p =
        new_problem(inputs[c].kind, 400000, c % 3 == 2 ? 90000 : IDENTICAL, inputs[c].delta, c);
    p.options.method = FGT1D_METHOD_AUTO;
    p.options.tolerance = inputs[c].tolerance;
    p.options.cumulative = c % 4 == 3;
    return p;
}

static void assert_same_bits(problem *p, fgt1d_status (*call)(const problem *)) {
    double *alone = new_array(p->n_targets);
    for (int threads = 1; threads <= 47; threads += 23) {
        p->options.threads = threads;
        for (int64_t i = 0; i < p->n_targets; i++) p->values[i] = NAN;
        assert_ok(call(p));
        if (threads == 1) memcpy(alone, p->values, (size_t)p->n_targets * sizeof *alone);
        assert_memory_equal(alone, p->values, (size_t)p->n_targets * sizeof *alone);
    }
    assert_within_bound(p, 3);
    free(alone);
}

static fgt1d_status solve_by_plan(const problem *p) {
    fgt1d_plan *plan;
    fgt1d_status status = plan_problem(p, &plan);
    if (!status) status = fgt1d_plan_apply(plan, 1, p->strengths, p->values);
    fgt1d_plan_destroy(plan);
    return status;
}

static fgt1d_status solve_by_accumulators(const problem *p) {
    fgt1d_accumulator *halves[2] = {NULL, NULL};
    fgt1d_status status = FGT1D_OK;
    for (int64_t i = 0, n = p->n_sources / 2; !status && i < 2; i++) {
        status = fgt1d_accumulator_create(&halves[i], p->delta, &p->options);
        if (!status)
            status = fgt1d_accumulator_add(halves[i], n, p->sources + i * n, p->strengths + i * n);
    }
    if (!status) status = fgt1d_accumulator_merge(halves[0], halves[1]);
    if (!status)
        status = fgt1d_accumulator_evaluate(halves[0], p->n_targets, p->targets, p->values);
    fgt1d_accumulator_destroy(halves[0]);
    fgt1d_accumulator_destroy(halves[1]);
    return status;
}

TEST(calls_plans_and_accumulators_give_the_same_bits) {
    for (size_t c = 0; c < COUNT(inputs); c++) {
        problem p = new_input(c);
        assert_same_bits(&p, solve);
        assert_same_bits(&p, solve_by_plan);
        if (c != 2) assert_same_bits(&p, solve_by_accumulators);
        free_problem(&p);
    }
}

/* A bad vector is named, and an extreme one scaled, in the first group of a batch or a later one.
 */
TEST(a_batch_keeps_each_vector_apart) {
    enum { VECTORS = 35, N = 140000 };
    for (int c = 0; c < 4; c++) {
        problem p = new_problem(c % 2 ? CAUCHY : UNIFORM, N, 500, 1e-3, 1), one = p;
        p.options.method = FGT1D_METHOD_AUTO;
        double *strengths = new_strengths(VECTORS * N, -1, 1), *values = new_array(VECTORS * 500);
        int64_t odd = c < 2 ? 1 : VECTORS - 1;
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        strengths[odd * N + 7] = NAN;
        assert_int_equal(fgt1d_plan_apply(plan, VECTORS, strengths, values),
                         FGT1D_ERROR_NOT_FINITE);
        assert_int_equal(fgt1d_last_error()->index, odd * N + 7);
        for (int64_t i = 0; i < VECTORS * 500; i++) assert_true(values[i] == 0);
        strengths[odd * N + 7] = 1;
        for (int64_t j = 0; j < N; j++) strengths[odd * N + j] *= c % 2 ? 1e-307 : 1e305;
        assert_ok(fgt1d_plan_apply(plan, VECTORS, strengths, values));
        for (int64_t v = 0; v < VECTORS; v++) {
            one.strengths = strengths + v * N;
            one.values = values + v * 500;
            assert_within_bound(&one, 1);
        }
        fgt1d_plan_destroy(plan);
        free(strengths);
        free(values);
        free_problem(&p);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_plans_and_accumulators_give_the_same_bits),
        cmocka_unit_test(a_batch_keeps_each_vector_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
