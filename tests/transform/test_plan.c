/* Plans, and the ways that arrays may be passed. */
#include "promise.h"

#include <pthread.h>

static const fgt1d_method methods[] = {FGT1D_METHOD_AUTO, FGT1D_METHOD_SORTED, FGT1D_METHOD_BINNED,
                                       FGT1D_METHOD_DIRECT};
static const shape kinds[] = {NORMAL, GRID, DESCENDING};

TEST(a_plan_owns_its_points_and_takes_any_delta) {
    for (size_t c = 0; c < COUNT(methods) * COUNT(kinds) * 2; c++) {
        int64_t m = c % 2 ? IDENTICAL : 700;
        problem p = new_problem(kinds[c / 2 % COUNT(kinds)], 1500, m, 1e-3, c);
        problem gone = new_problem(kinds[c / 2 % COUNT(kinds)], 1500, m, 1e-3, c);
        gone.options.method = methods[c / 2 / COUNT(kinds)];
        fgt1d_plan *plan;
        assert_ok(plan_problem(&gone, &plan));
        memset(gone.sources, 0, 1500 * sizeof(double));
        memset(gone.targets, 0, 700 * sizeof(double));
        free_problem(&gone);
        const double deltas[] = {1e-3, 1e-12, 50, 1e-5, 1e-3};
        for (size_t d = 0; d < COUNT(deltas); d++) {
            p.delta = deltas[d];
            if (d > 0) assert_ok(fgt1d_plan_set_delta(plan, p.delta));
            assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
            assert_within_bound(&p, 30);
        }
        fgt1d_plan_destroy(plan);
        free_problem(&p);
    }
}

TEST(each_vector_of_a_batch_keeps_the_promise) {
    enum { N = 1100, M = 600 };
    const double sizes[] = {1, 1e-305, 0, 1e302, -3};
    for (size_t c = 0; c < 2 * COUNT(methods); c++) {
        int64_t vectors = c % 2 ? (int64_t)COUNT(sizes) : 3;
        problem p = new_problem(UNIFORM, N, M, 1e-3, c);
        p.options.method = methods[c / 2];
        double *strengths = new_strengths(vectors * N, -1, c), *values = new_array(vectors * M);
        for (int64_t j = 0; c % 2 && j < vectors * N; j++) strengths[j] *= sizes[j / N];
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        assert_ok(fgt1d_plan_apply(plan, 0, NULL, NULL));
        assert_ok(fgt1d_plan_apply(plan, vectors, strengths, values));
        for (int64_t v = 0; v < vectors; v++) {
            memcpy(p.strengths, strengths + v * N, N * sizeof *strengths);
            memcpy(p.values, values + v * M, M * sizeof *values);
            assert_within_bound(&p, 30);
        }
        fgt1d_plan_destroy(plan);
        free(strengths);
        free(values);
        free_problem(&p);
    }
}

TEST(inputs_are_never_written_unless_they_are_the_output) {
    enum { N = 1500 };
    for (size_t c = 0; c < COUNT(methods) * COUNT(kinds); c++) {
        problem p = new_problem(kinds[c % COUNT(kinds)], N, N, 1e-3, c);
        p.options.method = methods[c / COUNT(kinds)];
        assert_promise(&p, 10);
        for (int output = 0; output < 3; output++) {
            problem q = new_problem(kinds[c % COUNT(kinds)], N, N, 1e-3, c);
            double *inputs[] = {q.sources, q.strengths, q.targets};
            const double *originals[] = {p.sources, p.strengths, p.targets};
            assert_ok(fgt1d_transform(N, q.sources, q.strengths, N, q.targets, q.delta,
                                      inputs[output], &p.options));
            for (int i = 0; i < 3; i++)
                if (i != output) assert_memory_equal(inputs[i], originals[i], N * sizeof(double));
            memcpy(p.values, inputs[output], N * sizeof(double));
            assert_within_bound(&p, 30);
            free_problem(&q);
        }
        free_problem(&p);
    }
}

