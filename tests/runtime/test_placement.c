/* Where threads are placed: on this machine, or with HWLOC_SYNTHETIC on one of two packages of 32
 * cores of two hardware threads. */
#include "check.h"
#include "runtime/parallel.h"
#include "runtime/placement.h"

#include <omp.h>
#include <sched.h>

static void assert_cores(int threads, fgt1d_pinning pinning, int stride, int sharing) {
    const fgt1d_placement *placement = fgt1d_place_team(threads, pinning);
    assert_non_null(placement);
    for (int worker = 0; worker < threads; worker++) {
        fgt1d_cpu_mask place = fgt1d_worker_place(placement, worker);
        for (int cpu = 0; cpu < 128; cpu++)
            assert_int_equal(has_cpu(&place, cpu), cpu / 2 == worker * stride / sharing);
    }
}

TEST(close_and_spread_on_a_large_machine) {
    assert_cores(8, FGT1D_PINNING_CLOSE, 1, 1);
    assert_cores(2, FGT1D_PINNING_SPREAD, 32, 1);
    assert_cores(8, FGT1D_PINNING_SPREAD, 8, 1);
    assert_cores(128, FGT1D_PINNING_CLOSE, 1, 2);
}

TEST(auto_pins_only_a_team_that_fills_the_cores) {
    assert_null(fgt1d_place_team(8, FGT1D_PINNING_AUTO));
    assert_null(fgt1d_place_team(65, FGT1D_PINNING_AUTO));
    assert_cores(64, FGT1D_PINNING_AUTO, 1, 1);
    assert_cores(128, FGT1D_PINNING_AUTO, 1, 2);
}

TEST(the_machine_is_described) {
    fgt1d_system_info info = FGT1D_SYSTEM_INFO_INIT;
    assert_int_equal(fgt1d_system_describe(&info), FGT1D_OK);
    assert_true(info.packages == 2 && info.numa_nodes == 2);
    assert_true(info.cores == 64 && info.hardware_threads == 128);
}

static void record_mask(void *masks, fgt1d_range range) {
    int64_t task = range.index;
    (void)sched_getaffinity(0, sizeof(cpu_set_t), (cpu_set_t *)masks + task);
}

static bool gets_disjoint_masks(fgt1d_pinning pinning, int64_t work) {
    cpu_set_t masks[2], shared;
    fgt1d_team team;
    fgt1d_team_open(&team);
    fgt1d_team_choose_threads(&team, 2, pinning, work);
    for_each(&team, 2, record_mask, masks);
    fgt1d_team_close(&team);
    CPU_AND(&shared, &masks[0], &masks[1]);
    return CPU_COUNT(&shared) == 0;
}

TEST(threads_really_run_pinned) {
    fgt1d_system_info info = FGT1D_SYSTEM_INFO_INIT;
    assert_int_equal(fgt1d_system_describe(&info), FGT1D_OK);
    if (info.cores < 2 || omp_get_proc_bind() != omp_proc_bind_false) skip();
    assert_true(gets_disjoint_masks(FGT1D_PINNING_SPREAD, 100000));
    assert_true(gets_disjoint_masks(FGT1D_PINNING_CLOSE, 100000));
    assert_false(gets_disjoint_masks(FGT1D_PINNING_NONE, 10000000));
    assert_false(gets_disjoint_masks(FGT1D_PINNING_AUTO, 100000));
    assert_int_equal(gets_disjoint_masks(FGT1D_PINNING_AUTO, 10000000), info.cores == 2);

    int pinned_when_nested = 0;
    omp_set_max_active_levels(2);
#pragma omp parallel num_threads(2) reduction(+ : pinned_when_nested)
    pinned_when_nested += gets_disjoint_masks(FGT1D_PINNING_SPREAD, 100000);
    assert_int_equal(pinned_when_nested, 0);
}

int main(void) {
    const struct CMUnitTest synthetic[] = {
        cmocka_unit_test(close_and_spread_on_a_large_machine),
        cmocka_unit_test(auto_pins_only_a_team_that_fills_the_cores),
        cmocka_unit_test(the_machine_is_described),
    };
    const struct CMUnitTest real[] = {cmocka_unit_test(threads_really_run_pinned)};
    if (getenv("HWLOC_SYNTHETIC")) return cmocka_run_group_tests(synthetic, NULL, NULL);
    return cmocka_run_group_tests(real, NULL, NULL);
}
