/* Samples so dense that fits come from cells, and cross-validation from rough scores. */
#include "truth.h"

/* The least tolerance never uses cells, so it checks every target, and direct sums check a few. */
static void check_everywhere(dataset data, int degree, int derivative, bool leave_one_out,
                             uint64_t seed) {
    int64_t n = data.n;
    double *targets = new_array(n), *values[] = {new_array(n), new_array(n)},
           accuracy = 100 * data.options.tolerance;
    for (int64_t i = 0; i < n; i++)
        targets[i] =
            data.x[i] + (leave_one_out || i % 64 ? 0 : data.h * 12 * (random_unit(&seed) - 0.5));
    for (int k = 0; k < 2; k++, data.options.tolerance = 1e-12)
        assert_ok(leave_one_out
                      ? fgt1d_smooth_leave_one_out(n, data.x, data.y, data.weights, data.h, degree,
                                                   values[k], &data.options)
                      : fgt1d_smooth_columns(n, data.x, 1, data.y, data.weights, n, targets, data.h,
                                             degree, derivative, values[k], NULL, &data.options));
    for (int64_t i = 0; i < n; i++)
        assert_near(values[0][i], values[1][i],
                    accuracy * ((derivative ? 1 / data.h : 1) + fabs(values[1][i])));
    for (int64_t i = 0; !derivative && i < 2; i++)
        assert_near(values[0][i], true_fit(&data, targets[i], degree, leave_one_out ? i : NO_ROW),
                    accuracy * (1 + fabs(values[0][i])));
    free(targets);
    free(values[0]);
    free(values[1]);
}

TEST(seeded_dense_problems_keep_their_bound) {
    const shape kinds[] = {UNIFORM, NORMAL, LOGNORMAL, TIES, CLUSTERS, TIMESTAMPS, GRID, ROUNDED};
    const char *wanted = getenv("FGT1D_TEST_SEEDS");
    for (uint64_t round = 0; round < (wanted ? strtoull(wanted, NULL, 10) : 40); round++) {
        uint64_t seed = round;
        shape kind = kinds[round % COUNT(kinds)];
        dataset data = new_dataset(kind, (int64_t)(2000 * pow(25, random_unit(&seed))),
                                   (weighing)random_below(&seed, WEIGHINGS), seed);
        data.options.threads = 1;
        double extent = shape_extent(kind);
        data.y = new_points(NORMAL, data.n, round + 1000);
        for (int64_t i = 0; i < data.n; i++) data.y[i] += fmod(data.x[i], extent) > extent / 2;
        if (round % 3 == 0) data.y[5] = 1e7;
        data.h = extent * 3 * pow(0.003, random_unit(&seed));
        data.options.tolerance = round % 7 ? 1e-10 : 1e-6;
        check_everywhere(data, round % 5 > 1, round % 5 == 4, round % 5 % 2, seed);
        free_dataset(&data);
    }
}

TEST(cells_give_the_same_bits_at_any_thread_count) {
    dataset data = new_dataset(UNIFORM, 100000, UNEVEN, 1);
    data.y = new_points(NORMAL, data.n, 2);
    double values[2][100];
    for (int k = 0; k < 2; k++) {
        data.options.threads = 1 + 2 * k;
        assert_ok(fgt1d_smooth(data.n, data.x, data.y, data.weights, 100, data.x, 0.05, 1,
                               values[k], &data.options));
    }
    assert_memory_equal(values[0], values[1], sizeof *values);
    free_dataset(&data);
}

static double score_at(const dataset *data, double h, int degree) {
    double *fits = new_array(data->n), sum = 0, total = 0;
    assert_ok(fgt1d_smooth_leave_one_out(data->n, data->x, data->y, data->weights, h, degree, fits,
                                         NULL));
    for (int64_t i = 0; i < data->n; i++) {
        double weight = data->weights ? data->weights[i] : 1;
        sum += weight * (data->y[i] - fits[i]) * (data->y[i] - fits[i]);
        total += weight;
    }
    free(fits);
    return sum / total;
}

/* A wave alone, under a fine season that makes a second minimum, with a narrow peak, and with
 * almost no noise; then noise alone. */
TEST(a_screened_search_is_as_low_as_a_whole_scan) {
    for (int round = 0; round < 6; round++) {
        dataset data = new_dataset(round == 1 ? NORMAL : UNIFORM, 34000,
                                   round % 2 ? UNWEIGHTED : UNEVEN, (uint64_t)round);
        data.y = new_points(NORMAL, data.n, 100);
        for (int64_t i = 0; round < 5 && i < data.n; i++) {
            double x = data.x[i];
            data.y[i] = sin(6 * x) + data.y[i] * (round == 4 ? 1e-4 : 0.3) +
                        (round == 2 ? 0.1 * sin(900 * x) : 0) +
                        (round == 3 ? exp(-pow((x - 0.3) / 1e-3, 2)) : 0);
        }
        int degree = round != 3;
        fgt1d_bandwidth_info info = cross_validate(&data, degree);
        assert_near(info.score, score_at(&data, info.bandwidth, degree), 1e-6 * info.score);
        for (int octave = 0; octave < 14; octave++)
            assert_true(info.score <= score_at(&data, ldexp(0.9, -octave), degree) * (1 + 1e-9));
        free_dataset(&data);
    }
}

TEST(a_screened_search_still_finds_the_lower_edge) {
    dataset data = new_dataset(GRID, 40000, UNWEIGHTED, 1);
    data.y = new_array(data.n);
    for (int64_t i = 0; i < data.n; i++)
        data.y[i] = (data.x[i] = (double)(i % 10)) * (double)(i % 2) + 0.1 * sin((double)i);
    assert_int_equal(cross_validate(&data, 0).warnings, FGT1D_WARNING_LOWER_EDGE);
    free_dataset(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeded_dense_problems_keep_their_bound),
        cmocka_unit_test(cells_give_the_same_bits_at_any_thread_count),
        cmocka_unit_test(a_screened_search_is_as_low_as_a_whole_scan),
        cmocka_unit_test(a_screened_search_still_finds_the_lower_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
