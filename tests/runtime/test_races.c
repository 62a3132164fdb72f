/* Each kind of call on several threads, for ThreadSanitizer to watch: ./dev sanitize threads. The
 * results must also have the bits of one thread's, so the test means something in any build. */
#include "promise.h"

#include <fgt1d/stats.h>

#include <pthread.h>

enum { TEAM = 3, POINTS = 60000, VECTORS = 3, CALLERS = 3 };

/* From one cell for all points, through a point to a cell, to points out of each other's reach. */
static const double deltas[] = {1e-2, 1e-7, 1e-9, 1e-10, 1e-12, 1e-15};

typedef fgt1d_status computation(const problem *p);

static problem threaded_problem(shape kind, int64_t n_targets, double delta) {
    problem p = new_problem(kind, POINTS, n_targets, delta, 1);
    p.options.method = FGT1D_METHOD_AUTO;
    p.options.threads = TEAM;
    p.options.pinning = FGT1D_PINNING_SPREAD;
    return p;
}

/* Frees the problem. */
static void assert_same_as_alone(computation *compute, problem p) {
    problem alone = p;
    alone.options.threads = 1;
    alone.values = new_array(p.n_targets);
    assert_ok(compute(&p));
    assert_ok(compute(&alone));
    assert_memory_equal(p.values, alone.values, (size_t)p.n_targets * sizeof *p.values);
    free(alone.values);
    free_problem(&p);
}

TEST(dense_and_sparse_transforms) {
    for (size_t d = 0; d < COUNT(deltas); d++) {
        assert_same_as_alone(solve, threaded_problem(UNIFORM, IDENTICAL, deltas[d]));
        assert_same_as_alone(solve, threaded_problem(d % 2 ? CAUCHY : GRID, POINTS, deltas[d]));
    }
}

TEST(sorted_and_periodic_transforms) {
    problem p = threaded_problem(NORMAL, POINTS, 1e-6);
    p.options.method = FGT1D_METHOD_SORTED;
    p.options.schedule = FGT1D_SCHEDULE_MODES;
    assert_promise(&p, 5);
    p.options.schedule = FGT1D_SCHEDULE_BLOCKS;
    assert_same_as_alone(solve, p);
    for (size_t d = 0; d < COUNT(deltas); d += 2) {
        p = threaded_problem(NORMAL, IDENTICAL, deltas[d]);
        p.options.period = 1;
        assert_same_as_alone(solve, p);
    }
}

typedef struct {
    const fgt1d_plan *plan;
    const double *strengths;
    double *values;
    fgt1d_status status;
} application;

static void *apply(void *argument) {
    application *own = argument;
    own->status = fgt1d_plan_apply(own->plan, VECTORS, own->strengths, own->values);
    return NULL;
}

TEST(threads_share_a_plan) {
    double *strengths = new_strengths(VECTORS * POINTS, -1, 2);
    for (size_t d = 0; d < COUNT(deltas); d++) {
        problem p = threaded_problem(UNIFORM, IDENTICAL, deltas[d]);
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        application calls[CALLERS];
        pthread_t callers[CALLERS];
        for (int i = 0; i < CALLERS; i++) {
            calls[i] = (application){plan, strengths, new_array(VECTORS * POINTS), FGT1D_OK};
            assert_int_equal(pthread_create(&callers[i], NULL, apply, &calls[i]), 0);
        }
        for (int i = 0; i < CALLERS; i++) assert_int_equal(pthread_join(callers[i], NULL), 0);
        for (int i = CALLERS - 1; i >= 0; i--) {
            assert_ok(calls[i].status);
            assert_memory_equal(calls[i].values, calls[0].values, sizeof(double[VECTORS][POINTS]));
            free(calls[i].values);
        }
        fgt1d_plan_destroy(plan);
        free_problem(&p);
    }
    free(strengths);
}

static fgt1d_status transform_widths(const problem *p) {
    double *widths = new_strengths(POINTS, 1e-3, 3);
    for (int i = 0; i < POINTS; i++) widths[i] *= widths[i] * p->delta;
    fgt1d_status status = fgt1d_transform_widths(POINTS, p->sources, p->strengths, p->n_targets,
                                                 p->targets, widths, p->values, &p->options);
    free(widths);
    return status;
}

static fgt1d_status accumulate(const problem *p) {
    fgt1d_accumulator *sum;
    fgt1d_status status = fgt1d_accumulator_create(&sum, p->delta, &p->options);
    for (int i = 0; !status && i < 2; i++)
        status = fgt1d_accumulator_add(sum, POINTS, p->sources, p->strengths);
    if (!status) status = fgt1d_accumulator_evaluate(sum, p->n_targets, p->targets, p->values);
    fgt1d_accumulator_destroy(sum);
    return status;
}

TEST(widths_and_accumulators) {
    for (size_t d = 0; d < 3; d++) {
        assert_same_as_alone(transform_widths, threaded_problem(NORMAL, POINTS, deltas[d]));
        assert_same_as_alone(accumulate, threaded_problem(UNIFORM, POINTS, deltas[d]));
    }
}

static fgt1d_stats_options stats_options(const problem *p) {
    fgt1d_stats_options options = FGT1D_STATS_OPTIONS_INIT;
    options.threads = p->options.threads;
    options.pinning = p->options.pinning;
    return options;
}

static fgt1d_status density(const problem *p) {
    fgt1d_stats_options options = stats_options(p);
    return fgt1d_kde(POINTS, p->sources, NULL, p->n_targets, p->targets, 0.01, FGT1D_LOG_DENSITY,
                     p->values, &options);
}

static fgt1d_status regression(const problem *p) {
    fgt1d_stats_options options = stats_options(p);
    return fgt1d_smooth(POINTS, p->sources, p->strengths, NULL, p->n_targets, p->targets, 0.01, 1,
                        p->values, &options);
}

TEST(statistics) {
    assert_same_as_alone(density, threaded_problem(NORMAL, POINTS, 1));
    assert_same_as_alone(regression, threaded_problem(UNIFORM, POINTS, 1));
}

static int stop_at_third_check(void *checks) { return ++*(int *)checks == 3; }

TEST(cancellation_reaches_busy_workers) {
    problem p = threaded_problem(UNIFORM, IDENTICAL, 1);
    p.options.method = FGT1D_METHOD_DIRECT; /* for seconds, unless it is stopped */
    int checks = 0;
    fgt1d_set_cancel_check(stop_at_third_check, &checks);
    fgt1d_status status = solve(&p);
    fgt1d_set_cancel_check(NULL, NULL);
    assert_int_equal(status, FGT1D_ERROR_CANCELLED);
    free_problem(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_and_sparse_transforms),
        cmocka_unit_test(sorted_and_periodic_transforms),
        cmocka_unit_test(threads_share_a_plan),
        cmocka_unit_test(widths_and_accumulators),
        cmocka_unit_test(statistics),
        cmocka_unit_test(cancellation_reaches_busy_workers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
