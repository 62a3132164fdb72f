/* A fitted density's functions, draws and memory, against direct sums. */
#include "mixture.h"

#include <float.h>

enum { ROUNDS = 11 * 7 * 2 };

static int64_t size_of(uint64_t round) { return round % 5 ? 700 + (int64_t)round : 9; }

static void support_of(const mixture *made, double *start, double *end) {
    const fgt1d_stats_options *options = &made->data.options;
    *start = options->period > 0 ? 0 : options->lower;
    *end = options->period > 0 ? options->period : options->upper;
}

static void check_point(const mixture *made, double x) {
    double start, end;
    support_of(made, &start, &end);
    long double log_pdf = true_log_pdf(made, x), pdf = expl(log_pdf);
    assert_near(value_at(made, FGT1D_DENSITY_LOG_PDF, x), (double)log_pdf,
                1e-10 + 1e-15 * fabsl(log_pdf));
    assert_near(value_at(made, FGT1D_DENSITY_PDF, x), pdf, 1e-10 * pdf + 1e-310);
    if (made->data.options.period > 0) x = fabs(fmod(x, end));
    long double below = true_mass(made, start, x), above = true_mass(made, x, end);
    assert_near(value_at(made, FGT1D_DENSITY_CDF, x), below, 1e-10 * below + 1e-310);
    assert_near(value_at(made, FGT1D_DENSITY_SF, x), above, 1e-10 * above + 1e-310);
}

TEST(three_samples_have_the_known_values) {
    mixture made = {.data = {.n = 3, .x = (double[]){0, 1, 3}, .h = 0.6}};
    made.data.options = (fgt1d_stats_options)FGT1D_STATS_OPTIONS_INIT;
    fit_mixture(&made);
    assert_near(value_at(&made, FGT1D_DENSITY_PPF, 0.9), 3.3147390191, 1e-10);
    assert_near(value_at(&made, FGT1D_DENSITY_STDERR, 1), 0.1992258818, 1e-10);
    assert_true(value_at(&made, FGT1D_DENSITY_PPF, 0) == -INFINITY);
    assert_true(value_at(&made, FGT1D_DENSITY_ISF, 0) == INFINITY);
    assert_true(value_at(&made, FGT1D_DENSITY_CDF, INFINITY) == 1);
    assert_true(value_at(&made, FGT1D_DENSITY_SF, INFINITY) == 0);
    assert_true(value_at(&made, FGT1D_DENSITY_PDF, -INFINITY) == 0);
    assert_true(value_at(&made, FGT1D_DENSITY_LOG_PDF, DBL_MAX) == -INFINITY);
    assert_true(value_at(&made, FGT1D_DENSITY_CDF, DBL_MAX) > 1 - 1e-15);
    fgt1d_density_destroy(made.density);
    made.bandwidths = (double[]){0.1, 0.2, 0.5};
    fit_mixture(&made);
    assert_near(value_at(&made, FGT1D_DENSITY_PDF, 1), 0.6649930208, 1e-10);
    fgt1d_density_destroy(made.density);
}

TEST(points_and_intervals_keep_their_digits) {
    for (uint64_t round = 0; round < ROUNDS; round++) {
        mixture made = new_mixture(round, size_of(round));
        double *targets = new_targets(&made.data, 8, round), period = made.data.options.period;
        for (int i = 0; i < 8; i++) {
            check_point(&made, targets[i]);
            double low = period > 0 ? fmod(targets[i], period) : targets[i], mass = NAN,
                   high = low + (period > 0 ? period : 4 * made.data.h) * pow(0.05, i);
            assert_ok(fgt1d_density_mass(made.density, low, high, &mass));
            long double truth = true_mass(&made, low, high);
            assert_near(mass, truth, 1e-9 * truth + 1e-310);
        }
        free(targets);
        free_mixture(&made);
    }
}

TEST(a_dense_edge_keeps_its_digits_at_any_distance) {
    for (int kind = 0; kind < 3; kind++) {
        mixture made = {.data = new_dataset(UNIFORM, 20000, kind == 1 ? UNEVEN : UNWEIGHTED, 1)};
        made.data.h = 0.2;
        if (kind == 2) made.bandwidths = new_strengths(made.data.n, 0.9, 2);
        fit_mixture(&made);
        for (int step = 0; step < 12; step++) check_point(&made, 1 + 0.2 * pow(1.7, step));
        free_mixture(&made);
    }
}

