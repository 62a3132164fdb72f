/* Balanced truncation, against closed forms and its own bound. */
#include "sums.h"

static long double complex laplace(int count, const fgt1d_mode *modes, long double complex s) {
    long double complex total = 0;
    for (int k = 0; k < count; k++) {
        long double complex w = weight_of(modes[k]), t = node_of(modes[k]);
        total += (w / (s + t) + conjl(w) / (s + conjl(t))) / 2;
    }
    return total;
}

/* Reduces a copy, checks the bound along the imaginary axis, and returns the modes left. */
static int reduce_within_bound(int count, const fgt1d_mode *modes, double tolerance) {
    fgt1d_mode reduced[128];
    int left = count;
    memcpy(reduced, modes, (size_t)count * sizeof *modes);
    assert_ok(fgt1d_soe_reduce(&left, reduced, tolerance));
    for (int i = -400; i <= 400; i++) {
        long double complex s = I * pow(10, i / 50.0);
        double change = (double)cabsl(laplace(count, modes, s) - laplace(left, reduced, s));
        if (!(change <= tolerance)) fail_msg("changed by %g, above %g", change, tolerance);
    }
    return left;
}

TEST(repeated_and_mirrored_nodes_merge) {
    fgt1d_mode modes[] = {{1, 2, 3, 4}, {5, 0, 2, 0}, {0.5, 1, 3, -4}, {-2, 7, 2, 0}, {0, 0, 9, 9}};
    int count = COUNT(modes);
    assert_ok(fgt1d_soe_reduce(&count, modes, 1e-20));
    assert_int_equal(count, 2);
    const fgt1d_mode merged[] = {{3, 0, 2, 0}, {1.5, 1, 3, 4}};
    assert_memory_equal(modes, merged, sizeof merged);
}

/* w exp(-t x) has the one singular value |w| / (2 t). */
TEST(a_term_goes_when_twice_its_singular_value_is_within_the_tolerance) {
    const fgt1d_mode mode = {-3, 0, 2, 0};
    assert_int_equal(reduce_within_bound(1, &mode, 1.49), 1);
    assert_int_equal(reduce_within_bound(1, &mode, 1.51), 0);
    int none = 0;
    assert_ok(fgt1d_soe_reduce(&none, NULL, 1));
    assert_int_equal(none, 0);
}

TEST(a_sum_with_nothing_to_spare_is_untouched) {
    fgt1d_mode modes[] = {{1, 1, 1, 5}, {1, 0, 1, 0}}, before[2];
    memcpy(before, modes, sizeof modes);
    int count = 2;
    assert_ok(fgt1d_soe_reduce(&count, modes, 1e-6));
    assert_int_equal(count, 2);
    assert_memory_equal(modes, before, sizeof modes);
}

/* The trapezoidal rule for 1 / (1 + x)^2, whose real nodes span nine decades. */
TEST(a_sum_for_another_kernel_shrinks_within_the_bound) {
    enum { MODES = 52 };
    fgt1d_mode modes[MODES];
    for (int k = 0; k < MODES; k++) {
        double t = exp(0.4 * k - 17);
        modes[k] = (fgt1d_mode){0.4 * t * t * exp(-t), 0, t, 0};
    }
    int coarse = reduce_within_bound(MODES, modes, 1e-3);
    int fine = reduce_within_bound(MODES, modes, 1e-7);
    assert_true(0 < coarse && coarse < fine && fine < MODES / 2);
}

TEST(the_scale_of_a_sum_does_not_matter) {
    fgt1d_mode modes[8], scaled[8];
    assert_ok(fgt1d_soe_build(FGT1D_SOE_PARABOLA, 16, modes));
    for (int power = -900; power <= 900; power += 1800) {
        int count = 8, scaled_count = 8;
        fgt1d_mode plain[8];
        for (int k = 0; k < 8; k++) {
            plain[k] = modes[k];
            scaled[k] = (fgt1d_mode){ldexp(modes[k].w_re, power), ldexp(modes[k].w_im, power),
                                     ldexp(modes[k].t_re, power), ldexp(modes[k].t_im, power)};
        }
        assert_ok(fgt1d_soe_reduce(&count, plain, 1e-8));
        assert_ok(fgt1d_soe_reduce(&scaled_count, scaled, 1e-8));
        assert_true(count < 8 && scaled_count == count);
        for (int k = 0; k < count; k++)
            assert_near(ldexp(scaled[k].w_re, -power), plain[k].w_re, 1e-14);
    }
}

TEST(contours_lose_terms_and_keep_their_accuracy) {
    for (fgt1d_soe_method method = FGT1D_SOE_PARABOLA; method <= FGT1D_SOE_STABILIZED; method++) {
        fgt1d_mode modes[10];
        int count = 10;
        assert_ok(fgt1d_soe_build(method, 20, modes));
        double error = gauss_error(count, modes);
        assert_true(reduce_within_bound(count, modes, error / 3) <= 8);
        assert_ok(fgt1d_soe_reduce(&count, modes, error / 3));
        assert_true(gauss_error(count, modes) < 2 * error);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeated_and_mirrored_nodes_merge),
        cmocka_unit_test(a_term_goes_when_twice_its_singular_value_is_within_the_tolerance),
        cmocka_unit_test(a_sum_with_nothing_to_spare_is_untouched),
        cmocka_unit_test(a_sum_for_another_kernel_shrinks_within_the_bound),
        cmocka_unit_test(the_scale_of_a_sum_does_not_matter),
        cmocka_unit_test(contours_lose_terms_and_keep_their_accuracy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
