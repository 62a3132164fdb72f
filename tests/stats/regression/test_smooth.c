/* Kernel regression and its cross-validation. */
#include "truth.h"

#include <float.h>

/* A wave and noise, each of size 1. */
static void add_responses(dataset *data, double extent, double offset, uint64_t seed) {
    data->y = new_array(data->n);
    for (int64_t i = 0; i < data->n; i++)
        data->y[i] =
            offset + (sin(fmod(data->x[i], extent) / extent * 4 * M_PI) + random_unit(&seed));
}

static void assert_fit(const dataset *data, double offset, double target, int degree,
                       int64_t left_out, double value) {
    long double truth = true_fit(data, target, degree, left_out);
    assert_near(value, truth,
                100 * data->options.tolerance * (1 + fabsl(truth - offset)) +
                    DBL_EPSILON * fabsl(truth));
}

static void check_fits(const dataset *data, double offset, int64_t m, int degree, uint64_t seed) {
    double *targets = new_targets(data, m, seed), *values = new_array(m + data->n);
    assert_ok(fgt1d_smooth(data->n, data->x, data->y, data->weights, m, targets, data->h, degree,
                           values, &data->options));
    for (int i = 0; i < 12; i++) assert_fit(data, offset, targets[i], degree, NO_ROW, values[i]);
    assert_ok(fgt1d_smooth_leave_one_out(data->n, data->x, data->y, data->weights, data->h, degree,
                                         values, &data->options));
    int64_t last = 0;
    for (int64_t i = 0; i < data->n; i++) last = data->x[i] > data->x[last] ? i : last;
    for (int k = 0; k < 8; k++) {
        int64_t i = k ? random_below(&seed, data->n) : last;
        assert_fit(data, offset, data->x[i], degree, i, values[i]);
    }
    free(targets);
    free(values);
}

TEST(seeded_problems_match_direct_sums) {
    const char *wanted = getenv("FGT1D_TEST_SEEDS");
    for (uint64_t round = 0; round < (wanted ? strtoull(wanted, NULL, 10) : 200); round++) {
        uint64_t seed = round;
        shape kind = (shape)random_below(&seed, ALL_SCALES);
        weighing weights = (weighing)random_below(&seed, WEIGHINGS);
        dataset data =
            new_dataset(kind, (int64_t)(2 * pow(2000, random_unit(&seed))), weights, seed);
        double extent = shape_extent(kind), offset = round % 3 ? 0 : 1e9;
        for (int64_t i = 0; kind == OUTLIER && i < data.n; i++) data.x[i] = fmin(data.x[i], 1e3);
        add_responses(&data, extent, offset, seed);
        data.h = extent * 5 * pow(1e-4, random_unit(&seed));
        data.options.tolerance = round % 5 ? 1e-10 : round % 10 ? 1e-5 : 1e-12;
        check_fits(&data, offset, round % 7 ? 1200 : 12, round % 2 == 1, seed);
        free_dataset(&data);
    }
}

TEST(long_data_is_fitted_in_stretches) {
    dataset data = new_dataset(UNIFORM, 30000, UNEVEN, 5);
    add_responses(&data, 1, 0, 6);
    data.h = 1e-4;
    data.options.threads = 3;
    for (int degree = 0; degree <= 1; degree++) check_fits(&data, 0, 20000, degree, 7);
    free_dataset(&data);
}

TEST(a_few_thin_places_in_a_large_sample) {
    const shape kinds[] = {NORMAL, CAUCHY, CLUSTERS, LOGNORMAL};
    for (uint64_t round = 0; round < COUNT(kinds); round++) {
        dataset data = new_dataset(kinds[round], 20000, (weighing)round, round);
        add_responses(&data, 1, 0, round);
        data.h = 0.05;
        check_fits(&data, 0, 12, round != 2, round);
        free_dataset(&data);
    }
}

TEST(a_wild_response_spoils_only_its_neighbours) {
    dataset data = new_dataset(UNIFORM, 3000, UNWEIGHTED, 8);
    add_responses(&data, 1, 0, 9);
    data.y[0] = 1e30;
    data.h = 0.03;
    for (int degree = 0; degree <= 1; degree++) check_fits(&data, 0, 2000, degree, 10);
    free_dataset(&data);
}

