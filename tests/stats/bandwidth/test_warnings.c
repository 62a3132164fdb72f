/* Data that a rule cannot suit get the right bandwidth or one warning, and ordinary data get none.
 */
#include "truth.h"

static fgt1d_bandwidth_info choose(int64_t n, const double *x, fgt1d_rule rule) {
    return apply_rule(&(dataset){n, (double *)x, NULL, NULL, 0, FGT1D_STATS_OPTIONS_INIT}, rule);
}

static void assert_warning(fgt1d_bandwidth_info info, uint64_t warning, double step) {
    assert_int_equal(info.warnings, warning);
    assert_near(info.step, step, 1e-5 * step);
}

static double normal_quantile(double p) {
    double low = -10, high = 10;
    for (int i = 0; i < 60; i++)
        *(erfc(-(low + high) / 2 * M_SQRT1_2) / 2 < p ? &low : &high) = (low + high) / 2;
    return low;
}

TEST(sj_takes_its_largest_root) {
    double x[18],
        counts[] = {1, 4, 12, 26, 50, 82, 115, 140, 147, 136, 110, 78, 49, 27, 13, 5, 2, 1};
    for (int i = 0; i < 18; i++) x[i] = 4 + i;
    dataset data = {18, x, NULL, counts, 0, FGT1D_STATS_OPTIONS_INIT};
    data.options.weight_kind = FGT1D_WEIGHTS_COUNTS;
    assert_near(apply_rule(&data, FGT1D_RULE_SJ).bandwidth, 0.7625, 5e-5);
    assert_warning(apply_rule(&data, FGT1D_RULE_SJ), 0, 0);
    for (int i = 0; i < 18; i++) counts[i] *= 100;
    assert_warning(apply_rule(&data, FGT1D_RULE_NRD0), FGT1D_WARNING_DISCRETE, 1);
}

TEST(rounding_is_named_with_its_step) {
    enum { N = 20000 };
    const double steps[] = {10, 0.1, 1.15078, 3600}, offsets[] = {0, 0, -3, 1.7e9};
    for (size_t k = 0; k < COUNT(steps); k++) {
        double *x = new_points(UNIFORM, N, k);
        for (int i = 0; i < N; i++) {
            /* A sharp edge draws the rule down. A few values were recorded more finely. */
            x[i] = i % 100 ? floor(40 * x[i] * x[i]) : 40 * x[i];
            x[i] = offsets[k] + (i % 2 ? x[i] * steps[k] : x[i] / (1 / steps[k]));
        }
        assert_warning(choose(N, x, FGT1D_RULE_SJ), FGT1D_WARNING_ROUNDED, steps[k]);
        assert_warning(choose(N, x, FGT1D_RULE_UCV), FGT1D_WARNING_LOWER_EDGE, steps[k]);
        assert_warning(choose(N, x, FGT1D_RULE_NRD0), 0, 0);
        for (int i = 0; i < N; i++) x[i] = offsets[k] + steps[k] * (i * i % 7 + i % 2);
        assert_warning(choose(N, x, FGT1D_RULE_NRD0), FGT1D_WARNING_DISCRETE, steps[k]);
        free(x);
    }
}

TEST(ties_up_to_rounding_are_ties) {
    const double pairs[][2] = {
        {0.3, 0.1 + 0.2}, {0.3, 1000.3 - 1000}, {0.3, 0.3F}, {0, 0.1 + 0.2 - 0.3}};
    for (size_t k = 0; k < COUNT(pairs); k++) {
        double exact[10] = {[8] = 1, 2}, close[10] = {[8] = 1, 2};
        for (int i = 0; i < 8; i++) {
            exact[i] = pairs[k][0];
            close[i] = pairs[k][i % 2];
        }
        for (fgt1d_rule rule = 0; rule <= FGT1D_RULE_UCV; rule++) {
            fgt1d_bandwidth_info expected = choose(10, exact, rule),
                                 found = choose(10, close, rule);
            assert_near(found.bandwidth, expected.bandwidth, 1e-7);
            assert_int_equal(found.warnings, expected.warnings);
        }
        assert_warning(choose(10, close, FGT1D_RULE_NRD0), FGT1D_WARNING_ZERO_IQR, 0);
        if (k == 0) assert_near(choose(10, close, FGT1D_RULE_NRD0).bandwidth, 0.31696, 5e-6);
    }
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    assert_int_equal(fgt1d_bandwidth(2, pairs[0], NULL, FGT1D_RULE_NRD0, &info, NULL),
                     FGT1D_ERROR_DATA);
    /* Neither an offset nor a fill value makes ties of values that differ. */
    double x[101];
    for (int i = 0; i <= 100; i++) x[i] = 1e15 + i;
    assert_warning(choose(101, x, FGT1D_RULE_NRD0), 0, 0);
    for (int i = 0; i <= 100; i++) x[i] = i < 100 ? i : 9.97e36;
    assert_warning(choose(101, x, FGT1D_RULE_NRD0), 0, 0);
}

TEST(ucv_searches_on_below_its_edge) {
    const double distances[] = {200, 1e4, 1e9};
    double x[400];
    for (size_t k = 0; k < COUNT(distances); k++) {
        for (int i = 0; i < 200; i++)
            x[200 + i] = (x[i] = normal_quantile((i + 0.5) / 200)) + distances[k];
        assert_near(choose(400, x, FGT1D_RULE_UCV).bandwidth, 0.49066, 5e-6);
        assert_warning(choose(400, x, FGT1D_RULE_UCV), 0, 0);
        assert_warning(choose(400, x, FGT1D_RULE_NRD0), FGT1D_WARNING_OVERSMOOTHED, 0);
        for (int i = 0; i < 400; i++) x[i] = round(10 * x[i]) / 10;
        assert_near(choose(400, x, FGT1D_RULE_UCV).bandwidth, 0.49, 0.01);
        assert_warning(choose(400, x, FGT1D_RULE_UCV), 0, 0);
    }
}

