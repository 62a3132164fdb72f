/* A fitted density's modes and highest-density intervals. */
#include "mixture.h"

enum { ROOM = 512 };

static mixture given(int64_t n, double *x, double h) {
    return (mixture){.data = {.n = n, .x = x, .h = h, .options = FGT1D_STATS_OPTIONS_INIT}};
}

static int64_t modes_of(const mixture *made, double *modes) {
    int64_t count = -1;
    assert_ok(fgt1d_density_modes(made->density, ROOM, modes, &count));
    assert_in_range(count, 0, ROOM);
    return count;
}

static int64_t fit_for_modes(mixture made, double *modes) {
    fit_mixture(&made);
    int64_t count = modes_of(&made, modes);
    fgt1d_density_destroy(made.density);
    return count;
}

TEST(three_samples_have_the_known_modes) {
    double modes[ROOM];
    assert_int_equal(fit_for_modes(given(3, (double[]){0, 1, 3}, 0.6), modes), 2);
    assert_near(modes[0], 0.5009897171, 1e-10);
    assert_near(modes[1], 2.9919345147, 1e-10);
}

/* Kernels at -1 and 1 part when h falls below 1, and their modes solve x = tanh(x / h^2). */
TEST(modes_that_barely_part_are_both_found) {
    double modes[ROOM];
    for (int digits = 1; digits <= 8; digits++) {
        double gap = pow(10, -digits), h = 1 - gap;
        assert_int_equal(fit_for_modes(given(2, (double[]){-1, 1}, 1 + gap), modes), 1);
        assert_near(modes[0], 0, 1e-15 / gap);
        assert_int_equal(fit_for_modes(given(2, (double[]){-1, 1}, h), modes), 2);
        for (int k = 0; k < 2; k++) {
            assert_near(modes[k], tanhl(modes[k] / ((long double)h * h)), 1e-15);
            assert_near(fabs(modes[k]), sqrt(6 * gap), 2 * gap * sqrt(6 * gap) + 1e-7);
        }
        assert_true(modes[0] * modes[1] < 0);
    }
    assert_int_equal(fit_for_modes(given(2, (double[]){-1, 1}, 1), modes), 1);
    assert_near(modes[0], 0, 1e-4);
}

TEST(ends_plateaus_and_far_samples) {
    double modes[ROOM], grid[200];
    for (int i = 0; i < 200; i++) grid[i] = i + 0.5;
    mixture made = given(200, grid, 3);
    assert_int_equal(fit_for_modes(made, modes), 1);
    assert_near(modes[0], 100, 3);
    made.data.options.period = 200;
    assert_int_equal(fit_for_modes(made, modes), 0);

    made = given(3, (double[]){0.1, 0.2, 9.5}, 0.6);
    made.data.options.lower = 0;
    made.data.options.upper = 10;
    assert_int_equal(fit_for_modes(made, modes), 2);
    assert_true(modes[0] == 0 && modes[1] == 10);

    made = given(2, (double[]){170, 190}, 15);
    made.data.options.period = 360;
    assert_int_equal(fit_for_modes(made, modes), 1);
    assert_near(modes[0], 180, 1e-11);

    made = given(3, (double[]){-1.7e308, 1e300, 1.7e308}, 1e-100);
    made.data.weights = (double[]){1, 1e-300, 1e300};
    assert_int_equal(fit_for_modes(made, modes), 3);
    assert_true(modes[0] == 1.7e308 && modes[1] == -1.7e308 && modes[2] == 1e300);

    /* A narrow kernel on the flank of a wide one. */
    made = given(2, (double[]){0, 700}, 0);
    made.bandwidths = (double[]){1000, 1e-3};
    made.data.weights = (double[]){1, 1e-10};
    assert_int_equal(fit_for_modes(made, modes), 2);
    assert_near(modes[1], 700, 1e-4);
}

/* Those rounds of new_mixture whose samples a grid can cover. */
static bool is_compact(uint64_t round) { return round % 11 <= 1 || round % 11 == 4; }

static double finest(const mixture *made) {
    double h = made->data.h;
    for (int64_t j = 0; made->bandwidths && j < made->data.n; j++)
        h = made->bandwidths[j] < h ? made->bandwidths[j] : h;
    return h;
}

TEST(every_maximum_on_a_fine_grid_is_a_mode) {
    for (uint64_t round = 0; round < 11 * 14; round++) {
        if (!is_compact(round)) continue;
        mixture made = new_mixture(round, 20);
        double modes[ROOM], period = made.data.options.period, step = finest(&made) / 8;
        int64_t count = modes_of(&made, modes);
        long double previous = INFINITY;
        for (int64_t k = 0; k < count; k++) {
            long double height = true_log_pdf(&made, modes[k]);
            assert_true(height <= previous + 1e-12);
            assert_true(height > true_log_pdf(&made, modes[k] - step / 1000) - 1e-18 &&
                        height > true_log_pdf(&made, modes[k] + step / 1000) - 1e-18);
            previous = height;
        }
        for (int64_t j = 0; j < made.data.n; j++) {
            long double heights[3] = {INFINITY, INFINITY, INFINITY};
            for (int i = -10; i <= 10; i++) {
                double x = made.data.x[j] + i * step;
                heights[0] = heights[1], heights[1] = heights[2];
                heights[2] = true_log_pdf(&made, x);
                if (i < -8 || !(heights[1] > heights[0] + 1e-11 && heights[1] > heights[2] + 1e-11))
                    continue;
                bool listed = false;
                for (int64_t k = 0; k < count; k++)
                    listed |=
                        fabs(remainder(modes[k] - (x - step), period > 0 ? period : 1e9)) <= step;
                assert_true(listed);
            }
        }
        free_mixture(&made);
    }
}

