/* Densities, their logarithms and integrals, on every kind of domain. */
#include "truth.h"

#include <float.h>
#include <stdbool.h>

static double kde_at(const dataset *data, double target, fgt1d_quantity quantity) {
    double value;
    assert_ok(fgt1d_kde(data->n, data->x, data->weights, 1, &target, data->h, quantity, &value,
                        &data->options));
    return value;
}

static dataset dataset_of(int64_t n, double *x, double h) {
    return (dataset){.n = n, .x = x, .h = h, .options = FGT1D_STATS_OPTIONS_INIT};
}

static double kernel_peak(const dataset *data) {
    double period = data->options.period > 0 ? data->options.period
                                             : (data->options.upper - data->options.lower);
    return fmax(1 / (data->h * sqrt(2 * M_PI)), 1 / period);
}

static void assert_right(const dataset *data, fgt1d_quantity quantity, double target,
                         int64_t left_out, double value) {
    if (quantity == FGT1D_CDF) {
        assert_near(value, true_cdf(data, target),
                    data->options.tolerance + fabs(value) * DBL_EPSILON);
        return;
    }
    long double truth = true_log_density(data, target, left_out);
    if (quantity == FGT1D_LOG_DENSITY) {
        assert_near(value, (double)truth, fmaxl(1e-6, 4 * DBL_EPSILON * fabsl(truth)));
        return;
    }
    assert_true(value >= 0);
    assert_near(value, expl(truth), data->options.tolerance * kernel_peak(data));
}

static void stream_in_chunks(const dataset *data, int64_t m, const double *targets,
                             fgt1d_quantity quantity, double *values) {
    fgt1d_kde_stream *stream;
    assert_ok(fgt1d_kde_stream_create(&stream, data->h, quantity, &data->options));
    for (int64_t at = 0, length = 0; at < data->n; at += length) {
        length = 3 * at + 1 < data->n - at ? 3 * at + 1 : data->n - at;
        assert_ok(fgt1d_kde_stream_add(stream, length, data->x + at,
                                       data->weights ? data->weights + at : NULL));
    }
    assert_ok(fgt1d_kde_stream_evaluate(stream, m, targets, values));
    fgt1d_kde_stream_destroy(stream);
}

static void check_all_ways(const dataset *data, bool streamed, uint64_t seed) {
    enum { TARGETS = 1100, CHECKED = 8 };
    int64_t m = seed % 3 ? TARGETS : CHECKED, heaviest = 0;
    double *targets = new_targets(data, m, seed), *values = new_array(m + data->n);
    for (int64_t i = 0; data->weights && i < data->n; i++)
        if (data->weights[i] > data->weights[heaviest]) heaviest = i;
    for (fgt1d_quantity quantity = FGT1D_DENSITY; quantity <= FGT1D_CDF; quantity++) {
        if (streamed && quantity != FGT1D_LOG_DENSITY)
            stream_in_chunks(data, m, targets, quantity, values);
        else
            assert_ok(fgt1d_kde(data->n, data->x, data->weights, m, targets, data->h, quantity,
                                values, &data->options));
        for (int i = 0; i < CHECKED; i++)
            assert_right(data, quantity, targets[i], NO_ROW, values[i]);
        if (quantity == FGT1D_CDF) break;
        assert_ok(fgt1d_kde_leave_one_out(data->n, data->x, data->weights, data->h, quantity,
                                          values, &data->options));
        for (int64_t k = 0; k < 4; k++) {
            int64_t i = k ? random_below(&seed, data->n) : heaviest;
            assert_right(data, quantity, data->x[i], i, values[i]);
        }
    }
    free(targets);
    free(values);
}

static void choose_domain(dataset *data, double extent, int64_t choice, uint64_t *seed) {
    double lowest = INFINITY, highest = -INFINITY;
    for (int64_t i = 0; i < data->n; i++) {
        lowest = -worse(-lowest, -data->x[i]);
        highest = worse(highest, data->x[i]);
    }
    if (choice == 1 || choice == 3) data->options.lower = lowest;
    if (choice == 2 || choice == 3)
        data->options.upper =
            highest + extent * pow(random_unit(seed), 8) + fabs(highest) * DBL_EPSILON;
    /* The direct sum takes every image. */
    data->h = fmin(data->h, 6 * (data->options.upper - data->options.lower));
    if (choice == 4) data->options.period = extent * (0.5 + random_unit(seed));
}

TEST(seeded_problems_match_direct_sums) {
    const char *wanted = getenv("FGT1D_TEST_SEEDS");
    for (uint64_t round = 0; round < (wanted ? strtoull(wanted, NULL, 10) : 260); round++) {
        uint64_t seed = round;
        shape kind = (shape)(round % ALL_SCALES);
        weighing weights = (weighing)random_below(&seed, WEIGHINGS);
        dataset data =
            new_dataset(kind, (int64_t)(2 * pow(1000, random_unit(&seed))), weights, seed);
        double extent = shape_extent(kind);
        data.h = extent * 5 * pow(1e-5, random_unit(&seed));
        data.options.tolerance = round % 4 ? 1e-10 : round % 8 ? 1e-4 : 1e-12;
        choose_domain(&data, extent, random_below(&seed, kind == OUTLIER ? 2 : 5), &seed);
        check_all_ways(&data, round % 4 == 1 && weights != WILD, seed);
        free_dataset(&data);
    }
}

