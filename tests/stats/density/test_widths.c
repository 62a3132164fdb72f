/* Densities with a bandwidth for each sample, in one call. tests/python holds more to direct sums.
 */
#include "check.h"
#include "heap.h"

#include <fgt1d/stats.h>

static const double SAMPLES[] = {0, 1, 3}, WIDTHS[] = {0.1, 0.2, 0.5};

static long double true_quantity(fgt1d_quantity quantity, double target) {
    long double sum = 0;
    for (int j = 0; j < 3; j++) {
        long double z = ((long double)target - SAMPLES[j]) / WIDTHS[j];
        sum += quantity == FGT1D_CDF ? erfcl(-z / sqrtl(2)) / 6
                                     : expl(-z * z / 2) / (3 * WIDTHS[j] * sqrtl(2 * acosl(-1)));
    }
    return quantity == FGT1D_LOG_DENSITY ? logl(sum) : sum;
}

TEST(every_quantity_whichever_allocation_fails) {
    const double targets[] = {1, -12, 2.5, 15};
    for (fgt1d_quantity quantity = 0; quantity <= FGT1D_CDF; quantity++)
        for (int64_t failing = 0, refused = 1; refused; failing++) {
            double values[4];
            memcpy(values, targets, sizeof values);
            watch_heap(failing);
            fgt1d_status status =
                fgt1d_kde_widths(3, SAMPLES, NULL, 4, values, WIDTHS, quantity, values, NULL);
            heap_report report = stop_watching_heap();
            refused = report.refused;
            assert_int_equal(report.live_bytes, 0);
            assert_true(!status || (refused && status == FGT1D_ERROR_MEMORY));
            for (int i = 0; i < 4; i++)
                assert_true(status ? values[i] == targets[i]
                                   : fabsl(values[i] - true_quantity(quantity, targets[i])) <=
                                         (quantity == FGT1D_LOG_DENSITY ? 1e-6 : 1e-10));
        }
}

TEST(adaptive_bandwidths_follow_the_weights) {
    /* So far apart, each pilot is its own weight's, and their geometric mean is 4^(4/5). */
    const double samples[] = {0, 100, 1e6}, weights[] = {1, 4, 0};
    double found[3];
    assert_ok(fgt1d_adaptive_bandwidths(3, samples, weights, 0.5, found, NULL));
    assert_true(fabs(found[0] - 0.5 * pow(4, 0.4)) <= 1e-6);
    assert_true(fabs(found[1] - 0.5 * pow(4, -0.1)) <= 1e-6);
    assert_true(found[2] == 0.5);
}

TEST(bad_arguments_are_refused) {
    double value, found[3];
    assert_int_equal(
        fgt1d_kde_widths(3, SAMPLES, NULL, 1, SAMPLES, SAMPLES, FGT1D_DENSITY, &value, NULL),
        FGT1D_ERROR_DELTA);
    assert_string_equal(fgt1d_last_error()->message, "bandwidths[0] must be positive");
    assert_int_equal(
        fgt1d_kde_widths(3, SAMPLES, NULL, 1, SAMPLES, NULL, FGT1D_DENSITY, &value, NULL),
        FGT1D_ERROR_NULL);
    assert_int_equal(fgt1d_kde_widths(0, NULL, NULL, 1, SAMPLES, NULL, FGT1D_DENSITY, &value, NULL),
                     FGT1D_ERROR_DATA);
    assert_int_equal(fgt1d_adaptive_bandwidths(3, SAMPLES, NULL, 1, NULL, NULL), FGT1D_ERROR_NULL);
    assert_int_equal(fgt1d_adaptive_bandwidths(3, SAMPLES, NULL, 0, found, NULL),
                     FGT1D_ERROR_DELTA);
    assert_int_equal(fgt1d_adaptive_bandwidths(0, NULL, NULL, 1, found, NULL), FGT1D_ERROR_DATA);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_quantity_whichever_allocation_fails),
        cmocka_unit_test(adaptive_bandwidths_follow_the_weights),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
