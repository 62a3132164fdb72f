/* The cancel check: where and how often it runs, and what its answer does. */
#include "runtime/call.h" /* before cmocka, whose macro has the name of its fail() */

#include "promise.h"
#include "runtime/clock.h"

#include <fenv.h>
#include <pthread.h>
#include <unistd.h>

typedef struct {
    int stop_at, calls; /* stop_at is 0 for never */
    pthread_t caller;
    bool misplaced;
} watcher;

static int count_and_stop(void *context) {
    watcher *w = context;
    volatile double tiny = 1e-300, subnormal = tiny * 1e-10, one = 1, above = one + tiny;
    w->misplaced |= !pthread_equal(pthread_self(), w->caller) || subnormal == 0 || above == 1;
    return ++w->calls == w->stop_at;
}

static void watch(watcher *w, int stop_at) {
    *w = (watcher){.stop_at = stop_at, .caller = pthread_self()};
    fesetround(FE_UPWARD);
    fgt1d_set_cancel_check(count_and_stop, w);
}

static void unwatch(const watcher *w) {
    fgt1d_set_cancel_check(NULL, NULL);
    fesetround(FE_TONEAREST);
    assert_false(w->misplaced);
}

static void open_with_threads(fgt1d_runtime *runtime, int threads) {
    open_call(runtime);
    fgt1d_team_choose_threads(&runtime->team, threads, FGT1D_PINNING_NONE, FGT1D_MAX_COUNT);
}

static fgt1d_status short_call(void) {
    double one = 1, value;
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.method = FGT1D_METHOD_DIRECT;
    return fgt1d_transform(1, &one, &one, 1, &one, 1, &value, &options);
}

TEST(a_cancelled_plan_still_works) {
    for (int threads = 1; threads <= 3; threads++) {
        problem p = new_problem(CAUCHY, 2000, IDENTICAL, 1e-5, 1);
        p.options.method = FGT1D_METHOD_DIRECT;
        p.options.threads = threads;
        fgt1d_plan *plan;
        assert_ok(fgt1d_plan_create(&plan, p.n_sources, p.sources, p.n_targets, p.targets, p.delta,
                                    &p.options));
        watcher w;
        watch(&w, 1);
        fgt1d_status status = fgt1d_plan_apply(plan, 1, p.strengths, p.values);
        unwatch(&w);
        assert_int_equal(status, FGT1D_ERROR_CANCELLED);
        assert_string_equal(fgt1d_last_error()->message, "the call was cancelled");
        assert_int_equal(w.calls, 1);
        assert_ok(fgt1d_plan_apply(plan, 1, p.strengths, p.values));
        assert_true(share_of_bound(&p, 5) <= 1);
        fgt1d_plan_destroy(plan);
        free_problem(&p);
    }
}

static void last_task_waits(void *runtime, fgt1d_range range) {
    fgt1d_runtime copy = serial_runtime(runtime);
    while (range.index == 1 && !fgt1d_is_cancelled(&copy.team)) usleep(1000);
}

static void last_task_makes_calls(void *context, fgt1d_range range) {
    (void)context;
    while (range.index == 1 && short_call() != FGT1D_ERROR_CANCELLED) usleep(1000);
}

TEST(an_idle_caller_stops_a_busy_worker) {
    fgt1d_task *tasks[] = {last_task_waits, last_task_makes_calls};
    for (size_t t = 0; t < COUNT(tasks); t++) {
        watcher w;
        watch(&w, 3);
        fgt1d_runtime runtime;
        open_with_threads(&runtime, 2);
        for_each(&runtime.team, 2, tasks[t], &runtime);
        fgt1d_status status = close_call(&runtime, FGT1D_OK);
        unwatch(&w);
        assert_int_equal(status, FGT1D_ERROR_CANCELLED);
        assert_int_equal(w.calls, 3);
    }
}

TEST(short_calls_share_the_interval) {
    watcher w;
    watch(&w, 4);
    int64_t start = coarse_nanoseconds();
    while (short_call() == FGT1D_OK) continue;
    int64_t elapsed = coarse_nanoseconds() - start;
    unwatch(&w);
    assert_true(elapsed >= INT64_C(3) * 50 * NANOSECONDS_PER_MILLISECOND);
    assert_ok(short_call());
}

/* Else it would hand out a plan, say, together with a failure. */
TEST(a_nested_call_that_skipped_nothing_succeeds) {
    watcher w;
    watch(&w, 1);
    fgt1d_runtime outer, inner;
    open_call(&outer);
    fgt1d_status polled = fgt1d_check_cancelled(&outer.team);
    open_call(&inner);
    fgt1d_status of_inner = close_call(&inner, FGT1D_OK);
    fgt1d_status of_outer = close_call(&outer, fail_memory());
    unwatch(&w);
    assert_ok(of_inner);
    assert_true(polled == FGT1D_ERROR_CANCELLED && of_outer == FGT1D_ERROR_CANCELLED);
}

TEST(a_call_may_ignore_the_check) {
    watcher w;
    watch(&w, 1);
    fgt1d_runtime runtime;
    open_call(&runtime);
    fgt1d_team_ignore_cancellation(&runtime.team);
    bool went_on = !fgt1d_is_cancelled(&runtime.team) && short_call() == FGT1D_OK;
    fgt1d_status status = close_call(&runtime, FGT1D_OK), of_next = short_call();
    unwatch(&w);
    assert_true(went_on && status == FGT1D_OK && of_next == FGT1D_ERROR_CANCELLED);
}

static int call_and_stop(void *status) {
    *(fgt1d_status *)status = short_call();
    return 1;
}

static void *call_on_thread(void *status) {
    (void)call_and_stop(status);
    return NULL;
}

TEST(calls_from_the_check_and_from_other_threads_are_not_checked) {
    fgt1d_status in_check = FGT1D_ERROR_NULL, on_thread = FGT1D_ERROR_NULL;
    fgt1d_set_cancel_check(call_and_stop, &in_check);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, call_on_thread, &on_thread), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_int_equal(in_check, FGT1D_ERROR_NULL);
    assert_int_equal(short_call(), FGT1D_ERROR_CANCELLED);
    fgt1d_set_cancel_check(NULL, NULL);
    assert_true(in_check == FGT1D_OK && on_thread == FGT1D_OK);
}

int main(void) {
    alarm(120);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cancelled_plan_still_works),
        cmocka_unit_test(an_idle_caller_stops_a_busy_worker),
        cmocka_unit_test(short_calls_share_the_interval),
        cmocka_unit_test(a_nested_call_that_skipped_nothing_succeeds),
        cmocka_unit_test(a_call_may_ignore_the_check),
        cmocka_unit_test(calls_from_the_check_and_from_other_threads_are_not_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
