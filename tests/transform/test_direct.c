/* The direct sum, which users check the others against. */
#include "promise.h"

#include <math.h>

TEST(it_is_exact_to_rounding_on_every_shape) {
    for (shape kind = 0; kind < SHAPES; kind++)
        for (int exponent = -300; exponent <= 300;
             exponent += exponent < -20 || exponent >= 20 ? 140 : 4) {
            problem p = new_problem(kind, 400, 70, pow(10, exponent), kind);
            p.options.method = FGT1D_METHOD_DIRECT;
            p.options.threads = 3;
            assert_ok(solve(&p));
            p.options.tolerance = 1e-15;
            assert_within_bound(&p, 20);
            free_problem(&p);
        }
}

TEST(it_is_compensated) {
    problem p = new_problem(CONSTANT, 100001, 1, 1, 1);
    for (int64_t j = 0; j < p.n_sources; j++) p.strengths[j] = j ? 0x1p-60 : 1;
    p.options.method = FGT1D_METHOD_DIRECT;
    assert_ok(solve(&p));
    assert_true(p.values[0] == 1 + 100000 * 0x1p-60);
    free_problem(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_exact_to_rounding_on_every_shape),
        cmocka_unit_test(it_is_compensated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
