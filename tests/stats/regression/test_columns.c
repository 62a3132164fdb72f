/* Slopes, standard errors, periods and several columns. */
#include "truth.h"

/* Each row's part in the fit or slope at the target, by direct sums over all images. Positions are
 * measured from the heaviest image, so that the others' pull on the mean is not rounded away. */
static void true_parts(const dataset *data, double target, int degree, int derivative,
                       int64_t left_out, long double *parts) {
    long double period = data->options.period, h = data->h, top = -INFINITY, origin = 0, total = 0,
                mean = 0, variance = 0;
    int turns = period > 0 ? 2 + (int)(12 * h / period) : 0;
    for (int pass = 0; pass < 4; pass++)
        for (int64_t j = 0; j < data->n; j++) {
            long double weight = data->weights ? data->weights[j] : 1,
                        apart = (long double)data->x[j] - target;
            if (j == left_out) weight = 0;
            if (period > 0) apart = remainderl(apart, period);
            parts[j] = 0;
            for (int turn = -turns; weight > 0 && turn <= turns; turn++) {
                long double d = apart + turn * period,
                            exponent = logl(weight) - d * d / (2 * h * h);
                if (pass == 0 && exponent > top) top = exponent, origin = d;
                if (pass == 0) continue;
                long double kernel = expl(exponent - top), u = d - origin;
                if (pass == 1) total += kernel, mean += kernel * u;
                long double centred = u - mean / total;
                if (pass == 2) variance += kernel * centred * centred;
                if (pass < 3) continue;
                if (!derivative) parts[j] += kernel / total;
                if (degree == 1)
                    parts[j] +=
                        kernel * centred / variance * (derivative ? 1 : -origin - mean / total);
            }
        }
}

static long double dot(const dataset *data, const long double *parts) {
    long double sum = 0;
    for (int64_t j = 0; j < data->n; j++) sum += parts[j] * data->y[j];
    return sum;
}

static void fit_with_errors(const dataset *data, int64_t m, const double *targets, int degree,
                            int derivative, double *values, double *errors) {
    assert_ok(fgt1d_smooth_columns(data->n, data->x, 1, data->y, data->weights, m, targets, data->h,
                                   degree, derivative, values, errors, &data->options));
}

static dataset new_wave(shape kind, int64_t n, weighing weights, uint64_t seed) {
    dataset data = new_dataset(kind, n, weights, seed);
    data.y = new_points(NORMAL, n, seed + 1000);
    for (int64_t i = 0; i < n; i++) data.y[i] += sin(2 * M_PI * data.x[i]);
    return data;
}

enum { MOST_ROWS = 700, MANY_TARGETS = 1100, CHECKED = 10 };

static void check_against_direct_sums(const dataset *data, int64_t m, int degree, int derivative,
                                      uint64_t seed) {
    static long double parts[MOST_ROWS];
    static double targets[MANY_TARGETS], values[MANY_TARGETS], errors[MANY_TARGETS],
        others[MOST_ROWS];
    assert_ok(fgt1d_smooth_leave_one_out(data->n, data->x, data->y, data->weights, data->h, degree,
                                         others, &data->options));
    for (int64_t j = 0; j < data->n; j += 1 + data->n / CHECKED) {
        true_parts(data, data->x[j], degree, 0, j, parts);
        assert_near(others[j], dot(data, parts), 1e-8 * (1 + fabs(others[j])));
    }
    for (int64_t i = 0; i < m; i++)
        targets[i] = data->x[random_below(&seed, data->n)] +
                     data->h * (random_unit(&seed) - 0.5) * (i % 3 ? 2 : 60);
    fit_with_errors(data, m, targets, degree, derivative, values, errors);
    for (int i = 0; i < CHECKED; i++) {
        true_parts(data, targets[i], degree, derivative, NO_ROW, parts);
        long double variance = 0, unit = derivative ? 1 / data->h : 1;
        for (int64_t j = 0; j < data->n; j++)
            variance += powl(parts[j] * (data->y[j] - others[j]), 2);
        assert_near(values[i], dot(data, parts), 1e-8 * (unit + fabs(values[i])));
        bool flat = derivative && data->options.period > 0 && data->h > data->options.period / 4;
        assert_near(errors[i], sqrtl(variance),
                    1e-6 * sqrtl(variance) + (flat ? 1e-7 : 1e-12) * unit);
    }
}

