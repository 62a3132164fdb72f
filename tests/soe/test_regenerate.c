/* The compiled tables are what the generator makes, bit for bit. The arguments are the fewest and
 * the most modes to fit again. */
#include "approx/soe.h"
#include "check.h"
#include "soe/tables/ladders.h"

static long fewest, most;

TEST(the_ladders_have_the_designed_rungs) {
    for (int kernel = 0; kernel < KERNELS; kernel++) {
        const ladder_design *design = &ladder_designs[kernel];
        const fgt1d_soe_ladder *ladder = &fgt1d_ladders[kernel];
        assert_int_equal(ladder->count, design->last - design->first + 1);
        assert_true(ladder->peak == (double)fgt1d_fitted_peak(kernel));
        for (int s = 0; s < ladder->count; s++)
            assert_int_equal(ladder->sum[s].modes, design->first + s);
    }
}

TEST(fitting_again_gives_the_same_bits) {
    int compared = 0;
    for (int kernel = 0; kernel < KERNELS; kernel++)
        for (int s = 0; s < fgt1d_ladders[kernel].count; s++) {
            const fgt1d_soe *table = &fgt1d_ladders[kernel].sum[s];
            if (table->modes < fewest || table->modes > most) continue;
            rung made;
            assert_ok(make_rung(kernel, table->modes, &made));
            size_t bytes = (size_t)table->modes * sizeof *made.mode;
            if (made.error != table->error || memcmp((char *)made.mode, table->mode, bytes) != 0)
                fail_msg("%s_%d differs from its fit: run ./dev tables\n",
                         ladder_designs[kernel].name, table->modes);
            compared++;
        }
    assert_true(compared > 0);
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    fewest = strtol(argv[1], NULL, 10);
    most = strtol(argv[2], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ladders_have_the_designed_rungs),
        cmocka_unit_test(fitting_again_gives_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
