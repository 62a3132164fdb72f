/* Every compiled sum against its kernel in closed form. */
#include "approx/soe.h"
#include "sums.h"

enum { KERNELS = 8, ERFC = 7 };

static long double kernel_at(int kernel, long double x) {
    if (kernel == ERFC) return erfcl(x / 2) / 2;
    long double y = x * x;
    const long double hermite[] = {1,
                                   -x / 2,
                                   (y - 2) / 4,
                                   -x * (y - 6) / 8,
                                   ((y - 12) * y + 12) / 16,
                                   -x * ((y - 20) * y + 60) / 32,
                                   (((y - 30) * y + 180) * y - 120) / 64};
    return hermite[kernel] * expl(-y / 4);
}

TEST(each_error_is_a_tight_bound) {
    for (int kernel = 0; kernel < KERNELS; kernel++) {
        const fgt1d_soe_ladder *ladder = &fgt1d_ladders[kernel];
        for (const fgt1d_soe *soe = ladder->sum; soe < ladder->sum + ladder->count; soe++) {
            double worst = 0;
            for (int i = 0; i < SAMPLES; i++) {
                long double fit = sum_at(soe->modes, soe->mode, sample(i));
                worst = worse(worst, (double)fabsl(fit - kernel_at(kernel, sample(i))));
            }
            worst /= ladder->peak;
            if (!(worst <= soe->error && worst >= 0.97 * soe->error))
                fail_msg("kernel %d, %d modes: %g, not %g", kernel, soe->modes, worst, soe->error);
        }
    }
}

TEST(each_peak_is_the_largest_size) {
    for (int kernel = 0; kernel < ERFC; kernel++) {
        double peak = 0;
        for (int i = 0; i < 30000; i++)
            peak = worse(peak, (double)fabsl(kernel_at(kernel, i / 10000.0L)));
        assert_near(fgt1d_ladders[kernel].peak, peak, 1e-8);
    }
    assert_true(fgt1d_ladders[ERFC].peak == 1);
}

TEST(the_nodes_suit_the_sweep) {
    for (const fgt1d_soe_ladder *ladder = fgt1d_ladders; ladder < fgt1d_ladders + KERNELS; ladder++)
        for (int s = 0; s < ladder->count; s++)
            for (int k = 0; k < ladder->sum[s].modes; k++) {
                fgt1d_mode mode = ladder->sum[s].mode[k];
                assert_true(mode.t_re >= 1 && hypot(mode.t_re, mode.t_im) <= 10);
            }
}

TEST(each_rung_gains_and_the_top_is_accurate_with_rounding) {
    const double bounds[KERNELS] = {9e-15, 1e-13, 1e-13, 5e-11, 5e-11, 5e-11, 5e-11, 9e-15};
    for (int kernel = 0; kernel < KERNELS; kernel++) {
        const fgt1d_soe_ladder *ladder = &fgt1d_ladders[kernel];
        double total = INFINITY;
        for (const fgt1d_soe *soe = ladder->sum; soe < ladder->sum + ladder->count; soe++) {
            double next = soe->error + 1.1e-15 * total_weight(soe->modes, soe->mode) / ladder->peak;
            assert_true(next < total && (soe == ladder->sum || soe->error < soe[-1].error));
            total = next;
        }
        assert_true(total <= bounds[kernel]);
    }
    assert_true(fgt1d_ladders[0].sum[fgt1d_ladders[0].count - 1].error <= 3e-16);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_error_is_a_tight_bound),
        cmocka_unit_test(each_peak_is_the_largest_size),
        cmocka_unit_test(the_nodes_suit_the_sweep),
        cmocka_unit_test(each_rung_gains_and_the_top_is_accurate_with_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
