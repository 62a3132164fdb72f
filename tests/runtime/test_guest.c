/* The library leaves the caller's process as it found it, and works wherever it is called. */
#include "promise.h"

#include <errno.h>
#include <fenv.h>
#include <omp.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TEAM = 3 };

static problem threaded_problem(fgt1d_pinning pinning) {
    problem p = new_problem(CAUCHY, 60000, IDENTICAL, 1e-5, 1);
    p.options.threads = TEAM;
    p.options.pinning = pinning;
    return p;
}

typedef struct {
    cpu_set_t mask;
    int rounding, traps, keeps_subnormals;
} thread_state;

static void observe_pool(thread_state states[TEAM]) {
    memset(states, 0, TEAM * sizeof *states);
#pragma omp parallel num_threads(TEAM)
    {
        thread_state *own = &states[omp_get_thread_num()];
        volatile double tiny = 1e-300, smaller = tiny * 1e-10;
        (void)sched_getaffinity(0, sizeof own->mask, &own->mask);
        own->rounding = fegetround();
        own->traps = fegetexcept();
        own->keeps_subnormals = smaller != 0;
    }
}

/* First, so that the library's call is the one that starts the pool. */
TEST(threads_that_the_call_starts_get_the_callers_state) {
    problem p = threaded_problem(FGT1D_PINNING_SPREAD);
    assert_promise(&p, 5);
    thread_state states[TEAM];
    observe_pool(states);
    for (int t = 0; t < TEAM; t++) assert_true(states[t].keeps_subnormals);
    free_problem(&p);
}

static void assert_pool_unchanged_by_calls(void) {
    thread_state before[TEAM], after[TEAM];
    int threads = omp_get_max_threads(), dynamic = omp_get_dynamic();
    for (fgt1d_pinning pinning = FGT1D_PINNING_AUTO; pinning <= FGT1D_PINNING_CLOSE; pinning++) {
        observe_pool(before);
        problem p = threaded_problem(pinning);
        assert_promise(&p, 5);
        observe_pool(after);
        assert_memory_equal(before, after, sizeof before);
        assert_true(omp_get_max_threads() == threads && omp_get_dynamic() == dynamic);
        free_problem(&p);
    }
}

TEST(affinity_and_thread_count_are_kept) {
    assert_pool_unchanged_by_calls();
    /* Now with the calling thread confined, and its pool not. */
    cpu_set_t whole, one;
    assert_int_equal(sched_getaffinity(0, sizeof whole, &whole), 0);
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    assert_pool_unchanged_by_calls();
    assert_int_equal(sched_setaffinity(0, sizeof whole, &whole), 0);
}

TEST(floating_point_state_and_errno_are_kept_and_change_nothing) {
    for (fgt1d_method method = FGT1D_METHOD_AUTO; method <= FGT1D_METHOD_SORTED; method++) {
        problem p = threaded_problem(FGT1D_PINNING_NONE);
        p.options.method = method;
        p.sources[0] = -1.7e308;
        p.sources[1] = 1.7e308;
        assert_promise(&p, 5);
        double *values = new_array(p.n_targets), nan = __builtin_nan("");
        fenv_t before;
        fegetenv(&before);
        fesetround(FE_UPWARD);
        feclearexcept(FE_ALL_EXCEPT);
        feenableexcept(FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW | FE_DIVBYZERO);
        int traps = fegetexcept();
        errno = EDOM;
        fgt1d_status good = fgt1d_transform(p.n_sources, p.sources, p.strengths, p.n_targets,
                                            p.targets, p.delta, values, &p.options);
        fgt1d_status bad = fgt1d_transform(1, &nan, &nan, 1, &nan, nan, values, NULL);
        bool kept = errno == EDOM && fegetround() == FE_UPWARD && !fetestexcept(FE_ALL_EXCEPT) &&
                    fegetexcept() == traps;
        fesetenv(&before);
        assert_true(kept && good == FGT1D_OK && bad == FGT1D_ERROR_NOT_FINITE);
        assert_memory_equal(values, p.values, (size_t)p.n_targets * sizeof *values);
        free(values);
        free_problem(&p);
    }
}

static bool solves_correctly(void) {
    problem p = threaded_problem(FGT1D_PINNING_SPREAD);
    bool correct = solve(&p) == FGT1D_OK && share_of_bound(&p, 5) <= 1;
    free_problem(&p);
    return correct;
}

TEST(calls_work_inside_a_parallel_region) {
    int levels = omp_get_max_active_levels();
    for (int nesting = 1; nesting <= 2; nesting++) {
        omp_set_max_active_levels(nesting);
        int wrong = 0;
        /* One thread stays out, so that a barrier bound to this team would hang. */
#pragma omp parallel num_threads(TEAM) reduction(+ : wrong)
        wrong += omp_get_thread_num() != 1 && !solves_correctly();
        assert_int_equal(wrong, 0);
    }
    omp_set_max_active_levels(levels);
}

TEST(calls_work_in_a_forked_child) {
    assert_true(solves_correctly());
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(solves_correctly() ? 0 : 1);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

TEST(an_absurd_thread_count_is_only_a_limit) {
    problem p = threaded_problem(FGT1D_PINNING_CLOSE);
    p.options.threads = INT32_MAX;
    assert_promise(&p, 5);
    free_problem(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_that_the_call_starts_get_the_callers_state),
        cmocka_unit_test(affinity_and_thread_count_are_kept),
        cmocka_unit_test(floating_point_state_and_errno_are_kept_and_change_nothing),
        cmocka_unit_test(calls_work_inside_a_parallel_region),
        cmocka_unit_test(calls_work_in_a_forked_child),
        cmocka_unit_test(an_absurd_thread_count_is_only_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
