/* Plans and workspaces keep their scratch, so that a time loop allocates nothing. */
#include "scratch_bytes.h"

#include <math.h>
#include <pthread.h>

static const struct {
    shape kind;
    fgt1d_method method;
    double delta, period;
} loops[] = {{UNIFORM, FGT1D_METHOD_AUTO, 1e-4, 0},  {UNIFORM, FGT1D_METHOD_AUTO, 1e-10, 0},
             {UNIFORM, FGT1D_METHOD_AUTO, 1e-14, 0}, {CAUCHY, FGT1D_METHOD_AUTO, 1e-3, 0},
             {CLUSTERS, FGT1D_METHOD_AUTO, 1e-4, 0}, {BURSTS, FGT1D_METHOD_AUTO, 1, 0},
             {NORMAL, FGT1D_METHOD_SORTED, 1e-6, 0}, {NORMAL, FGT1D_METHOD_AUTO, 1e-9, 2},
             {NORMAL, FGT1D_METHOD_AUTO, 1, 2}};

static problem new_loop(size_t c, int threads) {
    problem p = new_problem(loops[c].kind, 140000, c % 3 ? IDENTICAL : 70000, loops[c].delta, c);
    p.options.method = loops[c].method;
    p.options.period = loops[c].period;
    p.options.threads = threads;
    return p;
}

static int64_t bytes_of(const fgt1d_plan *plan) {
    fgt1d_plan_info info = FGT1D_PLAN_INFO_INIT;
    assert_ok(fgt1d_plan_describe(plan, &info));
    return info.bytes;
}

static void assert_applies_again_for_free(fgt1d_plan *plan, const problem *p, int64_t vectors) {
    double *strengths = new_strengths(vectors * p->n_sources, -1, 1),
           *first = new_array(vectors * p->n_targets), *again = new_array(vectors * p->n_targets);
    int64_t before = bytes_of(plan);
    watch_heap(-1);
    assert_ok(fgt1d_plan_apply(plan, vectors, strengths, first));
    int64_t kept = stop_watching_heap().live_bytes, reported = bytes_of(plan) - before;
    assert_true(reported <= kept && reported >= kept / 2);
    watch_heap(-1);
    for (int step = 0; step < 3; step++)
        assert_ok(fgt1d_plan_apply(plan, vectors, strengths, again));
    assert_int_equal(stop_watching_heap().allocations, 0);
    assert_memory_equal(first, again, (size_t)(vectors * p->n_targets) * sizeof *first);
    free(strengths);
    free(first);
    free(again);
}

TEST(applying_a_plan_again_allocates_nothing) {
    for (size_t c = 0; c < 2 * COUNT(loops); c++) {
        problem p = new_loop(c / 2, c % 2 ? 5 : 1);
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        assert_applies_again_for_free(plan, &p, c % 4 == 1 ? 9 : 1);
        assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
        assert_within_bound(&p, 2);
        fgt1d_plan_destroy(plan);
        free_problem(&p);
    }
}

TEST(nor_does_a_plan_with_widths) {
    for (int wide = 0; wide < 2; wide++) {
        problem p = new_loop(0, 3);
        double *deltas = new_strengths(p.n_sources, 0, 2);
        for (int64_t j = 0; j < p.n_sources; j++) deltas[j] = pow(wide ? 1e-12 : 0.01, deltas[j]);
        fgt1d_plan *plan;
        assert_ok(fgt1d_plan_create_widths(&plan, p.n_sources, p.sources, p.n_targets, p.targets,
                                           deltas, &p.options));
        assert_applies_again_for_free(plan, &p, 1);
        fgt1d_plan_destroy(plan);
        free(deltas);
        free_problem(&p);
    }
}

static void move_points(const problem *p, uint64_t *seed) {
    for (int64_t j = 0; j < p->n_sources; j++)
        p->sources[j] += sqrt(p->delta) * (random_unit(seed) - 0.5);
}

