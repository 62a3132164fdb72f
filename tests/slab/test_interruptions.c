/* Every path of the binned method, and the sweep, stopped wherever they can be. */
#include "cases.h"
#include "heap.h"
#include "promise.h"

#include <stdatomic.h>
#include <time.h>

/* The cancel check is due whenever the library looks at the clock. */
int __wrap_clock_gettime(clockid_t clock, struct timespec *now);  /* NOLINT: the linker's name */
int __wrap_clock_gettime(clockid_t clock, struct timespec *now) { /* NOLINT */
    static _Atomic time_t seconds;
    (void)clock;
    *now = (struct timespec){.tv_sec = ++seconds};
    return 0;
}

static int count_down(void *checks) { return (*(int64_t *)checks)-- == 0; }

typedef enum { ONE_SHOT, PLANNED, STREAMED, CALLS } call_kind;

static fgt1d_status apply_new_plan(const problem *p) {
    fgt1d_plan *plan;
    fgt1d_status status = plan_problem(p, &plan);
    if (status) return status;
    /* A change that fails leaves the plan as it was. */
    if (!fgt1d_plan_set_delta(plan, 1e4 * p->delta)) status = fgt1d_plan_set_delta(plan, p->delta);
    if (!status) status = fgt1d_plan_apply(plan, 1, p->strengths, p->values);
    fgt1d_plan_destroy(plan);
    return status;
}

static fgt1d_status stream(const problem *p) {
    fgt1d_accumulator *all;
    fgt1d_status status = fgt1d_accumulator_create(&all, p->delta, &p->options);
    /* A chunk that failed has left nothing behind. */
    if (!status && fgt1d_accumulator_add(all, p->n_sources, p->sources, p->strengths))
        status = fgt1d_accumulator_add(all, p->n_sources, p->sources, p->strengths);
    if (!status) status = fgt1d_accumulator_evaluate(all, p->n_targets, p->targets, p->values);
    fgt1d_accumulator_destroy(all);
    return status;
}

static fgt1d_status make_call(const problem *p, call_kind kind) {
    for (int64_t i = 0; i < p->n_targets; i++) p->values[i] = NAN;
    return kind == ONE_SHOT ? solve(p) : kind == PLANNED ? apply_new_plan(p) : stream(p);
}

/* At the first few chances to stop, and then at fewer and fewer, until the call has no more. */
static void assert_stops_cleanly(const problem *p, call_kind kind, fgt1d_status cause) {
    size_t bytes = (size_t)p->n_targets * sizeof *p->values;
    assert_ok(make_call(p, kind));
    double *whole = memcpy(new_array(p->n_targets), p->values, bytes);
    int stops = 0;
    for (int64_t chance = 0, interrupted = 1; interrupted; chance += 1 + chance / 4) {
        int64_t checks = chance;
        if (cause == FGT1D_ERROR_CANCELLED) fgt1d_set_cancel_check(count_down, &checks);
        watch_heap(cause == FGT1D_ERROR_MEMORY ? chance : -1);
        fgt1d_status status = make_call(p, kind);
        heap_report report = stop_watching_heap();
        fgt1d_set_cancel_check(NULL, NULL);
        interrupted = report.refused || checks < 0;
        assert_int_equal(report.live_bytes, 0);
        assert_true(!status || (interrupted && status == cause));
        stops += status || (interrupted && kind == STREAMED);
        int64_t wrong = 0;
        for (int64_t i = 0; i < p->n_targets; i++)
            wrong += !status ? !(fabs(p->values[i] - whole[i]) <= 1e-10 * (1 + fabs(whole[i])))
                             : status == FGT1D_ERROR_MEMORY && !isnan(p->values[i]);
        assert_int_equal(wrong, 0);
    }
    assert_true(stops > 0);
    free(whole);
}

static void stop_every_case(fgt1d_status cause) {
    for (size_t c = 0; c < COUNT(slab_cases) + 2; c++) {
        problem p = new_slab_problem(c % COUNT(slab_cases), 50000, c % 3 ? IDENTICAL : 20000);
        p.options.threads = 1 + (int)(c % 2);
        bool sorts = c >= COUNT(slab_cases);
        if (sorts) p.options.method = FGT1D_METHOD_SORTED;
        bool streams = !sorts && p.options.period == 0 && c % 4 == 0;
        for (int kind = 0; kind < (streams ? CALLS : STREAMED); kind++)
            assert_stops_cleanly(&p, (call_kind)kind, cause);
        free_problem(&p);
    }
}

TEST(a_cancelled_call_leaks_nothing_and_spoils_nothing) { stop_every_case(FGT1D_ERROR_CANCELLED); }

TEST(nor_does_one_without_memory) { stop_every_case(FGT1D_ERROR_MEMORY); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cancelled_call_leaks_nothing_and_spoils_nothing),
        cmocka_unit_test(nor_does_one_without_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