TEST(standard_errors_match_the_kernel_values) {
    for (uint64_t round = 0; round < ROUNDS; round++) {
        mixture made = new_mixture(round, size_of(round));
        double *targets = new_targets(&made.data, 4, round), error = NAN;
        for (int i = 0; i < 4; i++) {
            long double n, truth = true_variance(&made, targets[i], &n),
                           pdf = expl(true_log_pdf(&made, targets[i]));
            fgt1d_status status =
                fgt1d_density_evaluate(made.density, FGT1D_DENSITY_STDERR, 1, targets + i, &error);
            assert_int_equal(status, n > 1 + 1e-9 ? FGT1D_OK : FGT1D_ERROR_DATA);
            /* A weighted n keeps fewer digits of its distance from 1. */
            if (n > 1.001)
                assert_near((long double)error * error, truth,
                            1e-9 * (truth + pdf * pdf / (n - 1)) + 1e-600L);
        }
        free(targets);
        free_mixture(&made);
    }
}

/* The probability lies between the tails of the result's neighbours. */
static void check_quantile(const mixture *made, bool upper, double probability, double x) {
    double start, end, before = nextafter(x, -INFINITY), after = nextafter(x, INFINITY);
    support_of(made, &start, &end);
    assert_true(x >= start && x <= end);
    if (probability > 0.5) upper = !upper, probability = 1 - probability;
    long double less = upper ? true_mass(made, after, end) : true_mass(made, start, before),
                more = upper ? true_mass(made, before, end) : true_mass(made, start, after);
    assert_true(less <= probability * (1 + 1e-9L) && more >= probability * (1 - 1e-9L));
}

TEST(quantiles_invert_both_tails) {
    static const double probabilities[] = {1e-300, 1e-30, 1e-4, 0.3, 0.5, 0.9, 1 - 1e-15};
    for (uint64_t round = 0; round < ROUNDS; round++) {
        mixture made = new_mixture(round, size_of(round) / 3);
        for (size_t k = 0; k < COUNT(probabilities); k++) {
            bool upper = (round / 7 + k) % 2;
            check_quantile(
                &made, upper, probabilities[k],
                value_at(&made, upper ? FGT1D_DENSITY_ISF : FGT1D_DENSITY_PPF, probabilities[k]));
        }
        free_mixture(&made);
    }
}

/* Long calls interpolate. They work in place, and any number of threads gives the same bits. */
TEST(long_calls_agree_with_short_ones) {
    enum { M = 3000 };
    for (uint64_t round = 0; round < 33; round++) {
        mixture made = new_mixture(round, 100), threaded = made;
        threaded.data.options.threads = 3;
        fit_mixture(&threaded);
        double *values = new_array(M), *same = new_array(M);
        for (int f = 0; f <= FGT1D_DENSITY_STDERR - (round % WEIGHINGS == WILD); f++) {
            fgt1d_density_function function = (fgt1d_density_function)f;
            bool inverse = function == FGT1D_DENSITY_PPF || function == FGT1D_DENSITY_ISF;
            int64_t m = inverse ? M / 4 : M;
            double *at =
                inverse ? new_points(UNIFORM, m, round) : new_targets(&made.data, m, round);
            memcpy(same, at, (size_t)m * sizeof *at);
            assert_ok(fgt1d_density_evaluate(made.density, function, m, at, values));
            assert_ok(fgt1d_density_evaluate(threaded.density, function, m, same, same));
            assert_memory_equal(values, same, (size_t)m * sizeof *at);
            for (int64_t i = 0; i < m; i += inverse ? 97 : 7) {
                double alone = value_at(&made, function, at[i]);
                if (inverse)
                    check_quantile(&made, function == FGT1D_DENSITY_ISF, at[i], values[i]);
                else
                    assert_near(values[i], alone,
                                2e-11 * (function == FGT1D_DENSITY_LOG_PDF ? 1 : fabs(alone)));
            }
            free(at);
        }
        free(values);
        free(same);
        fgt1d_density_destroy(threaded.density);
        free_mixture(&made);
    }
}