TEST(seeded_problems_match_direct_sums) {
    const shape kinds[] = {UNIFORM, NORMAL, TIES, GRID, LOGNORMAL};
    const char *wanted = getenv("FGT1D_TEST_SEEDS");
    for (uint64_t round = 0; round < (wanted ? strtoull(wanted, NULL, 10) : 90); round++) {
        uint64_t seed = round;
        shape kind = kinds[random_below(&seed, COUNT(kinds))];
        dataset data = new_wave(kind, (int64_t)(8 * pow(MOST_ROWS / 8.0, random_unit(&seed))),
                                round % 4 < 2 ? UNEVEN : UNWEIGHTED, seed);
        data.h = shape_extent(kind) * 2 * pow(0.01, random_unit(&seed));
        for (int64_t i = 0; round % 7 == 0 && data.weights && i < data.n; i++)
            data.weights[i] *= pow(1e-40, random_unit(&seed));
        /* Across a wider gap even long doubles underflow. */
        for (int64_t i = 0; i < data.n; i++) data.x[i] = fmin(data.x[i], 100 * data.h + 1);
        if (round % 2) data.options.period = shape_extent(kind) * (0.7 + 2 * random_unit(&seed));
        check_against_direct_sums(&data, round % 5 < 3 ? MANY_TARGETS : CHECKED, round % 3 > 0,
                                  round % 3 == 2, seed);
        free_dataset(&data);
    }
}

TEST(in_a_wide_gap_the_errors_are_those_of_the_line_through_two) {
    double x[] = {0, 1, 2}, y[] = {0, 1, 5}, target = 5, value, error;
    dataset data = {3, x, y, (double[]){3, 7, 0.5}, 0, FGT1D_STATS_OPTIONS_INIT};
    for (int digits = 1; digits < 90; digits *= 2) {
        data.h = pow(10, -digits);
        /* The last two residuals are -1.5 and 3, and their parts -3 and 4, or -1 and 1. */
        fit_with_errors(&data, 1, &target, 1, 0, &value, &error);
        assert_near(value, 17, 1e-12);
        assert_near(error, hypot(4.5, 12), 1e-9);
        fit_with_errors(&data, 1, &target, 1, 1, &value, &error);
        assert_near(value, 4, 1e-12);
        assert_near(error, hypot(1.5, 3), 1e-9);
    }
}

TEST(counts_are_repeated_rows) {
    double x[] = {0, 1, 2, 4, 1, 1, 4}, y[] = {3, 1, 4, 2, 1, 1, 2}, target = 1.7, values[2],
           errors[2];
    dataset data = {7, x, y, NULL, 1.2, FGT1D_STATS_OPTIONS_INIT};
    fit_with_errors(&data, 1, &target, 1, 0, values, errors);
    data.n = 4;
    data.weights = (double[]){1, 3, 1, 2};
    data.options.weight_kind = FGT1D_WEIGHTS_COUNTS;
    fit_with_errors(&data, 1, &target, 1, 0, values + 1, errors + 1);
    assert_near(values[1], values[0], 1e-12);
    assert_near(errors[1], errors[0], 1e-12);
}

/* A line has no bias under degree 1, nor a constant on a circle. The noise grows tenfold along x.
 */
