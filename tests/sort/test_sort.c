/* The sort and its permutation, against qsort with ties by index. */
#include "check.h"
#include "problem.h"
#include "sort/argsort.h"
#include "sort/order.h"

#include <math.h>

typedef struct {
    double key;
    int64_t index;
} pair;

static int by_key_then_index(const void *left, const void *right) {
    const pair *a = left, *b = right;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static pair *new_sorted_pairs(const double *x, int64_t n) {
    pair *pairs = (pair *)new_array(2 * n);
    for (int64_t i = 0; i < n; i++) pairs[i] = (pair){x[i], i};
    qsort(pairs, (size_t)n, sizeof *pairs, by_key_then_index);
    return pairs;
}

static void assert_order(const fgt1d_order *order, const fgt1d_runtime *runtime,
                         const pair *expected) {
    int64_t n = order->n, wrong = 0;
    double *indices = new_array(n), *stage = new_array(n), *sorted = new_array(n);
    for (int64_t i = 0; i < n; i++) indices[i] = (double)i;
    fgt1d_order_gather(order, runtime, indices, stage, sorted);
    for (int64_t i = 0; i < n; i++)
        wrong += order->sorted[i] != expected[i].key || sorted[i] != (double)expected[i].index;
    assert_int_equal(wrong, 0);
    fgt1d_order_scatter(order, runtime, sorted, stage);
    assert_memory_equal(stage, indices, (size_t)n * sizeof *stage);
    free(indices);
    free(stage);
    free(sorted);
}

static void assert_argsort(const fgt1d_runtime *runtime, fgt1d_points points,
                           const fgt1d_survey *survey, const pair *expected) {
    double *sorted = new_array(points.n);
    uint32_t *order = (uint32_t *)new_array(points.n);
    assert_ok(fgt1d_argsort(runtime, points, survey, order, sorted));
    int64_t wrong = 0;
    for (int64_t i = 0; i < points.n; i++)
        wrong += sorted[i] != expected[i].key || points.x[order[i]] != sorted[i] ||
                 (survey->rises && order[i] != expected[i].index);
    assert_int_equal(wrong, 0);
    free(sorted);
    free(order);
}

static void assert_sorts(const double *x, int64_t n, int threads, int index_bits) {
    pair *expected = new_sorted_pairs(x, n);
    for (int isa = 0; use_isa(isa); isa++) {
        fgt1d_runtime runtime = {.isa = fgt1d_choose_isa()};
        fgt1d_team_open(&runtime.team);
        runtime.team.size = threads;
        fgt1d_survey survey = fgt1d_survey_array(&runtime, x, n);
        assert_argsort(&runtime, (fgt1d_points){n, x}, &survey, expected);
        fgt1d_order order;
        assert_ok(fgt1d_order_sort(&order, &runtime, x, n, &survey, index_bits));
        assert_order(&order, &runtime, expected);
        assert_ok(fgt1d_order_compact(&order, &runtime));
        assert_true((order.slots != NULL) == (index_bits <= 32));
        assert_order(&order, &runtime, expected);
        fgt1d_order_destroy(&order);
        fgt1d_team_close(&runtime.team);
    }
    free(expected);
}

static void assert_sorts_shape(shape kind, int64_t n, int threads, int index_bits) {
    double *x = new_points(kind, n, (uint64_t)n);
    assert_sorts(x, n, threads, index_bits);
    free(x);
}

TEST(every_small_size) {
    for (int64_t n = 1; n <= 530; n++)
        assert_sorts_shape((shape)(n % SHAPES), n, n % 50 ? 1 : 3, 10);
}

TEST(every_shape_at_any_thread_count) {
    const int threads[] = {1, 2, 3, 7, 19, 64};
    for (shape kind = 0; kind < SHAPES; kind++)
        for (size_t t = kind % 2; t < COUNT(threads); t += 2)
            assert_sorts_shape(kind, 70001 + 4099 * (int64_t)t, threads[t], 17);
}

/* Counts past 2^32 leave few bits for the key, so that nearly all the work is refinement. */
TEST(wide_indices) {
    const int widths[] = {33, 44, 52};
    for (shape kind = 0; kind < SHAPES; kind++)
        assert_sorts_shape(kind, 150000, 1 + (int)kind % 2 * 2, widths[kind % 3]);
}

TEST(keys_that_differ_only_in_their_last_bits) {
    enum { N = 300000 };
    double *x = new_array(N);
    uint64_t seed = 5;
    for (int64_t i = 0; i < N; i++)
        x[i] = (i % 3 == 0   ? -1e200
                : i % 3 == 1 ? 1e-200
                             : 1) *
               (1 + (double)random_below(&seed, 4096) * 0x1p-52);
    assert_sorts(x, N, 1, 19);
    assert_sorts(x, N, 4, 19);
    free(x);
}

TEST(subnormal_keys) {
    enum { N = 5000 };
    double *x = new_points(NORMAL, N, 1);
    for (int64_t i = 0; i < N; i++) x[i] *= 1e-315;
    assert_sorts(x, N, 1, 13);
    free(x);
}

TEST(ordered_input_is_found_in_one_pass) {
    enum { N = 20000 };
    fgt1d_runtime runtime = {.isa = fgt1d_choose_isa()};
    fgt1d_team_open(&runtime.team);
    runtime.team.size = 4;
    const shape kinds[] = {GRID, CONSTANT, DESCENDING};
    for (size_t k = 0; k < COUNT(kinds); k++) {
        double *x = new_points(kinds[k], N, 1);
        fgt1d_survey survey = fgt1d_survey_array(&runtime, x, N);
        fgt1d_order order;
        assert_ok(fgt1d_sort_points(&order, &runtime, (fgt1d_points){N, x}, &survey, false));
        assert_int_equal(order.kind, kinds[k] == DESCENDING ? ORDER_DESCENDING : ORDER_ASCENDING);
        assert_true((order.sorted == x) == (kinds[k] != DESCENDING));
        fgt1d_order_destroy(&order);
        free(x);
    }
    /* One swap anywhere is seen, even across the edge of a thread's part. */
    double *x = new_points(GRID, N, 1);
    for (int64_t i = 1; i < N; i += i % 5000 < 20 || i % 5000 >= 4980 ? 1 : 20) {
        double kept = x[i];
        x[i] = nextafter(x[i - 1], -1);
        assert_true(fgt1d_survey_array(&runtime, x, N).falls);
        x[i] = kept;
    }
    free(x);
    fgt1d_team_close(&runtime.team);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_size),
        cmocka_unit_test(every_shape_at_any_thread_count),
        cmocka_unit_test(wide_indices),
        cmocka_unit_test(keys_that_differ_only_in_their_last_bits),
        cmocka_unit_test(subnormal_keys),
        cmocka_unit_test(ordered_input_is_found_in_one_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
