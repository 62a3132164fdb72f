/* What pinning costs a call, on OpenMP's threads or the pool's as OMP_NUM_THREADS decides. */
#include "heap.h"
#include "promise.h"
#include "runtime/parallel.h"

#include <fgt1d/stats.h>

#include <sched.h>
#include <stdatomic.h>

enum { TEAM = 2, POINTS = 200000 };

static atomic_int masks_set;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
__typeof__(sched_setaffinity) __real_sched_setaffinity, __wrap_sched_setaffinity;

int __wrap_sched_setaffinity(pid_t thread, size_t size, const cpu_set_t *mask) {
    masks_set++;
    return __real_sched_setaffinity(thread, size, mask);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void record_mask(void *masks, fgt1d_range range) {
    (void)sched_getaffinity(0, sizeof(cpu_set_t), (cpu_set_t *)masks + range.index);
}

static void open_and_record(fgt1d_team *team, int threads, fgt1d_pinning pinning,
                            cpu_set_t masks[TEAM]) {
    fgt1d_team_open(team);
    fgt1d_team_choose_threads(team, threads, pinning, POINTS);
    for_each(team, TEAM, record_mask, masks);
}

static void record(int threads, fgt1d_pinning pinning, cpu_set_t masks[TEAM]) {
    fgt1d_team team;
    open_and_record(&team, threads, pinning, masks);
    fgt1d_team_close(&team);
}

/* First, since it starts the threads: LLVM's runtime may then change a mask that we put back. */
TEST(nested_calls_keep_the_pinning_and_the_end_undoes_it) {
    cpu_set_t before[TEAM], pinned[TEAM], nested[TEAM], between, after[TEAM];
    record(TEAM, FGT1D_PINNING_NONE, before);
    masks_set = 0;
    fgt1d_team outer;
    open_and_record(&outer, TEAM, FGT1D_PINNING_SPREAD, pinned);
    record(0, FGT1D_PINNING_SPREAD, nested);
    (void)sched_getaffinity(0, sizeof between, &between);
    int set_while_open = masks_set;
    fgt1d_team_close(&outer);
    record(TEAM, FGT1D_PINNING_NONE, after);
    assert_int_equal(set_while_open, TEAM);
    assert_memory_equal(nested, pinned, sizeof pinned);
    assert_true(CPU_EQUAL(&between, &pinned[0]));
    assert_memory_equal(after, before, sizeof before);
}

TEST(a_transform_and_a_statistic_pin_and_unpin_each_thread_once) {
    problem p = new_problem(CAUCHY, POINTS, IDENTICAL, 1e-5, 1);
    p.options.threads = TEAM;
    p.options.pinning = FGT1D_PINNING_SPREAD;
    masks_set = 0;
    assert_promise(&p, 5);
    assert_int_equal(masks_set, 2 * TEAM);

    fgt1d_stats_options options = FGT1D_STATS_OPTIONS_INIT;
    options.threads = TEAM;
    options.pinning = FGT1D_PINNING_SPREAD;
    masks_set = 0;
    assert_ok(fgt1d_kde(POINTS, p.sources, p.strengths, POINTS, p.sources, 0.1, FGT1D_DENSITY,
                        p.values, &options));
    assert_int_equal(masks_set, 2 * TEAM);
    free_problem(&p);
}

TEST(pinning_again_allocates_nothing) {
    cpu_set_t masks[TEAM];
    record(TEAM, FGT1D_PINNING_SPREAD, masks);
    masks_set = 0;
    watch_heap(-1);
    record(TEAM, FGT1D_PINNING_SPREAD, masks);
    assert_int_equal(stop_watching_heap().peak_bytes, 0);
    assert_int_equal(masks_set, 2 * TEAM);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nested_calls_keep_the_pinning_and_the_end_undoes_it),
        cmocka_unit_test(a_transform_and_a_statistic_pin_and_unpin_each_thread_once),
        cmocka_unit_test(pinning_again_allocates_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
