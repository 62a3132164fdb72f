/* Batches in any layout, against contiguous ones on one thread. */
#include "heap.h"
#include "promise.h"

#include <math.h>

typedef struct {
    double *memory, *first;
    int64_t size, stride, distance;
} matrix;

enum { ROWS, COLUMNS, PADDED_ROWS, REVERSED_COLUMNS, LAYOUTS };

static matrix new_matrix(int layout, int64_t vectors, int64_t length) {
    const int64_t steps[LAYOUTS][2] = {
        {1, length}, {vectors, 1}, {2, 2 * length + 3}, {-vectors - 1, -1}};
    matrix made = {.size = (2 * length + 3) * (vectors + 1),
                   .stride = steps[layout][0],
                   .distance = steps[layout][1]};
    made.memory = new_array(made.size);
    made.first = made.memory + (layout == REVERSED_COLUMNS ? made.size - 1 : 0);
    for (int64_t i = 0; i < made.size; i++) made.memory[i] = NAN;
    return made;
}

static double *element(matrix of, int64_t v, int64_t j) {
    return of.first + v * of.distance + j * of.stride;
}

static int64_t count_written(matrix of) {
    int64_t written = 0;
    for (int64_t i = 0; i < of.size; i++) written += !isnan(of.memory[i]);
    return written;
}

static fgt1d_status apply(const fgt1d_plan *plan, int64_t vectors, matrix from, matrix to) {
    return fgt1d_plan_apply_strided(plan, vectors, from.first, from.stride, from.distance, to.first,
                                    to.stride, to.distance);
}

static void fill_strengths(problem *p, int64_t v, bool extreme) {
    uint64_t seed = (uint64_t)v;
    for (int64_t j = 0; j < p->n_sources; j++)
        p->strengths[j] = ldexp(random_unit(&seed) - 0.4, extreme ? (int)(v % 3 - 1) * 900 : 0);
}

static matrix new_strength_matrix(problem *p, int layout, int64_t vectors, bool extreme) {
    matrix made = new_matrix(layout, vectors, p->n_sources);
    for (int64_t v = 0; v < vectors; v++) {
        fill_strengths(p, v, extreme);
        for (int64_t j = 0; j < p->n_sources; j++) *element(made, v, j) = p->strengths[j];
    }
    return made;
}

TEST(any_layout_gives_the_same_bits) {
    uint64_t seed = 5;
    for (int round = 0; round < 96; round++) {
        int64_t n = round % 24 == 7 ? 140000 : 1 + random_below(&seed, 3000),
                vectors = 1 + random_below(&seed, n > 3000 ? 11 : 29);
        double root = pow(10, -6 * random_unit(&seed));
        problem p = new_problem(round % 5 ? UNIFORM : CAUCHY, n, round % 2 ? IDENTICAL : 1 + n / 2,
                                root * root, seed);
        p.options.method = round % 7 == 3 ? FGT1D_METHOD_SORTED : FGT1D_METHOD_AUTO;
        p.options.threads = 1 + round % 3;
        p.options.cumulative = round % 11 == 1;
        p.options.derivative = round % 11 == 2 && round % 6 > 0;
        p.options.period = round % 11 == 3 ? 0.9 : 0;
        bool extreme = round % 6 == 0, in_place = round % 2 && round / 2 % 3 == 0;
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        matrix from = new_strength_matrix(&p, round / 2 % LAYOUTS, vectors, extreme);
        matrix to = in_place ? from : new_matrix(round / 8 % LAYOUTS, vectors, p.n_targets);
        assert_ok(apply(plan, vectors, from, to));
        assert_int_equal(count_written(to), vectors * p.n_targets);
        fgt1d_plan_destroy(plan);
        p.options.threads = 1;
        assert_ok(plan_problem(&p, &plan));
        matrix rows = new_strength_matrix(&p, ROWS, vectors, extreme),
               expected = new_matrix(ROWS, vectors, p.n_targets);
        assert_ok(fgt1d_plan_apply(plan, vectors, rows.first, expected.first));
        for (int64_t v = 0; v < vectors; v++) {
            for (int64_t i = 0; i < p.n_targets; i++) p.values[i] = *element(to, v, i);
            assert_memory_equal(p.values, element(expected, v, 0),
                                (size_t)p.n_targets * sizeof *p.values);
            fill_strengths(&p, v, extreme);
            assert_within_bound(&p, 3);
        }
        free(rows.memory);
        free(expected.memory);
        fgt1d_plan_destroy(plan);
        if (!in_place) free(to.memory);
        free(from.memory);
        free_problem(&p);
    }
}

