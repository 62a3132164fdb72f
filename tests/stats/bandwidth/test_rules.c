/* Bandwidth rules, against their formulas summed pair by pair. */
#include "truth.h"

#define RULES (FGT1D_RULE_ISJ + 1)

#define assert_ratio(value, truth, allowed) assert_near((value) / (truth), 1, allowed)

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A sample as its distinct values and their counts. */
typedef struct {
    long double n, deviation, range;
    int64_t distinct;
    double *values, *counts;
} summary;

static long double quantile(const double *sorted, int64_t n, double share) {
    int64_t below = (int64_t)((double)(n - 1) * share);
    return sorted[below] + ((double)(n - 1) * share - (double)below) *
                               ((long double)sorted[below + 1] - sorted[below]);
}

static summary summarise(const dataset *data) {
    summary s = {(long double)data->n, 0, 0, 0, new_array(data->n), new_array(data->n)};
    memcpy(s.values, data->x, (size_t)data->n * sizeof(double));
    qsort(s.values, (size_t)data->n, sizeof(double), compare);
    s.range = quantile(s.values, data->n, 0.75) - quantile(s.values, data->n, 0.25);
    long double mean = 0;
    for (int64_t i = 0; i < data->n; i++) mean += data->x[i] / s.n;
    for (int64_t i = 0; i < data->n; i++) {
        s.deviation += (data->x[i] - mean) * (data->x[i] - mean) / (s.n - 1);
        if (i == 0 || s.values[i] != s.values[s.distinct - 1]) s.counts[s.distinct++] = 0;
        s.values[s.distinct - 1] = s.values[i];
        s.counts[s.distinct - 1]++;
    }
    s.deviation = sqrtl(s.deviation);
    return s;
}

static long double sum_pairs(const summary *s, int r, long double g) {
    long double sum = 0;
    for (int64_t i = 0; i < s->distinct; i++)
        for (int64_t j = i; j < s->distinct && s->values[j] - s->values[i] < 12 * g; j++) {
            double d = (s->values[j] - s->values[i]) / (double)g, v = d * d,
                   hermite = r == 0   ? 1
                             : r == 4 ? (v - 6) * v + 3
                                      : ((v - 15) * v + 45) * v - 15;
            sum += (i == j ? 1 : 2) * s->counts[i] * s->counts[j] * hermite * exp(-v / 2);
        }
    return sum;
}

static long double psi(const summary *s, int r, long double g) {
    return sum_pairs(s, r, g) / (sqrtl(2 * M_PI) * s->n * (s->n - 1) * powl(g, r + 1));
}

static long double ucv(const summary *s, long double h) {
    long double pairs =
        ((sum_pairs(s, 0, sqrtl(2) * h) - s->n) - sqrtl(8) * (sum_pairs(s, 0, h) - s->n)) / 2;
    return (0.5L + pairs / s->n) / (s->n * h * sqrtl(M_PI));
}

static void check_simple_rules(const dataset *data, const summary *s) {
    long double root = powl(s->n, -0.2L),
                least = s->range > 0 ? fminl(s->deviation, s->range / 1.34L) : s->deviation;
    assert_ratio(apply_rule(data, FGT1D_RULE_NRD0).bandwidth, 0.9L * least * root, 1e-13);
    assert_ratio(apply_rule(data, FGT1D_RULE_NRD).bandwidth, 1.06L * least * root, 1e-13);
    assert_ratio(apply_rule(data, FGT1D_RULE_SCOTT).bandwidth, s->deviation * root, 1e-13);
    assert_ratio(apply_rule(data, FGT1D_RULE_SILVERMAN).bandwidth,
                 s->deviation * powl(0.75L * s->n, -0.2L), 1e-13);
}

static void check_pair_rules(const dataset *data, const summary *s) {
    long double n = s->n,
                spread = s->range > 0 ? fminl(s->deviation, s->range / 1.349L) : s->deviation,
                c = 1 / (2 * sqrtl(M_PI) * n), t = -psi(s, 6, 1.23L * spread * powl(n, -1 / 9.0L)),
                a = 1.357L * powl(psi(s, 4, 1.24L * spread * powl(n, -1 / 7.0L)) / t, 1 / 7.0L),
                h = apply_rule(data, FGT1D_RULE_SJ).bandwidth,
                top = 1.144L * s->deviation * powl(n, -0.2L);
    assert_ratio(h, powl(c / psi(s, 4, a * powl(h, 5 / 7.0L)), 0.2L), 1e-7);
    assert_ratio(apply_rule(data, FGT1D_RULE_SJ_DPI).bandwidth,
                 powl(c / psi(s, 4, powl(2.394L / (n * t), 1 / 7.0L)), 0.2L), 1e-7);
    fgt1d_bandwidth_info info = apply_rule(data, FGT1D_RULE_UCV);
    long double least = ucv(s, info.bandwidth);
    assert_ratio(info.score, least, 1e-9);
    if (info.warnings & (FGT1D_WARNING_LOWER_EDGE | FGT1D_WARNING_UPPER_EDGE))
        assert_ratio(info.bandwidth, top / (info.warnings == FGT1D_WARNING_LOWER_EDGE ? 10 : 1),
                     1e-13);
    if (info.warnings != FGT1D_WARNING_LOWER_EDGE)
        assert_true(ucv(s, info.bandwidth * (1 - 1e-5)) > least);
    if (info.warnings != FGT1D_WARNING_UPPER_EDGE)
        assert_true(ucv(s, info.bandwidth * (1 + 1e-5)) > least);
    for (int k = 0; k < 5; k++) assert_true(ucv(s, top * (0.11 + 0.2 * k)) > least);
}

