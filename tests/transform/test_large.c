/* Sizes at which rounding piles up. */
#include "promise.h"

TEST(fourteen_digits_at_ten_million_points) {
    problem p = new_problem(UNIFORM, 10000000, IDENTICAL, 1, 1);
    p.options.tolerance = 1e-14;
    assert_promise(&p, 5);
    p.options.schedule = FGT1D_SCHEDULE_MODES;
    assert_promise(&p, 5);
    p.options.method = FGT1D_METHOD_BINNED;
    assert_promise(&p, 5);
    p.options.method = FGT1D_METHOD_SORTED;
    p.options.tolerance = 1e-12;
    assert_promise(&p, 3);
    free_problem(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(fourteen_digits_at_ten_million_points)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
