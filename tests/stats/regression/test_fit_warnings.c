/* Fits that would mislead: targets in gaps, and cross-validation under correlated errors. */
#include "truth.h"

TEST(the_fit_in_a_gap_is_exact_and_counted) {
    double x[] = {0, 1, 2, 100, 101, 102}, y[] = {5, 5, 6, 5, 5, 5},
           targets[] = {50, 5, 5.001, 101, -3.5}, fit;
    unsigned char in_gap[5];
    int64_t count;
    assert_ok(fgt1d_smooth(6, x, y, NULL, 1, targets, 1, 1, &fit, NULL));
    assert_near(fit, 54, 1e-7);
    assert_ok(fgt1d_smooth_gaps(6, x, NULL, 5, targets, 1, in_gap, &count, NULL));
    assert_int_equal(count, 3);
    assert_memory_equal(in_gap, ((unsigned char[]){1, 0, 1, 0, 1}), 5);
    assert_ok(fgt1d_smooth_gaps(6, x, NULL, 0, NULL, 1, NULL, &count, NULL));
    assert_int_equal(count, 0);
    assert_int_equal(fgt1d_smooth_gaps(6, x, NULL, 5, targets, 1, NULL, NULL, NULL),
                     FGT1D_ERROR_NULL);
}

TEST(seeded_gaps_match_the_nearest_sample) {
    enum { TARGETS = 200 };
    for (uint64_t round = 0; round < 200; round++) {
        uint64_t seed = round;
        shape kind = (shape)(round % SHAPES);
        dataset data = new_dataset(kind, 1 + random_below(&seed, 500),
                                   (weighing)random_below(&seed, WILD), round);
        data.h = fmin(shape_extent(kind), 1e100) * pow(1e-4, random_unit(&seed));
        double *targets = new_targets(&data, TARGETS, round);
        unsigned char in_gap[TARGETS];
        int64_t count;
        assert_ok(fgt1d_smooth_gaps(data.n, data.x, data.weights, TARGETS, targets, data.h, in_gap,
                                    &count, NULL));
        for (int i = 0; i < TARGETS; i++) {
            int near = 0;
            for (int64_t j = 0; j < data.n; j++)
                near |= (!data.weights || data.weights[j] > 0) &&
                        fabs(data.x[j] - targets[i]) <= 3 * data.h;
            assert_int_equal(in_gap[i], !near);
            count -= !near;
        }
        assert_int_equal(count, 0);
        free(targets);
        free_dataset(&data);
    }
}

/* A wave, and errors of this size and correlation from one sample to the next. */
static dataset new_series(shape kind, int64_t n, double size, double correlation, uint64_t seed) {
    dataset data = new_dataset(kind, n, UNWEIGHTED, seed);
    data.y = new_points(NORMAL, n, seed + 1000);
    for (int64_t i = 0; kind == GRID && i < n; i++) data.x[i] = (double)i / (double)n;
    for (int64_t i = 1; i < n; i++)
        data.y[i] = correlation * data.y[i - 1] + sqrt(1 - correlation * correlation) * data.y[i];
    for (int64_t i = 0; i < n; i++) data.y[i] = sin(2 * M_PI * data.x[i]) + size * data.y[i];
    return data;
}

static uint64_t warnings_of(dataset data, int degree) {
    uint64_t warnings = cross_validate(&data, degree).warnings;
    free_dataset(&data);
    return warnings;
}

TEST(correlated_errors_are_named) {
    for (uint64_t round = 0; round < 8; round++) {
        int degree = (int)(round % 2);
        dataset months = new_series(GRID, 240, 0.04 * (double)round, 0, round);
        for (int i = 0; i < 240; i++) months.y[i] += 0.1 * i + 3 * sin(i * M_PI / 6);
        assert_int_equal(warnings_of(months, degree), FGT1D_WARNING_CORRELATED);
        assert_int_equal(warnings_of(new_series(GRID, 500, 0.3, 0.8, round), degree),
                         FGT1D_WARNING_CORRELATED);
        dataset uneven = new_series(GRID, 1000, 0.3, 0.7, round);
        for (int i = 0; i < 1000; i++) uneven.x[i] += 0.0004 * sin(i * i);
        assert_int_equal(warnings_of(uneven, degree), FGT1D_WARNING_CORRELATED);
    }
}

TEST(independent_errors_get_no_warning) {
    for (uint64_t round = 0; round < 120; round++) {
        uint64_t seed = round;
        int64_t n = (int64_t)(60 * pow(8, random_unit(&seed)));
        dataset data =
            new_series(round % 3 ? UNIFORM : GRID, n, 0.1 + 0.3 * random_unit(&seed), 0, round);
        assert_int_equal(warnings_of(data, (int)(round % 2)), 0);
    }
}

TEST(real_regressions_get_no_warning) {
    if (!has_shared_data()) skip();
    assert_int_equal(warnings_of(read_shared("mcycle", 1, 2), 1), 0);
    assert_int_equal(warnings_of(read_shared("faithful", 1, 2), 1), 0);
}

static int64_t outlier_of(const dataset *data, double h) {
    int64_t index = -2;
    assert_ok(fgt1d_smooth_outlier(data->n, data->x, data->y, data->weights, h, 1, &index, NULL));
    return index;
}

TEST(markers_that_pull_a_fit_are_found_and_true_peaks_are_not) {
    for (uint64_t round = 0; round < 6; round++) {
        dataset data = new_series(GRID, 200 + 500 * (int64_t)round, 1, 0, round);
        assert_int_equal(outlier_of(&data, 0.1), -1);
        data.y[150] = -99999;
        assert_int_equal(outlier_of(&data, 0.1), 150);
        data.weights = new_strengths(data.n, 0.5, round);
        data.weights[150] = 0;
        assert_int_equal(outlier_of(&data, 0.1), -1);
        for (int64_t i = 0; i < data.n; i++)
            data.y[i] += 1000 * exp(-pow((data.x[i] - 0.4) / 0.01, 2));
        assert_int_equal(outlier_of(&data, 0.005), -1);
        free_dataset(&data);
    }
}

TEST(gaps_close_across_the_cut_of_a_circle) {
    double x[] = {3, 4.5}, targets[] = {-4.6, 5.4, 15.6, 0, 103};
    unsigned char in_gap[5];
    int64_t count;
    fgt1d_stats_options options = FGT1D_STATS_OPTIONS_INIT;
    options.period = 10;
    assert_ok(fgt1d_smooth_gaps(2, x, NULL, 5, targets, 1.0 / 3, in_gap, &count, &options));
    assert_memory_equal(in_gap, ((unsigned char[]){0, 0, 1, 1, 0}), 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fit_in_a_gap_is_exact_and_counted),
        cmocka_unit_test(seeded_gaps_match_the_nearest_sample),
        cmocka_unit_test(markers_that_pull_a_fit_are_found_and_true_peaks_are_not),
        cmocka_unit_test(gaps_close_across_the_cut_of_a_circle),
        cmocka_unit_test(correlated_errors_are_named),
        cmocka_unit_test(independent_errors_get_no_warning),
        cmocka_unit_test(real_regressions_get_no_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
