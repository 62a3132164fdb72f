/* The mass of an interval, relative to itself, in both tails and on every kind of domain. */
#include "truth.h"

static double mass_of(const dataset *data, double low, double high) {
    double mass = NAN;
    assert_ok(
        fgt1d_kde_mass(data->n, data->x, data->weights, low, high, data->h, &mass, &data->options));
    return mass;
}

/* Simpson's rule on the direct density, which has no difference that could cancel. */
static long double integral_of_density(const dataset *data, double low, double high) {
    enum { STEPS = 256 };
    long double sum = 0;
    for (int i = 0; i <= STEPS; i++)
        sum += (i % STEPS == 0 ? 1 : 2 + i % 2 * 2) *
               expl(true_log_density(data, low + (high - low) * i / STEPS, NO_ROW));
    return sum * (high - low) / (3 * STEPS);
}

TEST(both_tails_have_the_known_value) {
    for (int side = -1; side <= 1; side += 2) {
        /* SciPy's bandwidth for these. */
        dataset data = {3, (double[]){0, side, 3 * side}, NULL, (double[]){1, 1, 7},
                        0, FGT1D_STATS_OPTIONS_INIT};
        fgt1d_bandwidth_info scott = FGT1D_BANDWIDTH_INFO_INIT;
        assert_ok(fgt1d_bandwidth(3, data.x, data.weights, FGT1D_RULE_SCOTT, &scott, NULL));
        data.h = scott.bandwidth;
        assert_near(side > 0 ? mass_of(&data, 40, INFINITY) : mass_of(&data, -INFINITY, -40),
                    3.04317e-119, 5e-125);
        assert_true(mass_of(&data, -INFINITY, INFINITY) == 1 && mass_of(&data, 2, 2) == 0);
        assert_true(mass_of(&data, INFINITY, INFINITY) == 0 && mass_of(&data, 1e300, 1e308) == 0);
        assert_near(mass_of(&data, -1e308, 1e308), 1, 1e-15);
    }
}

TEST(seeded_intervals_match_the_integral) {
    for (uint64_t round = 0; round < 400; round++) {
        uint64_t seed = round;
        dataset data = new_dataset(UNIFORM, 5, (weighing)(round % WEIGHINGS), round);
        data.h = ldexp(1, 5 - (int)random_below(&seed, 7));
        /* Up to 30 bandwidths from the data. Powers of two keep the rule's points exact. */
        double width = ldexp(data.h, -4 - (int)random_below(&seed, round % 2 ? 8 : 30)),
               low = (double)(random_below(&seed, 31) - 15);
        if (round % 5 == 1 || round % 5 == 3) data.options.lower = -15 * (double)(round % 2);
        if (round % 5 == 2 || round % 5 == 3) data.options.upper = 15;
        if (round % 5 == 4) data.options.period = 24;
        long double truth =
            low < data.options.lower || low == data.options.upper
                ? 0
                : integral_of_density(&data, low, fmin(low + width, data.options.upper));
        assert_near(mass_of(&data, low, low + width), truth, 1e-9 * truth + 1e-310);
        free_dataset(&data);
    }
}

TEST(wide_intervals_are_differences_of_the_cdf) {
    for (uint64_t round = 0; round < 200; round++) {
        uint64_t seed = round;
        dataset data = new_dataset(UNIFORM, 20, (weighing)(round % WEIGHINGS), round);
        data.h = 5 * pow(0.002, random_unit(&seed));
        if (round % 5 == 1 || round % 5 == 3) data.options.lower = 0;
        if (round % 5 == 2 || round % 5 == 3) data.options.upper = 1;
        if (round % 5 == 4) data.options.period = 0.7;
        double low = 2 * random_unit(&seed) - 1, high = low + 2 * random_unit(&seed);
        assert_near(mass_of(&data, low, high), true_cdf(&data, high) - true_cdf(&data, low), 1e-13);
        free_dataset(&data);
    }
}

TEST(bad_limits_are_named) {
    double x = 0, mass = -1;
    fgt1d_stats_options circle = FGT1D_STATS_OPTIONS_INIT;
    circle.period = 1;
    assert_int_equal(fgt1d_kde_mass(1, &x, NULL, 0, NAN, 1, &mass, NULL), FGT1D_ERROR_NOT_FINITE);
    assert_string_equal(fgt1d_last_error()->argument, "high");
    assert_int_equal(fgt1d_kde_mass(1, &x, NULL, -INFINITY, 0, 1, &mass, &circle),
                     FGT1D_ERROR_NOT_FINITE);
    assert_int_equal(fgt1d_kde_mass(1, &x, NULL, 1, 0, 1, &mass, NULL), FGT1D_ERROR_OPTION);
    assert_int_equal(fgt1d_kde_mass(1, &x, NULL, 0, 1, 1, NULL, NULL), FGT1D_ERROR_NULL);
    assert_true(mass == -1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_tails_have_the_known_value),
        cmocka_unit_test(seeded_intervals_match_the_integral),
        cmocka_unit_test(wide_intervals_are_differences_of_the_cdf),
        cmocka_unit_test(bad_limits_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