static void check_rules(dataset data, int with_pairs) {
    summary s = summarise(&data);
    check_simple_rules(&data, &s);
    if (with_pairs) check_pair_rules(&data, &s);
    free(s.values);
    free(s.counts);
    free_dataset(&data);
}

TEST(rules_match_their_formulas) {
    const shape kinds[] = {UNIFORM, NORMAL, LOGNORMAL, CAUCHY, TIES, CLUSTERS, GRID, DESCENDING};
    for (size_t k = 0; k < 3 * COUNT(kinds); k++)
        check_rules(new_dataset(kinds[k / 3],
                                k % 3 == 0   ? 2 + (int64_t)k
                                : k % 3 == 1 ? 80
                                             : 600,
                                UNWEIGHTED, k),
                    1);
}

TEST(an_outlier_leaves_the_rules_right) {
    dataset data = new_dataset(NORMAL, 1001, UNWEIGHTED, 1);
    data.x[500] = 1e6;
    double h = apply_rule(&data, FGT1D_RULE_SJ).bandwidth;
    data.x[500] = 1e200;
    assert_ratio(apply_rule(&data, FGT1D_RULE_SJ).bandwidth, h, 1e-9);
    data.x[500] = 1e6;
    check_rules(data, 1);
}

/* More pairs than 32 bits count. Rounding leaves few enough distinct values to sum directly. */
TEST(large_samples) {
    dataset data = new_dataset(NORMAL, 150000, UNWEIGHTED, 2);
    for (int64_t i = 0; i < data.n; i++) data.x[i] = round(data.x[i] * 200) / 200;
    check_rules(data, 1);
    check_rules(new_dataset(LOGNORMAL, 140001, UNWEIGHTED, 3), 0);
    check_rules(new_dataset(DESCENDING, 140002, UNWEIGHTED, 4), 0);
    data = new_dataset(UNIFORM, 140003, UNWEIGHTED, 5);
    for (int64_t i = 0; i < data.n; i++) data.x[i] = (double)(i % 4);
    check_rules(data, 0);
}

/* Sorted rows take the plain way to their quartiles, and shuffled ones a selection. */
TEST(weighted_quartiles_do_not_depend_on_the_order) {
    enum { N = 140000 };
    for (uint64_t round = 0; round < 6; round++) {
        dataset data = new_dataset(LOGNORMAL, N, round % 2 ? COUNTED : UNEVEN, round);
        double *rows = new_array(2 * N);
        for (int64_t i = 0; i < N; i++) {
            rows[2 * i] = data.x[i] = round / 2 == 1 ? ceil(data.x[i] * 30) : data.x[i];
            rows[2 * i + 1] = data.weights[i] =
                round / 2 == 2 && i == 77 ? 5e4 : data.weights[i] + 1;
        }
        double h = apply_rule(&data, FGT1D_RULE_NRD0).bandwidth;
        qsort(rows, N, 2 * sizeof *rows, compare);
        for (int64_t i = 0; i < N; i++) {
            data.x[i] = rows[2 * i];
            data.weights[i] = rows[2 * i + 1];
        }
        assert_ratio(apply_rule(&data, FGT1D_RULE_NRD0).bandwidth, h, 1e-12);
        free(rows);
        free_dataset(&data);
    }
}

TEST(rules_follow_scale_and_ignore_offset) {
    const double scales[] = {1e-6, -1e6, 1e-300, 1e300, 1}, offsets[] = {0, 0, 0, 0, 0x1p30};
    dataset data = new_dataset(NORMAL, 4000, UNEVEN, 6), moved = data;
    moved.x = new_array(data.n);
    for (int64_t i = 0; i < data.n; i++) data.x[i] = (data.x[i] + 0x1p30) - 0x1p30;
    for (fgt1d_rule rule = 0; rule < RULES; rule++) {
        double h = apply_rule(&data, rule).bandwidth;
        for (size_t k = 0; k < COUNT(scales); k++) {
            for (int64_t i = 0; i < data.n; i++) moved.x[i] = scales[k] * data.x[i] + offsets[k];
            assert_ratio(apply_rule(&moved, rule).bandwidth, fabs(scales[k]) * h, 1e-7);
        }
    }
    free(moved.x);
    free_dataset(&data);
}