TEST(no_sources_give_zeros_and_no_targets_do_nothing) {
    double points[] = {1, 2}, values[] = {7, 7};
    assert_ok(fgt1d_transform(2, points, points, 0, NULL, 1, NULL, NULL));
    assert_ok(fgt1d_transform(0, NULL, NULL, 0, NULL, 1, NULL, NULL));
    fgt1d_plan *plan;
    assert_ok(fgt1d_plan_create(&plan, 0, NULL, 2, points, 1, NULL));
    assert_ok(fgt1d_plan_set_delta(plan, 2));
    assert_ok(fgt1d_plan_apply(plan, 1, NULL, values));
    assert_true(values[0] == 0 && values[1] == 0);
    fgt1d_plan_destroy(plan);
    fgt1d_plan_destroy(NULL);
}

TEST(a_plan_reports_its_choices) {
    problem p = new_problem(UNIFORM, 100000, IDENTICAL, 0.5, 1);
    p.options.threads = 3;
    p.options.tolerance = 1e-6;
    fgt1d_plan *plan;
    fgt1d_plan_info info = FGT1D_PLAN_INFO_INIT;
    for (int isa = 0; use_isa(isa); isa++) {
        assert_ok(plan_problem(&p, &plan));
        assert_ok(fgt1d_plan_describe(plan, &info));
        assert_string_equal(info.isa, getenv("FGT1D_ISA"));
        fgt1d_plan_destroy(plan);
    }
    assert_true(info.method == FGT1D_METHOD_SORTED && info.schedule == FGT1D_SCHEDULE_BLOCKS);
    assert_true(info.modes == 4 && info.threads == 3 && info.delta == 0.5);
    assert_true(info.n_sources == 100000 && info.n_targets == 100000);
    assert_in_range(info.bytes, 14 * 100000, 15 * 100000);

    assert_ok(fgt1d_plan_create(&plan, 3, p.sources, 3, p.sources, 1, NULL));
    assert_ok(fgt1d_plan_describe(plan, &info));
    assert_true(info.method == FGT1D_METHOD_DIRECT && info.modes == 0 && info.threads == 1);
    fgt1d_plan_destroy(plan);
    free_problem(&p);
}

typedef struct {
    const fgt1d_plan *plan;
    const problem *solved;
    int mismatches;
} sharer;

static void *apply_repeatedly(void *argument) {
    sharer *self = argument;
    const problem *p = self->solved;
    double *values = new_array(p->n_targets);
    for (int round = 0; round < 5; round++)
        self->mismatches += fgt1d_plan_apply(self->plan, 1, p->strengths, values) != FGT1D_OK ||
                            memcmp(values, p->values, (size_t)p->n_targets * sizeof *values) != 0;
    free(values);
    return NULL;
}

TEST(threads_share_a_plan) {
    enum { THREADS = 4 };
    for (int m = 0; m < 2; m++) {
        problem p = new_problem(CAUCHY, 60000, 40000, 1e-4, 1);
        p.options.method = methods[m];
        p.options.pinning = FGT1D_PINNING_SPREAD;
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
        assert_within_bound(&p, 10);
        pthread_t threads[THREADS];
        sharer sharers[THREADS];
        for (int t = 0; t < THREADS; t++) {
            sharers[t] = (sharer){plan, &p, 0};
            assert_int_equal(pthread_create(&threads[t], NULL, apply_repeatedly, &sharers[t]), 0);
        }
        for (int t = 0; t < THREADS; t++) assert_int_equal(pthread_join(threads[t], NULL), 0);
        for (int t = 0; t < THREADS; t++) assert_int_equal(sharers[t].mismatches, 0);
        fgt1d_plan_destroy(plan);
        free_problem(&p);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plan_owns_its_points_and_takes_any_delta),
        cmocka_unit_test(each_vector_of_a_batch_keeps_the_promise),
        cmocka_unit_test(inputs_are_never_written_unless_they_are_the_output),
        cmocka_unit_test(no_sources_give_zeros_and_no_targets_do_nothing),
        cmocka_unit_test(a_plan_reports_its_choices),
        cmocka_unit_test(threads_share_a_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
