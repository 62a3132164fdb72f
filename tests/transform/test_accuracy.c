/* The accuracy promise, against long-double direct sums and closed forms. */
#include "promise.h"

#include <float.h>
#include <math.h>

/* The round ones, and some just above the error of a sum, where nothing is to spare. */
static const double tolerances[] = {1e-2,  1.67e-4, 1.97e-6, 1e-7,  2.3e-8, 2.68e-10,
                                    1e-10, 2e-11,   3.3e-12, 1e-12, 1e-13,  1e-14};

static fgt1d_method method;

static problem new_case(shape kind, int64_t n, int64_t m, double delta, uint64_t seed) {
    problem p = new_problem(kind, n, m, delta, seed);
    p.options.method = method;
    return p;
}

static void make_signed(problem *p) {
    for (int64_t j = 0; j < p->n_sources; j++) p->strengths[j] = 2 * p->strengths[j] - 1;
}

TEST(every_shape_from_the_least_delta_to_the_greatest) {
    const double deltas[] = {5e-324, 1e-300, 1e-30, 1e-12, 1e-8, 1e-6,  1e-4,
                             1e-2,   1,      1e4,   1e6,   1e13, 1e300, DBL_MAX};
    uint64_t seed = 1;
    for (shape kind = 0; kind < SHAPES; kind++)
        for (size_t d = 0; d < COUNT(deltas); d++)
            for (int distinct = 0; distinct < 2; distinct++) {
                problem p = new_case(kind, 2500, distinct ? 1900 : IDENTICAL, deltas[d], seed++);
                p.options.tolerance = (d + kind) % 2 ? 1e-14 : 1e-10;
                if (d % 3 == 0) make_signed(&p);
                assert_promise_on_every_isa(&p, 12);
                free_problem(&p);
            }
}

TEST(every_small_size) {
    for (int64_t n = 0; n <= 140; n++) {
        const int64_t targets[] = {IDENTICAL, 0, 1, 140 - n};
        for (size_t t = 0; t < COUNT(targets); t++) {
            problem p = new_case(UNIFORM, n, targets[t], pow(10, -(double)(n % 7)), (uint64_t)n);
            assert_promise_on_every_isa(&p, n < 40 ? INT64_MAX : 24);
            free_problem(&p);
        }
    }
}

TEST(sizes_around_whole_tiles) {
    for (int64_t tile = 256; tile <= 2048; tile *= 2)
        for (int64_t n = tile - 1; n <= tile + 1; n++)
            for (int distinct = 0; distinct < 2; distinct++) {
                problem p = distinct ? new_case(GRID, n / 2, n - n / 2, 1e-6, 1)
                                     : new_case(GRID, n, IDENTICAL, 1e-6, 1);
                assert_promise_on_every_isa(&p, INT64_MAX);
                free_problem(&p);
            }
}

/* One source is the hardest case: no error averages out, and equal gaps round the same way. */
TEST(an_impulse_traces_the_kernel) {
    const double gaps[] = {1e-17, 1e-9, 1e-4, 3e-3, 7.8e-3, 1.0 / 64, 0.047, 0.5};
    enum { N = 3000 };
    for (size_t t = 0; t < COUNT(tolerances); t++)
        for (size_t g = 0; g < COUNT(gaps); g++) {
            problem p = new_case(GRID, N, IDENTICAL, pow(N * gaps[g], -2), 1);
            memset(p.strengths, 0, N * sizeof *p.strengths);
            p.strengths[N / 2 + 37 * t] = 0.7;
            p.options.tolerance = tolerances[t];
            for (int isa = 0; use_isa(isa); isa++) {
                p.options.schedule = (t + g) % 2 ? FGT1D_SCHEDULE_MODES : FGT1D_SCHEDULE_BLOCKS;
                assert_promise(&p, 300);
            }
            free_problem(&p);
        }
}

/* Each small strength is below the rounding of a state that holds the large one. */
TEST(small_strengths_after_a_large_one_are_not_lost) {
    enum { N = 60000 };
    for (int wide = 0; wide < 2; wide++) {
        problem p = new_case(GRID, N, IDENTICAL, 1, 1);
        for (int64_t j = 0; j < N; j++) p.strengths[j] = j ? 1e-16 : 1;
        p.options.tolerance = 1e-14;
        p.options.schedule = wide ? FGT1D_SCHEDULE_MODES : FGT1D_SCHEDULE_BLOCKS;
        assert_promise_on_every_isa(&p, 3);
        free_problem(&p);
    }
}