TEST(no_density_is_negative_and_no_cdf_falls) {
    double x[] = {0, 0, 0, 1}, grid[1001], values[1001];
    for (int i = 0; i <= 1000; i++) grid[i] = -2 + i * 0.005;
    assert_ok(fgt1d_kde(4, x, NULL, 1001, grid, 0.05, FGT1D_DENSITY, values, NULL));
    for (int i = 0; i <= 1000; i++) assert_true(values[i] >= 0 && !signbit(values[i]));
    assert_ok(fgt1d_kde(4, x, NULL, 1001, grid, 0.05, FGT1D_CDF, values, NULL));
    for (int i = 0; i <= 1000; i++)
        assert_true(values[i] >= (i ? values[i - 1] : 0) && values[i] <= 1);
}

TEST(far_tails_have_known_values) {
    dataset data = dataset_of(2, (double[]){0, 1}, 1);
    assert_near(kde_at(&data, 12, FGT1D_LOG_DENSITY), -62.1120755837, 1e-10);
    assert_near(kde_at(&data, 50, FGT1D_LOG_DENSITY), -1202.1120857138, 1e-10);
    assert_near(kde_at(&data, -1e100, FGT1D_LOG_DENSITY), -5e199, 1e185);
    assert_true(kde_at(&data, DBL_MAX, FGT1D_LOG_DENSITY) == -INFINITY);
    data.x = (double[]){-DBL_MAX, DBL_MAX};
    assert_near(kde_at(&data, DBL_MAX, FGT1D_LOG_DENSITY), -log(2 * sqrt(2 * M_PI)), 1e-14);
}

/* Summed pair by pair, this would outlast the test's time limit. */
TEST(many_targets_beside_dense_data) {
    dataset data = new_dataset(UNIFORM, 300000, UNWEIGHTED, 1);
    data.h = 1;
    double *targets = new_points(UNIFORM, data.n, 2), *values = new_array(data.n);
    for (int64_t i = 0; i < data.n; i++) targets[i] = 200 * targets[i] - 100;
    assert_ok(fgt1d_kde(data.n, data.x, NULL, data.n, targets, 1, FGT1D_LOG_DENSITY, values, NULL));
    for (int i = 0; i < 6; i++)
        assert_right(&data, FGT1D_LOG_DENSITY, targets[i], NO_ROW, values[i]);
    free(targets);
    free(values);
    free_dataset(&data);
}

TEST(a_few_thin_places_in_a_large_sample) {
    const shape kinds[] = {NORMAL, CAUCHY, LOGNORMAL, CLUSTERS, TIES, DESCENDING};
    for (uint64_t round = 0; round < COUNT(kinds); round++) {
        dataset data = new_dataset(kinds[round], 24000, (weighing)(round % WEIGHINGS), round);
        data.h = round % 2 ? 0.01 : 0.1;
        if (kinds[round] == LOGNORMAL) data.options.lower = 0;
        double *targets = new_targets(&data, 24, round), *values = new_array(data.n);
        assert_ok(fgt1d_kde(data.n, data.x, data.weights, 24, targets, data.h, FGT1D_LOG_DENSITY,
                            values, &data.options));
        for (int i = 0; i < 24; i++)
            assert_right(&data, FGT1D_LOG_DENSITY, targets[i], NO_ROW, values[i]);
        assert_ok(fgt1d_kde_leave_one_out(data.n, data.x, data.weights, data.h, FGT1D_LOG_DENSITY,
                                          values, &data.options));
        int64_t thinnest = 0;
        for (int64_t i = 0; i < data.n; i++) thinnest = values[i] < values[thinnest] ? i : thinnest;
        assert_right(&data, FGT1D_LOG_DENSITY, data.x[thinnest], thinnest, values[thinnest]);
        free(targets);
        free(values);
        free_dataset(&data);
    }
}

TEST(many_dense_samples) {
    dataset data = new_dataset(NORMAL, 600001, UNWEIGHTED, 4);
    data.h = 0.1;
    double targets[] = {5, -0.5}, values[2];
    for (fgt1d_quantity quantity = FGT1D_DENSITY; quantity <= FGT1D_CDF; quantity++) {
        assert_ok(fgt1d_kde(data.n, data.x, NULL, 2, targets, data.h, quantity, values, NULL));
        for (int i = 0; i < 2; i++) assert_right(&data, quantity, targets[i], NO_ROW, values[i]);
    }
    free_dataset(&data);
}

