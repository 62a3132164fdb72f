/* Bad input and failed allocations: each has its status and message, and changes nothing. */
#include "heap.h"
#include "sums.h"

static const fgt1d_mode original[2] = {{1, 2, 3, 4}, {5, 6, 3, 4}};
static fgt1d_mode modes[2] = {{1, 2, 3, 4}, {5, 6, 3, 4}};

static void assert_refused(fgt1d_status status, fgt1d_status expected, const char *phrase) {
    const fgt1d_error *error = fgt1d_soe_last_error();
    assert_int_equal(status, expected);
    assert_int_equal(error->status, expected);
    if (!strstr(error->message, phrase)) fail_msg("\"%s\" lacks \"%s\"", error->message, phrase);
    assert_non_null(strstr(error->message, error->argument));
    assert_memory_equal(modes, original, sizeof modes);
}

TEST(a_bad_method_or_count_is_told_the_range) {
    const int most[] = {64, 64, 64, 128, 18, 18};
    for (fgt1d_soe_method method = FGT1D_SOE_PARABOLA; method <= FGT1D_SOE_MINIMAX; method++) {
        char range[32];
        (void)snprintf(range, sizeof range, "from 2 to %d ", most[method]);
        const int counts[] = {-2, 0, 1, most[method] + 1, most[method] + 2, INT32_MAX};
        for (size_t i = 0; i < COUNT(counts); i++)
            assert_refused(fgt1d_soe_build(method, counts[i], modes), FGT1D_ERROR_COUNT, range);
    }
    assert_refused(fgt1d_soe_build(FGT1D_SOE_MINIMAX, 3, modes), FGT1D_ERROR_COUNT, "even");
    for (int method = -1; method <= 6; method += 7)
        assert_refused(fgt1d_soe_build((fgt1d_soe_method)method, 4, modes), FGT1D_ERROR_OPTION,
                       "to FGT1D_SOE_MINIMAX");
}

TEST(missing_arguments_and_bad_tolerances) {
    int count = 2, negative = -1, too_many = 129;
    double error;
    assert_refused(fgt1d_soe_build(FGT1D_SOE_CF, 4, NULL), FGT1D_ERROR_NULL, "modes");
    assert_refused(fgt1d_soe_reduce(NULL, modes, 1), FGT1D_ERROR_NULL, "n_modes");
    assert_refused(fgt1d_soe_reduce(&count, NULL, 1), FGT1D_ERROR_NULL, "modes");
    assert_refused(fgt1d_soe_reduce(&negative, modes, 1), FGT1D_ERROR_COUNT, "0 to 128");
    assert_refused(fgt1d_soe_reduce(&too_many, modes, 1), FGT1D_ERROR_COUNT, "0 to 128");
    assert_refused(fgt1d_soe_reduce(&count, modes, 0), FGT1D_ERROR_TOLERANCE, "above 0");
    assert_refused(fgt1d_soe_reduce(&count, modes, NAN), FGT1D_ERROR_NOT_FINITE, "tolerance");
    assert_refused(fgt1d_soe_measure(2, modes, NULL), FGT1D_ERROR_NULL, "error");
    assert_refused(fgt1d_soe_measure(-1, modes, &error), FGT1D_ERROR_COUNT, "n_modes");
    assert_int_equal(count, 2);
}

TEST(a_bad_mode_is_named) {
    int count = 2;
    double error = -1;
    fgt1d_mode bad[2] = {{1, 0, 1, 0}, {1, 0, 0, 1}};
    assert_refused(fgt1d_soe_reduce(&count, bad, 1), FGT1D_ERROR_OPTION, "modes[1] needs t_re");
    bad[1] = (fgt1d_mode){1, INFINITY, 1, 1};
    assert_refused(fgt1d_soe_measure(2, bad, &error), FGT1D_ERROR_NOT_FINITE, "modes[1]");
    assert_true(fgt1d_soe_last_error()->index == 1 && error == -1);
    assert_ok(fgt1d_soe_build(FGT1D_SOE_TALBOT, 4, bad));
    assert_int_equal(fgt1d_soe_last_error()->status, FGT1D_OK);
}

static fgt1d_status allocating_call(int which) {
    int count = 2;
    if (which == 0) return fgt1d_soe_reduce(&count, modes, 1e-9);
    return fgt1d_soe_build(which == 1 ? FGT1D_SOE_CF : FGT1D_SOE_MINIMAX, 4, modes);
}

TEST(every_failed_allocation_is_reported_and_leaks_nothing) {
    for (int which = 0; which < 3; which++)
        for (int failing = 0;; failing++) {
            watch_heap(failing);
            fgt1d_status status = allocating_call(which);
            heap_report heap = stop_watching_heap();
            assert_int_equal(heap.live_bytes, 0);
            if (heap.refused) {
                assert_refused(status, FGT1D_ERROR_MEMORY, "out of memory");
                continue;
            }
            assert_true(status == FGT1D_OK && failing > 0);
            memcpy(modes, original, sizeof modes);
            break;
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_method_or_count_is_told_the_range),
        cmocka_unit_test(missing_arguments_and_bad_tolerances),
        cmocka_unit_test(a_bad_mode_is_named),
        cmocka_unit_test(every_failed_allocation_is_reported_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