TEST(intervals_cover_the_truth) {
    enum { ROUNDS = 300, TARGETS = 5 };
    const double targets[TARGETS] = {0, 0.25, 0.5, 0.75, 0.95};
    for (int kind = 0; kind < 6; kind++) {
        int covered = 0, derivative = kind % 2;
        double slope = kind < 4 ? 2 : 0, values[TARGETS], errors[TARGETS];
        for (uint64_t round = 0; round < ROUNDS; round++) {
            dataset data = new_dataset(UNIFORM, 520, kind / 2 == 1 ? UNEVEN : UNWEIGHTED, round);
            data.y = new_points(NORMAL, data.n, round + 1000);
            for (int64_t i = 0; i < data.n; i++)
                data.y[i] = slope * data.x[i] + (0.1 + 0.9 * data.x[i]) * data.y[i];
            data.h = 0.1;
            data.options.period = slope == 0;
            fit_with_errors(&data, TARGETS, targets, 1, derivative, values, errors);
            for (int i = 0; i < TARGETS; i++)
                covered +=
                    fabs(values[i] - slope * (derivative ? 1 : targets[i])) <= 1.96 * errors[i];
            free_dataset(&data);
        }
        /* Chance moves the share by about 0.006. */
        assert_near(covered / (double)(ROUNDS * TARGETS), 0.95, 0.02);
    }
}

TEST(columns_are_fitted_as_if_alone) {
    enum { N = 600, M = 7 };
    dataset data = new_wave(UNIFORM, 2 * N, UNEVEN, 1);
    double *y = data.y, values[3][M], errors[3][M];
    data.n = N;
    data.h = 0.1;
    assert_ok(fgt1d_smooth_columns(N, data.x, 2, y, data.weights, M, data.x, data.h, 1, 0,
                                   (double *)values, (double *)errors, NULL));
    for (int k = 0; k < 2; k++) {
        dataset alone = data;
        alone.y = y + (ptrdiff_t)k * N;
        fit_with_errors(&alone, M, data.x, 1, 0, values[2], errors[2]);
        assert_memory_equal(values[k], values[2], sizeof *values);
        assert_memory_equal(errors[k], errors[2], sizeof *errors);
    }
    y[N + 3] = NAN;
    assert_int_equal(fgt1d_smooth_columns(N, data.x, 2, y, NULL, 1, y, 1, 1, 0, y, NULL, NULL),
                     FGT1D_ERROR_NOT_FINITE);
    assert_int_equal(fgt1d_last_error()->index, N + 3);
    assert_int_equal(fgt1d_smooth_columns(N, data.x, 1, y, NULL, 1, y, 1, 0, 1, y, NULL, NULL),
                     FGT1D_ERROR_OPTION);
    assert_int_equal(fgt1d_smooth_columns(1, data.x, 1, y, NULL, 1, y, 1, 1, 0, y, y + 1, NULL),
                     FGT1D_ERROR_DATA);
    free_dataset(&data);
}

TEST(cross_validation_on_a_circle_ignores_the_cut) {
    dataset data = new_wave(UNIFORM, 300, UNWEIGHTED, 2);
    data.options.period = 1;
    fgt1d_bandwidth_info info = cross_validate(&data, 1);
    assert_int_equal(info.warnings, 0);
    for (int64_t i = 0; i < data.n; i++) data.x[i] += 0.37 + (double)(i % 5);
    assert_near(cross_validate(&data, 1).bandwidth, info.bandwidth, 3e-4 * info.bandwidth);
    free_dataset(&data);
}

TEST(standard_errors_refuse_weights_too_far_apart) {
    double x[] = {0, 1, 2}, weights[] = {1, 1e-120, 1}, value = 7, error = 7;
    assert_int_equal(fgt1d_smooth_columns(3, x, 1, x, weights, 1, x, 1, 1, 0, &value, &error, NULL),
                     FGT1D_ERROR_UNSUPPORTED);
    assert_true(value == 7 && error == 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeded_problems_match_direct_sums),
        cmocka_unit_test(in_a_wide_gap_the_errors_are_those_of_the_line_through_two),
        cmocka_unit_test(standard_errors_refuse_weights_too_far_apart),
        cmocka_unit_test(counts_are_repeated_rows),
        cmocka_unit_test(intervals_cover_the_truth),
        cmocka_unit_test(columns_are_fitted_as_if_alone),
        cmocka_unit_test(cross_validation_on_a_circle_ignores_the_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