TEST(a_matrix_may_be_replaced_by_its_transpose) {
    enum { N = 40 };
    problem p = new_problem(UNIFORM, N, IDENTICAL, 1e-2, 1);
    fgt1d_plan *plan;
    assert_ok(plan_problem(&p, &plan));
    matrix from = new_strength_matrix(&p, COLUMNS, N, false), to = from;
    to.stride = 1, to.distance = N;
    assert_ok(apply(plan, N, from, to));
    memcpy(p.values, element(to, N - 1, 0), N * sizeof *p.values);
    assert_within_bound(&p, N);
    fgt1d_plan_destroy(plan);
    free(from.memory);
    free_problem(&p);
}

TEST(bad_layouts_and_strengths_are_refused) {
    problem p = new_problem(UNIFORM, 50, 6, 1, 1);
    fgt1d_plan *plan;
    assert_ok(plan_problem(&p, &plan));
    matrix from = new_strength_matrix(&p, COLUMNS, 12, false), to = new_matrix(ROWS, 12, 6);
    const int64_t coinciding[][2] = {{0, 6}, {1, 0}, {0, 0}, {1, 5}, {11, 1}, {-4, 6}};
    for (size_t c = 0; c < COUNT(coinciding); c++)
        assert_int_equal(
            apply(plan, 12, from, (matrix){NULL, to.first, 0, coinciding[c][0], coinciding[c][1]}),
            FGT1D_ERROR_OPTION);
    assert_int_equal(apply(plan, 12, (matrix){NULL, from.first, 0, INT64_MIN, 1}, to),
                     FGT1D_ERROR_COUNT);
    *element(from, 9, 4) = INFINITY;
    assert_int_equal(apply(plan, 12, from, to), FGT1D_ERROR_NOT_FINITE);
    assert_int_equal(fgt1d_last_error()->index, 9 * 50 + 4);
    assert_int_equal(count_written(to), 0);
    fgt1d_plan_destroy(plan);
    free(from.memory);
    free(to.memory);
    free_problem(&p);
}

/* Not even the first vectors are written, however late memory runs out. */
TEST(a_batch_has_all_its_memory_before_it_writes) {
    enum { VECTORS = 19 };
    const double deltas[] = {1e-3, 1e-9, 1e-13};
    for (int c = 0; c < 7; c++) {
        problem p = new_problem(c % 2 ? CAUCHY : UNIFORM, c == 2 ? 140000 : 3000, IDENTICAL,
                                deltas[c % 3], 1);
        p.options.method = c == 6 ? FGT1D_METHOD_SORTED : FGT1D_METHOD_AUTO;
        p.options.threads = 2;
        matrix from = new_strength_matrix(&p, c % 2, VECTORS, false);
        for (int64_t failing = 0, refused = 1; refused; failing++) {
            matrix to = new_matrix(c % 2, VECTORS, p.n_targets);
            fgt1d_plan *plan; /* a new one, which keeps no scratch yet */
            watch_heap(-1);
            assert_ok(plan_problem(&p, &plan));
            int64_t held = stop_watching_heap().live_bytes;
            watch_heap(failing);
            fgt1d_status status = apply(plan, VECTORS, from, to);
            fgt1d_plan_destroy(plan);
            heap_report report = stop_watching_heap();
            refused = report.refused;
            assert_int_equal(report.live_bytes + held, 0);
            assert_true(!status || (refused && status == FGT1D_ERROR_MEMORY));
            assert_int_equal(count_written(to), status ? 0 : VECTORS * p.n_targets);
            free(to.memory);
        }
        free(from.memory);
        free_problem(&p);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_layout_gives_the_same_bits),
        cmocka_unit_test(a_matrix_may_be_replaced_by_its_transpose),
        cmocka_unit_test(bad_layouts_and_strengths_are_refused),
        cmocka_unit_test(a_batch_has_all_its_memory_before_it_writes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