TEST(a_workspace_serves_moving_points_and_changes_no_bit) {
    enum { FIRST_STEPS = 4, STEPS = 8 };
    uint64_t seed = 1;
    for (size_t c = 0; c < COUNT(loops); c++) {
        problem p = new_loop(c, 1);
        double *kept = new_array(p.n_targets);
        assert_ok(fgt1d_workspace_create(&p.options.workspace));
        int64_t first_bytes = 0, later_bytes = 0;
        for (int step = 0; step < FIRST_STEPS + STEPS; step++) {
            move_points(&p, &seed);
            watch_heap(-1);
            assert_ok(solve(&p));
            *(step < FIRST_STEPS ? &first_bytes : &later_bytes) += stop_watching_heap().peak_bytes;
        }
        /* A slab that the points give a new way may need a small block once. */
        if (!(later_bytes <= first_bytes / 10))
            fail_msg("%lld bytes after %lld in loop %zu", (long long)later_bytes,
                     (long long)first_bytes, c);
        watch_heap(-1);
        assert_ok(solve(&p));
        assert_int_equal(stop_watching_heap().allocations, 0);
        memcpy(kept, p.values, (size_t)p.n_targets * sizeof *kept);
        fgt1d_workspace_destroy(p.options.workspace);
        p.options.workspace = NULL;
        assert_promise(&p, 2);
        assert_memory_equal(kept, p.values, (size_t)p.n_targets * sizeof *kept);
        free(kept);
        free_problem(&p);
    }
}

TEST(a_workspace_lets_go_of_what_is_no_longer_used) {
    problem large = new_loop(2, 1), small = new_problem(UNIFORM, 2000, IDENTICAL, 1e-9, 1);
    watch_heap(-1);
    assert_ok(fgt1d_workspace_create(&large.options.workspace));
    small.options.workspace = large.options.workspace;
    assert_ok(solve(&large));
    int64_t held = stop_watching_heap().live_bytes;
    for (small.n_sources = 20; small.n_sources <= 2000; small.n_sources += 60) {
        small.n_targets = small.n_sources;
        assert_ok(solve(&small));
    }
    assert_true(stop_watching_heap().live_bytes < held / 2);
    fgt1d_workspace_destroy(large.options.workspace);
    assert_int_equal(stop_watching_heap().live_bytes, 0);
    free_problem(&large);
    free_problem(&small);
}

static int outlive_the_call(void *plan) {
    double x[] = {0, 1};
    return !*(fgt1d_plan **)plan && fgt1d_plan_create(plan, 2, x, 2, x, 1, NULL) != FGT1D_OK;
}

TEST(nothing_that_outlives_a_call_comes_from_its_workspace) {
    problem p = new_loop(1, 2);
    fgt1d_plan *plan, *made_by_check = NULL;
    watch_heap(-1);
    assert_ok(fgt1d_workspace_create(&p.options.workspace));
    assert_ok(plan_problem(&p, &plan));
    fgt1d_set_cancel_check(outlive_the_call, &made_by_check);
    assert_ok(solve(&p));
    fgt1d_set_cancel_check(NULL, NULL);
    fgt1d_workspace_destroy(p.options.workspace);
    assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
    assert_within_bound(&p, 2);
    assert_non_null(made_by_check);
    fgt1d_plan_destroy(made_by_check);
    fgt1d_plan_destroy(plan);
    assert_true(stop_watching_heap().live_bytes < 4096); /* the threads' own */
    assert_int_equal(fgt1d_workspace_create(NULL), FGT1D_ERROR_NULL);
    fgt1d_workspace_destroy(NULL);
    free_problem(&p);
}

static void *solve_often(void *given) {
    for (int step = 0; step < 3; step++)
        if (solve(given) != FGT1D_OK) return given;
    return NULL;
}

TEST(threads_may_share_a_workspace) {
    enum { THREADS = 3 };
    fgt1d_workspace *workspace;
    assert_ok(fgt1d_workspace_create(&workspace));
    problem problems[THREADS];
    pthread_t threads[THREADS];
    for (size_t t = 0; t < THREADS; t++) {
        problems[t] = new_loop(t + 1, 2);
        problems[t].options.workspace = workspace;
        assert_int_equal(pthread_create(&threads[t], NULL, solve_often, &problems[t]), 0);
    }
    for (size_t t = 0; t < THREADS; t++) {
        void *failed = NULL;
        assert_true(pthread_join(threads[t], &failed) == 0 && !failed);
        assert_within_bound(&problems[t], 2);
        free_problem(&problems[t]);
    }
    fgt1d_workspace_destroy(workspace);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(applying_a_plan_again_allocates_nothing),
        cmocka_unit_test(nor_does_a_plan_with_widths),
        cmocka_unit_test(a_workspace_serves_moving_points_and_changes_no_bit),
        cmocka_unit_test(a_workspace_lets_go_of_what_is_no_longer_used),
        cmocka_unit_test(nothing_that_outlives_a_call_comes_from_its_workspace),
        cmocka_unit_test(threads_may_share_a_workspace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