TEST(kinds_of_weight) {
    dataset small = {3, (double[]){0, 1, 3},     NULL, (double[]){100, 200, 100},
                     0, FGT1D_STATS_OPTIONS_INIT};
    assert_near(apply_rule(&small, FGT1D_RULE_SCOTT).bandwidth, 1.1329, 5e-5);
    assert_near(apply_rule(&small, FGT1D_RULE_SCOTT).effective_samples, 8.0 / 3, 1e-14);
    small.options.weight_kind = FGT1D_WEIGHTS_COUNTS;
    assert_near(apply_rule(&small, FGT1D_RULE_SCOTT).bandwidth, 0.3292, 5e-5);

    dataset counted = new_dataset(LOGNORMAL, 301, COUNTED, 7),
            repeated = new_dataset(UNIFORM, 1204, UNEVEN, 8);
    repeated.n = 0;
    for (int64_t i = 0; i < counted.n; i++)
        for (int k = 0; k < counted.weights[i]; k++) repeated.x[repeated.n++] = counted.x[i];
    const double equal_weights[] = {0.1, 1e308, 1e-320};
    for (int round = 0; round < 3 * RULES; round++) {
        fgt1d_rule rule = (fgt1d_rule)(round % RULES);
        for (int64_t i = 0; i < repeated.n; i++) repeated.weights[i] = equal_weights[round / RULES];
        dataset unweighted = repeated;
        unweighted.weights = NULL;
        double h = apply_rule(&unweighted, rule).bandwidth;
        assert_ratio(apply_rule(&counted, rule).bandwidth, h, 1e-8);
        assert_ratio(apply_rule(&repeated, rule).bandwidth, h, 1e-8);
    }
    free_dataset(&counted);
    free_dataset(&repeated);
}

TEST(a_zero_quartile_range_falls_back_and_says_so) {
    dataset data = {5, (double[]){1, 1, 1, 1, 2}, NULL, NULL, 0, FGT1D_STATS_OPTIONS_INIT};
    const fgt1d_rule robust[] = {FGT1D_RULE_NRD0, FGT1D_RULE_NRD, FGT1D_RULE_SJ, FGT1D_RULE_SJ_DPI};
    double tenths[] = {0.1, 0.1, 0.1, 0.1, 0.1};
    for (size_t k = 0; k < 2 * COUNT(robust); k++) {
        data.weights = k % 2 ? tenths : NULL;
        assert_near(apply_rule(&data, FGT1D_RULE_NRD0).bandwidth, 0.29172, 5e-6);
        assert_int_equal(apply_rule(&data, robust[k / 2]).warnings, FGT1D_WARNING_ZERO_IQR);
    }
    data = new_dataset(NORMAL, 300, UNWEIGHTED, 9);
    for (int i = 0; i < 280; i++) data.x[i] = 0;
    check_rules(data, 1);
}

TEST(ties_put_cross_validation_at_its_edge) {
    dataset data = new_dataset(NORMAL, 1000, UNWEIGHTED, 10);
    for (int64_t i = 0; i < data.n; i++) data.x[i] = round(data.x[i] * 10) / 10;
    assert_int_equal(apply_rule(&data, FGT1D_RULE_UCV).warnings, FGT1D_WARNING_LOWER_EDGE);
    check_rules(data, 1);
}

TEST(circular_rules_do_not_depend_on_the_cut) {
    dataset line = new_dataset(NORMAL, 500, UNEVEN, 11), circle = line;
    circle.x = new_array(line.n);
    circle.options.period = 360;
    for (fgt1d_rule rule = 0; rule < RULES; rule++)
        for (int turn = 0; turn < 360; turn += 180) {
            for (int64_t i = 0; i < line.n; i++) circle.x[i] = fmod(line.x[i] + 360 + turn, 360);
            assert_ratio(apply_rule(&circle, rule).bandwidth, apply_rule(&line, rule).bandwidth,
                         1e-7);
        }
    /* Evenly spread directions have no roughness, and call for the widest kernel. */
    circle.weights = NULL;
    for (int64_t i = 0; i < line.n; i++) circle.x[i] = 360.0 * (double)i / (double)line.n;
    for (fgt1d_rule rule = FGT1D_RULE_SJ; rule <= FGT1D_RULE_UCV; rule++) {
        double h = apply_rule(&circle, rule).bandwidth;
        assert_true(h > 30 && h <= 360);
    }
    assert_int_equal(apply_rule(&circle, FGT1D_RULE_ISJ).warnings, FGT1D_WARNING_NO_ROOT);
    free(circle.x);
    free_dataset(&line);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rules_match_their_formulas),
        cmocka_unit_test(an_outlier_leaves_the_rules_right),
        cmocka_unit_test(large_samples),
        cmocka_unit_test(weighted_quartiles_do_not_depend_on_the_order),
        cmocka_unit_test(rules_follow_scale_and_ignore_offset),
        cmocka_unit_test(kinds_of_weight),
        cmocka_unit_test(a_zero_quartile_range_falls_back_and_says_so),
        cmocka_unit_test(ties_put_cross_validation_at_its_edge),
        cmocka_unit_test(circular_rules_do_not_depend_on_the_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