TEST(a_gap_gives_the_nearest_value_or_the_line) {
    double x[] = {0, 1}, targets[] = {0.4, 0.5, 0.6, -7}, values[4];
    for (int digits = 2; digits < 90; digits *= 2) {
        double h = pow(10, -digits);
        assert_ok(fgt1d_smooth(2, x, x, NULL, 4, targets, h, 0, values, NULL));
        assert_true(values[0] == 0 && values[1] == 0.5 && values[2] == 1 && values[3] == 0);
        assert_ok(fgt1d_smooth(2, x, x, NULL, 4, targets, h, 1, values, NULL));
        for (int i = 0; i < 4; i++) assert_near(values[i], targets[i], 1e-14);
    }
}

TEST(a_line_is_reproduced_at_any_offset_and_scale) {
    enum { N = 2000 };
    const double scales[] = {1, 0x1p-900, 0x1p900};
    double *x = new_array(N), *y = new_array(N), *values = new_array(N);
    for (size_t k = 0; k < COUNT(scales); k++) {
        for (int i = 0; i < N; i++) {
            x[i] = 1.7e18 + 256.0 * (i * i % 9973);
            y[i] = scales[k] * (1e12 + (x[i] - 1.7e18) / 0x1p20);
        }
        assert_ok(fgt1d_smooth(N, x, y, NULL, N, x, 3e4, 1, values, NULL));
        for (int i = 0; i < N; i++) assert_true(values[i] == y[i]);
    }
    free(x);
    free(y);
    free(values);
}

TEST(constant_x_or_y_gives_the_mean) {
    double same[] = {2e9, 2e9, 2e9}, varied[] = {1, 2, 6}, target = 5, value;
    assert_ok(fgt1d_smooth(3, same, varied, NULL, 1, &target, 1, 1, &value, NULL));
    assert_near(value, 3, 1e-15);
    assert_ok(fgt1d_smooth(3, varied, same, NULL, 1, &target, 1, 1, &value, NULL));
    assert_true(value == 2e9);
}

static long double true_score(dataset data, double h, int degree) {
    long double sum = 0, total = 0;
    data.h = h;
    for (int64_t i = 0; i < data.n; i++) {
        long double error = data.y[i] - true_fit(&data, data.x[i], degree, i),
                    weight = data.weights ? data.weights[i] : 1;
        sum += weight * error * error;
        total += weight;
    }
    return sum / total;
}

TEST(cross_validation_finds_the_least_score) {
    const double factors[] = {0.1, 0.5, 0.998, 1.002, 2, 10};
    for (int round = 0; round < 6; round++) {
        dataset data = new_dataset(UNIFORM, round ? 90 : 600, round % 3 ? UNEVEN : UNWEIGHTED,
                                   (uint64_t)round);
        add_responses(&data, 1, 0, 11);
        int degree = 1 - round % 2;
        fgt1d_bandwidth_info info = cross_validate(&data, degree);
        assert_int_equal(info.warnings, 0);
        assert_near(info.score, true_score(data, info.bandwidth, degree), 1e-9);
        for (size_t k = round ? 0 : 2; k < (round ? COUNT(factors) : 4); k++)
            assert_true(true_score(data, info.bandwidth * factors[k], degree) > info.score);
        for (int64_t i = 0; i < data.n; i++) data.x[i] = 1e9 - 1e6 * data.x[i];
        assert_near(cross_validate(&data, degree).bandwidth / 1e6, info.bandwidth,
                    3e-4 * info.bandwidth);
        free_dataset(&data);
    }
}

TEST(cross_validation_warns_at_its_edges) {
    double x[40], y[40];
    dataset data = {40, x, y, NULL, 0, FGT1D_STATS_OPTIONS_INIT};
    for (int i = 0; i < 40; i++) y[i] = (x[i] = i) + i % 2;
    assert_int_equal(cross_validate(&data, 1).warnings, FGT1D_WARNING_UPPER_EDGE);
    for (int i = 0; i < 40; i++) y[i] = (x[i] = i % 10) * (i % 2);
    assert_int_equal(cross_validate(&data, 0).warnings, FGT1D_WARNING_LOWER_EDGE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeded_problems_match_direct_sums),
        cmocka_unit_test(long_data_is_fitted_in_stretches),
        cmocka_unit_test(a_few_thin_places_in_a_large_sample),
        cmocka_unit_test(a_wild_response_spoils_only_its_neighbours),
        cmocka_unit_test(a_gap_gives_the_nearest_value_or_the_line),
        cmocka_unit_test(a_line_is_reproduced_at_any_offset_and_scale),
        cmocka_unit_test(constant_x_or_y_gives_the_mean),
        cmocka_unit_test(cross_validation_finds_the_least_score),
        cmocka_unit_test(cross_validation_warns_at_its_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
