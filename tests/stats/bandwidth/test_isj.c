/* The improved Sheather-Jones rule. */
#include "truth.h"

/* The integral of the squared derivative of the estimate with this variance, as a sum over pairs.
 */
static long double true_roughness(const dataset *data, int order, long double variance) {
    long double width = sqrtl(2 * variance), period = data->options.period, sum = 0, total = 0;
    int turns = period > 0 ? 1 + (int)(12 * width / period) : 0;
    for (int64_t i = 0; i < data->n; i++) {
        total += data->weights ? data->weights[i] : 1;
        for (int64_t j = 0; j < data->n; j++)
            for (int turn = -turns; turn <= turns; turn++) {
                long double apart = (long double)data->x[i] - data->x[j],
                            u = ((turns ? remainderl(apart, period) : apart) + turn * period) /
                                width,
                            hermite[15] = {1, u};
                for (int r = 1; r < 2 * order; r++)
                    hermite[r + 1] = u * hermite[r] - r * hermite[r - 1];
                sum += (data->weights ? data->weights[i] * data->weights[j] : 1) *
                       hermite[order + order] * expl(-u * u / 2);
            }
    }
    return fabsl(sum) / (total * total * sqrtl(2 * M_PI) * powl(width, 2 * order + 1));
}

static long double true_chain(const dataset *data, long double h, long double n) {
    long double roughness = true_roughness(data, 7, h * h);
    for (int s = 6; s >= 2; s--) {
        long double moment = tgammal(s + 0.5L) * powl(2, s) / sqrtl(M_PI) / sqrtl(2 * M_PI),
                    factor = 2 * (1 + powl(0.5, s + 0.5L)) / 3 * moment / (n * roughness);
        roughness = true_roughness(data, s, powl(factor, 2.0L / (3 + 2 * s)));
    }
    return powl(2 * n * sqrtl(M_PI) * roughness, -0.2L);
}

TEST(the_bandwidth_is_a_fixed_point_of_direct_sums) {
    const shape kinds[] = {NORMAL, LOGNORMAL, CAUCHY, NORMAL};
    for (uint64_t round = 0; round < 8; round++) {
        dataset data = new_dataset(kinds[round % 4], 200, round < 4 ? UNWEIGHTED : UNEVEN, round);
        if (round % 4 == 3) data.options.period = 6;
        fgt1d_bandwidth_info info = apply_rule(&data, FGT1D_RULE_ISJ);
        assert_int_equal(info.warnings, 0);
        assert_near(info.bandwidth, true_chain(&data, info.bandwidth, info.effective_samples),
                    1e-7 * info.bandwidth);
        free_dataset(&data);
    }
}

static double normal_quantile(double p) {
    double x = 0;
    for (int step = 0; step < 50; step++)
        x -= (erfc(-x / M_SQRT2) / 2 - p) * sqrt(2 * M_PI) * exp(x * x / 2);
    return x;
}

TEST(far_apart_modes_keep_their_own_width) {
    double x[400];
    dataset data = {400, x, NULL, NULL, 0, FGT1D_STATS_OPTIONS_INIT};
    for (int far = 0; far < 2; far++) {
        for (int i = 0; i < 200; i++)
            x[200 + i] = (x[i] = normal_quantile((i + 0.5) / 200)) + (far ? 1e9 : 200);
        fgt1d_bandwidth_info info = apply_rule(&data, FGT1D_RULE_ISJ);
        assert_int_equal(info.warnings, 0);
        assert_near(info.bandwidth, 0.44137, 1e-5);
    }
}

TEST(a_large_normal_sample_gets_the_optimal_bandwidth_rounded_or_not) {
    for (int rounded = 0; rounded < 2; rounded++) {
        dataset data = new_dataset(rounded ? ROUNDED : NORMAL, 100000, UNWEIGHTED, 1);
        fgt1d_bandwidth_info info = apply_rule(&data, FGT1D_RULE_ISJ);
        assert_int_equal(info.warnings, 0);
        assert_near(info.bandwidth, 0.1059, 0.01);
        free_dataset(&data);
    }
}

TEST(without_a_root_nrd0_stands_in) {
    dataset data = {3, (double[]){0, 1, 3}, NULL, NULL, 0, FGT1D_STATS_OPTIONS_INIT};
    fgt1d_bandwidth_info info = apply_rule(&data, FGT1D_RULE_ISJ);
    assert_int_equal(info.warnings, FGT1D_WARNING_NO_ROOT);
    assert_true(info.bandwidth == apply_rule(&data, FGT1D_RULE_NRD0).bandwidth);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bandwidth_is_a_fixed_point_of_direct_sums),
        cmocka_unit_test(far_apart_modes_keep_their_own_width),
        cmocka_unit_test(a_large_normal_sample_gets_the_optimal_bandwidth_rounded_or_not),
        cmocka_unit_test(without_a_root_nrd0_stands_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