/* The trapezoidal rule is exact to rounding for a smooth periodic function. */
static double mass_on(const dataset *data, double low, double high) {
    enum { STEPS = 400 };
    double mass = 0;
    for (int i = 0; i <= STEPS; i++)
        mass += kde_at(data, low + (high - low) * i / STEPS, FGT1D_DENSITY) / (i % STEPS ? 1 : 2);
    return mass * (high - low) / STEPS;
}

TEST(bounds_keep_the_mass_and_the_edges) {
    double x[200];
    for (int i = 0; i < 200; i++) x[i] = (i + 0.5) / 200;
    const double bandwidths[] = {0.02, 0.3, 2.9, 3.1, 1e9};
    for (size_t k = 0; k < COUNT(bandwidths); k++) {
        dataset data = dataset_of(200, x, bandwidths[k]);
        data.options.lower = 0;
        data.options.upper = 1;
        assert_near(kde_at(&data, 0, FGT1D_DENSITY), 1, 1e-8);
        assert_near(kde_at(&data, 1, FGT1D_DENSITY), 1, 1e-8);
        assert_true(kde_at(&data, -1e-9, FGT1D_DENSITY) == 0);
        assert_true(kde_at(&data, 0, FGT1D_CDF) == 0 && kde_at(&data, 1, FGT1D_CDF) == 1);
        data.n = 30;
        assert_near(mass_on(&data, 0, 1), 1, 1e-9);
    }
}

TEST(a_circle_joins_and_keeps_the_mass) {
    const double bandwidths[] = {5, 100, 539, 541, 1e9};
    for (size_t k = 0; k < COUNT(bandwidths); k++) {
        dataset data = dataset_of(2, (double[]){359, 1}, bandwidths[k]);
        data.options.period = 360;
        assert_true(kde_at(&data, 0, FGT1D_DENSITY) == kde_at(&data, 360, FGT1D_DENSITY));
        assert_near(mass_on(&data, 0, 360), 1, 1e-9);
        assert_true(kde_at(&data, 0, FGT1D_CDF) == 0 && kde_at(&data, 360, FGT1D_CDF) == 1);
        assert_near(kde_at(&data, 180, FGT1D_CDF), 0.5, 1e-10);
    }
}

TEST(constant_data_takes_a_given_bandwidth) {
    double x[18];
    for (int i = 0; i < 18; i++) x[i] = 2e9 + 0.1;
    dataset data = dataset_of(18, x, 1e-3);
    data.options.tolerance = 1e-14;
    assert_near(kde_at(&data, x[0], FGT1D_DENSITY), kernel_peak(&data), 1e-14 * kernel_peak(&data));
}

TEST(values_may_replace_the_samples) {
    dataset data = new_dataset(CAUCHY, 3000, UNEVEN, 3);
    double *apart = new_array(data.n), *in_place = new_array(data.n);
    for (fgt1d_quantity quantity = FGT1D_DENSITY; quantity <= FGT1D_CDF; quantity++) {
        memcpy(in_place, data.x, (size_t)data.n * sizeof *in_place);
        assert_ok(
            fgt1d_kde(data.n, data.x, data.weights, data.n, data.x, 0.1, quantity, apart, NULL));
        assert_ok(fgt1d_kde(data.n, in_place, data.weights, data.n, in_place, 0.1, quantity,
                            in_place, NULL));
        for (int64_t i = 0; i < data.n; i++) assert_near(in_place[i], apart[i], 1e-6);
    }
    free(apart);
    free(in_place);
    free_dataset(&data);
}

/* These are written in place, where a lone sample's sum is barely above what the transform can
 * vouch for. */
TEST(logarithms_at_the_samples_themselves) {
    for (int round = 0; round < 3; round++) {
        dataset data = new_dataset(CAUCHY, 2001, UNWEIGHTED, (uint64_t)round);
        data.h = pow(1e140, round - 1) / 10;
        for (int64_t i = 0; i < data.n; i++) data.x[i] *= 10 * data.h;
        double *values = memcpy(new_array(data.n), data.x, (size_t)data.n * sizeof *data.x);
        assert_ok(fgt1d_kde(data.n, values, NULL, data.n, values, data.h, FGT1D_LOG_DENSITY, values,
                            NULL));
        for (int64_t i = 0; i < data.n; i += 20)
            assert_near(values[i], true_log_density(&data, data.x[i], NO_ROW), 1e-9);
        free(values);
        free_dataset(&data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(logarithms_at_the_samples_themselves),
        cmocka_unit_test(seeded_problems_match_direct_sums),
        cmocka_unit_test(no_density_is_negative_and_no_cdf_falls),
        cmocka_unit_test(far_tails_have_known_values),
        cmocka_unit_test(many_targets_beside_dense_data),
        cmocka_unit_test(a_few_thin_places_in_a_large_sample),
        cmocka_unit_test(many_dense_samples),
        cmocka_unit_test(bounds_keep_the_mass_and_the_edges),
        cmocka_unit_test(a_circle_joins_and_keeps_the_mass),
        cmocka_unit_test(constant_data_takes_a_given_bandwidth),
        cmocka_unit_test(values_may_replace_the_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
