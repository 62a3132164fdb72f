/* Sources in chunks, against the direct sum over them all. */
#include "promise.h"

#include <math.h>

static fgt1d_accumulator *new_accumulator(problem *p) {
    fgt1d_accumulator *accumulator;
    p->options.method = FGT1D_METHOD_AUTO;
    assert_ok(fgt1d_accumulator_create(&accumulator, p->delta, &p->options));
    return accumulator;
}

static void add_range(fgt1d_accumulator *to, const problem *p, int64_t begin, int64_t end) {
    assert_ok(fgt1d_accumulator_add(to, end - begin, p->sources + begin, p->strengths + begin));
}

/* That it holds the first n sources. */
static void assert_holds(const fgt1d_accumulator *accumulator, problem p, int64_t n,
                         int64_t checked) {
    assert_ok(fgt1d_accumulator_evaluate(accumulator, p.n_targets, p.targets, p.values));
    p.n_sources = n;
    assert_within_bound(&p, checked);
}

static fgt1d_accumulator_info describe(const fgt1d_accumulator *accumulator) {
    fgt1d_accumulator_info info = FGT1D_ACCUMULATOR_INFO_INIT;
    assert_ok(fgt1d_accumulator_describe(accumulator, &info));
    return info;
}

TEST(random_chunks_merged_and_evaluated_at_any_time) {
    uint64_t seed = 7;
    for (int round = 0; round < 104; round++) {
        shape kind = (shape)(round % SHAPES);
        double width =
            round % 8 == 7 ? 1e-150 : shape_extent(kind) * pow(10, 1 - 6 * random_unit(&seed));
        problem p = new_problem(kind, 1 + random_below(&seed, round % 4 ? 3000 : 40000), 900,
                                width * width, seed);
        for (int64_t i = 0; i < 900; i += 2) p.targets[i] = p.sources[i % p.n_sources];
        for (int64_t j = 0; round % 3 == 0 && j < p.n_sources; j++) p.strengths[j] -= 0.5;
        p.options.tolerance = pow(10, -2 - round % 7 * 2) * (1 + 1e-9);
        p.options.cumulative = round % 5 == 1 && round % 7 < 6;
        p.options.derivative =
            round % 5 == 2 && round % 7 < 5 && round % 8 != 7 ? 1 + round % 6 : 0;
        /* The two parts may run on different instruction sets. */
        (void)use_isa(round % 3);
        fgt1d_accumulator *first = new_accumulator(&p);
        (void)use_isa(99);
        fgt1d_accumulator *second = new_accumulator(&p);
        int64_t half = random_below(&seed, p.n_sources), cut = random_below(&seed, half + 1);
        assert_holds(first, p, 0, 4);
        add_range(first, &p, 0, cut);
        assert_holds(first, p, cut, 8);
        add_range(first, &p, cut, half);
        add_range(second, &p, half, p.n_sources);
        assert_ok(fgt1d_accumulator_merge(first, second));
        fgt1d_accumulator_destroy(second);
        assert_holds(first, p, p.n_sources, 12);
        assert_int_equal(describe(first).n_sources, p.n_sources);
        fgt1d_accumulator_destroy(first);
        free_problem(&p);
    }
}

TEST(memory_follows_the_cells_and_rounding_does_not_pile_up) {
    problem p = new_problem(CLUSTERS, 300, 50, 0.1, 1);
    p.options.tolerance = 1e-12;
    fgt1d_accumulator *accumulator = new_accumulator(&p);
    add_range(accumulator, &p, 0, 300);
    fgt1d_accumulator_info early = describe(accumulator);
    for (int chunk = 1; chunk < 4096; chunk++) add_range(accumulator, &p, 0, 300);
    /* Merging with itself doubles it, here to past 2^32 sources. */
    for (int doubling = 0; doubling < 12; doubling++)
        assert_ok(fgt1d_accumulator_merge(accumulator, accumulator));
    fgt1d_accumulator_info late = describe(accumulator);
    assert_true(late.bytes == early.bytes && late.cells == early.cells &&
                late.n_sources == INT64_C(300) << 24);
    assert_true((double)early.cells <= 8 * (1 / early.cell_width + 2));
    for (int j = 0; j < 300; j++) p.strengths[j] *= 0x1p24;
    assert_holds(accumulator, p, 300, 50);
    fgt1d_accumulator_destroy(accumulator);
    free_problem(&p);
}