TEST(outliers_mislead_only_the_rules_of_the_deviation) {
    for (int64_t n = 100; n <= 100000; n *= 1000) {
        double *x = new_points(NORMAL, n, 1);
        x[7] = -(x[8] = 99999);
        assert_warning(choose(n, x, FGT1D_RULE_SCOTT), FGT1D_WARNING_OVERSMOOTHED, 0);
        const fgt1d_rule robust[] = {FGT1D_RULE_NRD0, FGT1D_RULE_SJ, FGT1D_RULE_UCV};
        for (size_t k = 0; k < COUNT(robust); k++) {
            fgt1d_bandwidth_info info = choose(n, x, robust[k]);
            assert_warning(info, 0, 0);
            assert_true(info.bandwidth < 1);
        }
        free(x);
    }
}

TEST(a_mass_at_one_value_is_named) {
    double *x = new_points(LOGNORMAL, 3000, 2);
    for (int i = 0; i < 3000; i += 3) x[i] = 0;
    assert_warning(choose(3000, x, FGT1D_RULE_SJ), FGT1D_WARNING_TIES, 0);
    assert_warning(choose(3000, x, FGT1D_RULE_NRD0), 0, 0);
    free(x);
}

/* As in R, ucv often ends at its upper edge on smooth data, and says so. */
static void assert_no_warning(const dataset *data, fgt1d_rule last) {
    for (fgt1d_rule rule = 0; rule <= last; rule++) {
        uint64_t warnings = apply_rule(data, rule).warnings;
        if (warnings && !(rule == FGT1D_RULE_UCV && warnings == FGT1D_WARNING_UPPER_EDGE))
            fail_msg("warning %d from %s on %d samples", (int)warnings, fgt1d_rule_name(rule),
                     (int)data->n);
    }
}

TEST(ordinary_samples_get_no_warning) {
    const shape kinds[] = {UNIFORM, NORMAL, LOGNORMAL, CHEBYSHEV};
    for (uint64_t round = 0; round < 600; round++) {
        uint64_t seed = round;
        dataset data = new_dataset(kinds[round % 4],
                                   (int64_t)(5 * pow(round % 10 ? 100 : 4000, random_unit(&seed))),
                                   round % 3 ? UNWEIGHTED : UNEVEN, round);
        for (int64_t i = 0; round % 8 == 1 && i < data.n; i += 3) data.x[i] += 5;
        for (int64_t i = 0; round % 7 == 0 && i < data.n; i++)
            data.x[i] = rint(data.x[i] * 1e4) / 1e4;
        assert_no_warning(&data, FGT1D_RULE_UCV);
        free_dataset(&data);
    }
}

TEST(real_columns_get_a_warning_only_where_they_are_coarse) {
    if (!has_shared_data()) skip();
    const struct {
        const char *file;
        int column;
        fgt1d_rule last_quiet;
        double step; /* that sj reports */
    } columns[] = {{"faithful", 1, FGT1D_RULE_UCV, 0},
                   {"faithful", 2, FGT1D_RULE_UCV, 0},
                   {"galaxies", 1, FGT1D_RULE_UCV, 0},
                   {"mcycle", 1, FGT1D_RULE_UCV, 0},
                   {"mcycle", 2, FGT1D_RULE_SJ_DPI, 0},
                   {"nyc-weather-2013", 1, FGT1D_RULE_SJ_DPI, 0},
                   {"nyc-weather-2013", 2, FGT1D_RULE_SJ_DPI, 0},
                   {"nyc-weather-2013", 3, FGT1D_RULE_SILVERMAN, 10},
                   {"nyc-weather-2013", 4, FGT1D_RULE_SILVERMAN, 1.15078},
                   {"nyc-weather-2013", 6, FGT1D_RULE_UCV, 0}};
    for (size_t k = 0; k < COUNT(columns); k++) {
        dataset data = read_shared(columns[k].file, columns[k].column, columns[k].column);
        assert_no_warning(&data, columns[k].last_quiet);
        if (columns[k].step > 0)
            assert_warning(apply_rule(&data, FGT1D_RULE_SJ), FGT1D_WARNING_ROUNDED,
                           columns[k].step);
        free_dataset(&data);
    }
}

TEST(the_released_struct_is_not_overrun) {
    fgt1d_bandwidth_info info = {.size = offsetof(fgt1d_bandwidth_info, step), .step = -1};
    assert_ok(fgt1d_bandwidth(3, (double[]){0, 1, 3}, NULL, FGT1D_RULE_NRD0, &info, NULL));
    assert_true(info.bandwidth > 0 && info.step == -1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sj_takes_its_largest_root),
        cmocka_unit_test(rounding_is_named_with_its_step),
        cmocka_unit_test(ties_up_to_rounding_are_ties),
        cmocka_unit_test(ucv_searches_on_below_its_edge),
        cmocka_unit_test(outliers_mislead_only_the_rules_of_the_deviation),
        cmocka_unit_test(a_mass_at_one_value_is_named),
        cmocka_unit_test(ordinary_samples_get_no_warning),
        cmocka_unit_test(real_columns_get_a_warning_only_where_they_are_coarse),
        cmocka_unit_test(the_released_struct_is_not_overrun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