TEST(targets_outside_the_sources) {
    const double shifts[] = {-1e308, -3, -1.01, 0.5, 1.01, 3, 1e308};
    for (size_t s = 0; s < COUNT(shifts); s++) {
        problem p = new_case(UNIFORM, 1500, 1200, s % 2 ? 0.1 : 1e-4, s);
        for (int64_t i = 0; i < p.n_targets; i++) p.targets[i] += shifts[s];
        assert_promise_on_every_isa(&p, 40);
        free_problem(&p);
    }
}

TEST(huge_gaps_decay_to_exactly_zero) {
    for (size_t t = 0; t < COUNT(tolerances); t++) {
        problem p = new_case(UNIFORM, 700, 900, 1e-3, t);
        for (int64_t i = 0; i < p.n_targets; i++)
            p.targets[i] = (i % 2 ? 1 : -1) * (1e3 + p.targets[i]);
        p.targets[0] = -DBL_MAX;
        p.targets[1] = DBL_MAX;
        p.options.tolerance = tolerances[t];
        for (int isa = 0; use_isa(isa); isa++) {
            assert_ok(solve(&p));
            for (int64_t i = 0; i < p.n_targets; i++) assert_true(p.values[i] == 0);
        }
        free_problem(&p);
    }
}

TEST(strengths_of_any_size) {
    const double sizes[] = {1e-310, 1e-300, 1e-181, 1e180, 1e300, 1e305};
    for (size_t s = 0; s < COUNT(sizes); s++) {
        problem p = new_case(UNIFORM, 900, IDENTICAL, s % 2 ? 1 : 1e-5, s);
        for (int64_t j = 0; j < p.n_sources; j++) p.strengths[j] *= sizes[s];
        assert_promise_on_every_isa(&p, 20);
        free_problem(&p);
    }
    problem p = new_case(CONSTANT, 401, IDENTICAL, 1, 1);
    for (int64_t j = 0; j < p.n_sources; j++) p.strengths[j] = j <= 200 ? 1e308 : -1e308;
    assert_promise_on_every_isa(&p, 20);
    free_problem(&p);
}

/* By Poisson summation, a fine lattice of unit strengths sums to sqrt(4 pi delta) / spacing. */
TEST(a_lattice_sums_to_the_integral) {
    enum { N = 1 << 15 };
    const double spacings_per_width[] = {1, 30, 1000};
    for (size_t s = 0; s < COUNT(spacings_per_width); s++) {
        problem p = new_case(GRID, N, IDENTICAL, pow(spacings_per_width[s] / N, 2), 1);
        for (int64_t j = 0; j < N; j++) p.strengths[j] = 1;
        assert_ok(solve(&p));
        double integral = 2 * sqrt(M_PI) * spacings_per_width[s];
        for (int64_t i = N / 2 - 300; i < N / 2 + 300; i++)
            assert_true(fabs(p.values[i] - integral) <= 10 * p.options.tolerance * integral);
        free_problem(&p);
    }
}

TEST(random_problems) {
    uint64_t seed = 2026;
    for (int round = 0; round < 250; round++) {
        shape kind = (shape)random_below(&seed, SHAPES);
        int64_t n = (int64_t)pow(30000, random_unit(&seed)),
                m = (int64_t)pow(30000, random_unit(&seed));
        double width = shape_extent(kind) * pow(10, 1 - 7 * random_unit(&seed));
        problem p = new_case(kind, n, round % 3 ? m : IDENTICAL, width * width, seed);
        if (round % 2) make_signed(&p);
        p.options.tolerance = pow(10, -2 - 12 * random_unit(&seed));
        p.options.threads = 1 + (int)random_below(&seed, 5);
        p.options.schedule = (fgt1d_schedule)random_below(&seed, 3);
        assert_promise_on_every_isa(&p, 8);
        free_problem(&p);
    }
}

int main(int argc, char **argv) {
    const char *const names[] = {"auto", "sorted", "binned", "direct"};
    while (method < COUNT(names) && !(argc == 2 && strcmp(argv[1], names[method]) == 0)) method++;
    if (method == COUNT(names)) return 2;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_shape_from_the_least_delta_to_the_greatest),
        cmocka_unit_test(every_small_size),
        cmocka_unit_test(sizes_around_whole_tiles),
        cmocka_unit_test(an_impulse_traces_the_kernel),
        cmocka_unit_test(small_strengths_after_a_large_one_are_not_lost),
        cmocka_unit_test(targets_outside_the_sources),
        cmocka_unit_test(huge_gaps_decay_to_exactly_zero),
        cmocka_unit_test(strengths_of_any_size),
        cmocka_unit_test(a_lattice_sums_to_the_integral),
        cmocka_unit_test(random_problems),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