TEST(chunks_of_very_different_strength) {
    const double sizes[] = {1e-310, 1e-250, 1, 1e200, 1e304, 1e-5};
    problem p = new_problem(UNIFORM, 6000, 40, 1e-3, 1);
    fgt1d_accumulator *added = new_accumulator(&p), *merged = new_accumulator(&p);
    for (int64_t c = 0; c < 6; c++) {
        for (int64_t j = 1000 * c; j < 1000 * (c + 1); j++) p.strengths[j] *= sizes[c];
        fgt1d_accumulator *part = new_accumulator(&p);
        add_range(part, &p, 1000 * c, 1000 * (c + 1));
        add_range(added, &p, 1000 * c, 1000 * (c + 1));
        assert_ok(fgt1d_accumulator_merge(merged, part));
        fgt1d_accumulator_destroy(part);
        assert_holds(added, p, 1000 * (c + 1), 10);
        assert_holds(merged, p, 1000 * (c + 1), 10);
    }
    fgt1d_accumulator_destroy(added);
    fgt1d_accumulator_destroy(merged);
    free_problem(&p);
}

TEST(a_refused_call_changes_nothing) {
    problem p = new_problem(UNIFORM, 2000, 40, 1e-3, 1);
    fgt1d_accumulator *accumulator = new_accumulator(&p), *other;
    add_range(accumulator, &p, 0, 1000);
    for (int c = 0; c < 4; c++) {
        double *array = c % 2 ? p.sources : p.strengths, kept = array[1005];
        array[1005] = c % 2 ? INFINITY : NAN;
        assert_int_equal(fgt1d_accumulator_add(accumulator, c < 2 ? 10 : 1000, p.sources + 1000,
                                               p.strengths + 1000),
                         FGT1D_ERROR_NOT_FINITE);
        assert_string_equal(fgt1d_last_error()->message,
                            c % 2 ? "sources[5] is not finite" : "strengths[5] is not finite");
        array[1005] = kept;
    }
    double nan = NAN;
    assert_int_equal(fgt1d_accumulator_evaluate(accumulator, 1, &nan, p.values),
                     FGT1D_ERROR_NOT_FINITE);
    assert_int_equal(fgt1d_accumulator_evaluate(accumulator, 1, p.targets, NULL), FGT1D_ERROR_NULL);
    assert_int_equal(fgt1d_accumulator_add(accumulator, -1, p.sources, p.strengths),
                     FGT1D_ERROR_COUNT);
    assert_int_equal(fgt1d_accumulator_add(NULL, 1, p.sources, p.strengths), FGT1D_ERROR_NULL);
    assert_int_equal(fgt1d_accumulator_create(&other, 0, NULL), FGT1D_ERROR_DELTA);
    assert_ok(fgt1d_accumulator_create(&other, 2 * p.delta, NULL));
    assert_int_equal(fgt1d_accumulator_merge(accumulator, other), FGT1D_ERROR_OPTION);
    assert_holds(accumulator, p, 1000, 40);
    /* In place, too. */
    assert_ok(fgt1d_accumulator_evaluate(accumulator, 40, p.targets, p.targets));
    assert_memory_equal(p.targets, p.values, 40 * sizeof(double));
    fgt1d_accumulator_destroy(other);
    fgt1d_accumulator_destroy(accumulator);
    free_problem(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_chunks_merged_and_evaluated_at_any_time),
        cmocka_unit_test(memory_follows_the_cells_and_rounding_does_not_pile_up),
        cmocka_unit_test(chunks_of_very_different_strength),
        cmocka_unit_test(a_refused_call_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