TEST(a_circle_counts_its_turns) {
    mixture made = new_mixture(4, 50);
    double period = made.data.options.period, mass = NAN;
    for (int k = -9; k <= 9; k++) {
        double x = 0.37 * k * period;
        assert_near(value_at(&made, FGT1D_DENSITY_CDF, x), true_cdf(&made.data, x), 1e-13);
        assert_near(value_at(&made, FGT1D_DENSITY_SF, x), 1 - true_cdf(&made.data, x), 1e-13);
        assert_ok(fgt1d_density_mass(made.density, -4 * period, x, &mass));
        assert_near(mass, 4 + true_cdf(&made.data, x), 1e-13);
    }
    free_mixture(&made);
}

/* By the inequality of Dvoretzky, Kiefer and Wolfowitz, a true sampler fails a round with a
 * probability of 2 exp(-2 M 0.02^2) = 2e-7. */
TEST(draws_follow_the_distribution) {
    enum { M = 20000 };
    double *draws = new_array(M), first[2], start, end;
    for (uint64_t round = 0; round < 44; round++) {
        mixture made = new_mixture(round, 200);
        support_of(&made, &start, &end);
        assert_ok(fgt1d_density_draw(made.density, round, M, draws));
        assert_ok(fgt1d_density_draw(made.density, round, 2, first));
        assert_memory_equal(first, draws, sizeof first);
        for (int k = 0; k < 12; k++) {
            int64_t below = 0, up_to = 0;
            for (int64_t i = 0; i < M; i++) {
                assert_true(draws[i] >= start && draws[i] <= end);
                below += draws[i] < draws[k];
                up_to += draws[i] <= draws[k];
            }
            long double cdf = true_mass(&made, start, draws[k]);
            assert_true(cdf >= (double)below / M - 0.02 && cdf <= (double)up_to / M + 0.02);
        }
        free_mixture(&made);
    }
    free(draws);
}

TEST(its_samples_give_the_same_density) {
    for (uint64_t round = 0; round < 44; round++) {
        mixture made = new_mixture(round, 300), again = made;
        fgt1d_density_info info = FGT1D_DENSITY_INFO_INIT;
        assert_ok(fgt1d_density_describe(made.density, &info));
        int64_t n = again.data.n = info.n_samples;
        again.data.x = new_array(n);
        again.data.weights = made.data.weights ? new_array(n) : NULL;
        again.bandwidths = made.bandwidths ? new_array(n) : NULL;
        assert_ok(fgt1d_density_samples(made.density, again.data.x, again.data.weights,
                                        again.bandwidths));
        fit_mixture(&again);
        for (int i = 0; i < 9; i++)
            assert_true(value_at(&made, FGT1D_DENSITY_LOG_PDF, made.data.x[i]) ==
                        value_at(&again, FGT1D_DENSITY_LOG_PDF, made.data.x[i]));
        free_mixture(&again);
        free_mixture(&made);
    }
}

TEST(memory_beside_the_samples_follows_the_cells) {
    int64_t extra[2];
    for (int k = 0; k < 2; k++) {
        mixture made = {.data = new_dataset(UNIFORM, k ? 400000 : 20000, UNWEIGHTED, 1)};
        made.data.h = 0.01;
        fit_mixture(&made);
        fgt1d_density_info info = FGT1D_DENSITY_INFO_INIT;
        assert_ok(fgt1d_density_describe(made.density, &info));
        extra[k] = info.bytes - 8 * made.data.n;
        free_mixture(&made);
    }
    assert_true(extra[0] > 0 && extra[1] < 2 * extra[0] && extra[1] < 100 * 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_samples_have_the_known_values),
        cmocka_unit_test(points_and_intervals_keep_their_digits),
        cmocka_unit_test(a_dense_edge_keeps_its_digits_at_any_distance),
        cmocka_unit_test(standard_errors_match_the_kernel_values),
        cmocka_unit_test(quantiles_invert_both_tails),
        cmocka_unit_test(long_calls_agree_with_short_ones),
        cmocka_unit_test(a_circle_counts_its_turns),
        cmocka_unit_test(draws_follow_the_distribution),
        cmocka_unit_test(its_samples_give_the_same_density),
        cmocka_unit_test(memory_beside_the_samples_follows_the_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