/* It has the mass, the density is the same at every end that is no bound, and of the samples and
 * modes it holds just those where the density is higher. */
static int64_t check_hdi(const mixture *made, double mass) {
    double ends[2 * ROOM], modes[ROOM];
    const fgt1d_stats_options *options = &made->data.options;
    int64_t count = -1, n_modes = modes_of(made, modes);
    assert_ok(fgt1d_density_hdi(made->density, mass, ROOM, ends, &count));
    assert_in_range(count, 1, ROOM);
    long double sum = 0, level = NAN;
    for (int64_t k = 0; k < 2 * count; k++) {
        assert_true(k == 0 || ends[k] >= ends[k - 1]);
        if (k % 2) sum += true_mass(made, ends[k - 1], ends[k]);
        if (ends[k] == options->lower || ends[k] == options->upper) continue;
        if (isnan(level)) level = true_log_pdf(made, ends[k]);
        assert_near(true_log_pdf(made, ends[k]), level, 1e-9);
    }
    assert_near(sum, mass, 1e-9);
    for (int64_t j = 0; j < made->data.n + n_modes; j++) {
        double x = j < n_modes ? modes[j] : made->data.x[j - n_modes];
        if (options->period > 0) x -= options->period * floor((x - ends[0]) / options->period);
        bool inside = false;
        for (int64_t k = 0; k < count; k++) inside |= x >= ends[2 * k] && x <= ends[2 * k + 1];
        long double height = true_log_pdf(made, x);
        assert_true(inside ? height >= level - 1e-9 : height <= level + 1e-9);
    }
    return count;
}

TEST(intervals_hold_the_highest_densities) {
    for (uint64_t round = 0; round < 11 * 14; round++) {
        if (!is_compact(round)) continue;
        mixture made = new_mixture(round, 30);
        check_hdi(&made, (double[]){1e-6, 0.3, 0.9, 0.999, 1 - 1e-12}[round % 5]);
        free_mixture(&made);
    }
}

/* Where doubles lie far apart, the mass is between those of the sets one double wider and narrower.
 */
TEST(spread_out_samples_have_modes_and_intervals) {
    for (uint64_t round = 0; round < 11 * 14; round++) {
        if (is_compact(round)) continue;
        mixture made = new_mixture(round, 25);
        double ends[2 * ROOM], modes[ROOM], step = finest(&made) / 1000;
        for (int64_t k = modes_of(&made, modes) - 1; k >= 0; k--) {
            long double height = true_log_pdf(&made, modes[k]) + 1e-15;
            assert_true(height >= true_log_pdf(&made, nextafter(modes[k] - step, -INFINITY)) &&
                        height >= true_log_pdf(&made, nextafter(modes[k] + step, INFINITY)));
        }
        int64_t count = 0;
        assert_ok(fgt1d_density_hdi(made.density, 0.97, ROOM, ends, &count));
        long double less = 0, more = 0;
        for (int64_t k = 0; k < 2 * count; k += 2) {
            less +=
                true_mass(&made, nextafter(ends[k], INFINITY), nextafter(ends[k + 1], -INFINITY));
            more +=
                true_mass(&made, nextafter(ends[k], -INFINITY), nextafter(ends[k + 1], INFINITY));
        }
        assert_true(less <= 0.97 + 1e-9 && more >= 0.97 - 1e-9);
        free_mixture(&made);
    }
}

TEST(intervals_of_one_kernel_and_of_plateaus) {
    double grid[200], ends[2];
    int64_t count = 0;
    mixture made = given(1, (double[]){5}, 2);
    fit_mixture(&made);
    assert_ok(fgt1d_density_hdi(made.density, 0.95, 1, ends, &count));
    assert_near(ends[0], 5 - 2 * 1.959963984540054, 1e-12);
    assert_near(ends[1], 5 + 2 * 1.959963984540054, 1e-12);
    assert_ok(fgt1d_density_hdi(made.density, 1, 1, ends, &count));
    assert_true(count == 1 && ends[0] == -INFINITY && ends[1] == INFINITY);
    fgt1d_density_destroy(made.density);
    for (int i = 0; i < 200; i++) grid[i] = i + 0.5;
    for (int kind = 0; kind < 4; kind++) {
        made = given(200, grid, kind == 3 ? 1000 : 3);
        if (kind == 1) made.data.options.period = 200;
        if (kind >= 2) made.data.options.lower = 0, made.data.options.upper = 200;
        fit_mixture(&made);
        assert_int_equal(check_hdi(&made, 0.4), 1);
        fgt1d_density_destroy(made.density);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_samples_have_the_known_modes),
        cmocka_unit_test(modes_that_barely_part_are_both_found),
        cmocka_unit_test(ends_plateaus_and_far_samples),
        cmocka_unit_test(every_maximum_on_a_fine_grid_is_a_mode),
        cmocka_unit_test(intervals_hold_the_highest_densities),
        cmocka_unit_test(spread_out_samples_have_modes_and_intervals),
        cmocka_unit_test(intervals_of_one_kernel_and_of_plateaus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
