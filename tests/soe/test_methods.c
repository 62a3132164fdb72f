/* Each construction against errors computed independently, and against its theory. */
#include "sums.h"

static fgt1d_mode modes[64];

static double error_of(fgt1d_soe_method method, int terms) {
    assert_ok(fgt1d_soe_build(method, terms, modes));
    return gauss_error((terms + 1) / 2, modes);
}

/* The references have two digits. */
static void assert_rounds_to(double error, double reference) {
    char text[16];
    (void)snprintf(text, sizeof text, "%.1e", error);
    assert_near(strtod(text, NULL), reference, 0);
}

TEST(contours_have_the_reference_errors) {
    const double reference[3][4] = {{2.4e-4, 3.5e-6, 5.5e-8, 8.0e-10},
                                    {9.7e-5, 1.5e-6, 9.0e-9, 1.5e-10},
                                    {3.4e-5, 1.5e-7, 7.0e-10, 3.2e-12}};
    for (int contour = 0; contour < 3; contour++)
        for (int i = 0; i < 4; i++)
            assert_rounds_to(error_of((fgt1d_soe_method)contour, 8 + 4 * i), reference[contour][i]);
}

TEST(an_odd_count_has_one_real_term_and_an_error_in_between) {
    for (fgt1d_soe_method method = FGT1D_SOE_PARABOLA; method <= FGT1D_SOE_CF; method++) {
        double fewer = error_of(method, 5), more = error_of(method, 9), error = error_of(method, 7);
        assert_true(more < error && error < fewer);
        assert_true(modes[0].t_im == 0 && modes[0].w_im == 0 && modes[1].t_im > 0);
    }
}

TEST(the_stabilized_hyperbola_reaches_rounding_with_small_weights) {
    for (int terms = 64; terms <= 128; terms += 64) {
        assert_true(error_of(FGT1D_SOE_STABILIZED, terms) <= 1.2e-15);
        assert_true(total_weight(terms / 2, modes) < 8);
    }
}

TEST(cf_has_the_reference_errors_and_gains_with_every_term) {
    const double reference[] = {3.6e-3, 7.2e-5, 1.3e-6, 2.0e-8, 3.0e-10, 4.4e-12};
    double fewer = 1;
    for (int terms = 2; terms <= 17; terms++) {
        double error = error_of(FGT1D_SOE_CF, terms);
        if (terms % 2 == 0 && terms >= 4 && terms <= 14)
            assert_rounds_to(error, reference[terms / 2 - 2]);
        assert_true(error < fewer / 2);
        fewer = error;
    }
}

/* At 18 terms the fit is better than doubles can state it. */
TEST(the_longest_cf_sum_errs_by_its_rounding) {
    double error = error_of(FGT1D_SOE_CF, 18), measured;
    assert_ok(fgt1d_soe_measure(9, modes, &measured));
    assert_near(measured, error, 0.02);
    assert_true(error < 1e-13 && error < 1.1e-16 * total_weight(9, modes));
}

/* The best approximation of exp errs by about 2 H^(n + 1/2), with Halphen's constant H. Its value
 * at infinity is of that size too, and a sum leaves it out. */
TEST(cf_poles_approximate_exp_at_halphens_rate) {
    enum { TERMS = 8 };
    assert_ok(fgt1d_soe_build(FGT1D_SOE_CF, TERMS, modes));
    double below = 0, above = 0;
    for (int i = 0; i < SAMPLES; i++) {
        long double z = -sample(i), rational = 0;
        for (int k = 0; k < TERMS / 2; k++) {
            long double complex t = node_of(modes[k]);
            rational -= creall(weight_of(modes[k]) * t / sqrtl(M_PIl) / (z - t * t));
        }
        below = worse(below, (double)(expl(z) - rational));
        above = worse(above, (double)(rational - expl(z)));
    }
    assert_near((above + below) / 2, 2 * pow(9.28903, -TERMS - 0.5), 0.02);
}

/* An error that alternates once more than there are unknowns cannot be lowered. */
TEST(minimax_errors_equioscillate) {
    for (int count = 1; count <= 7; count++) {
        double largest = error_of(FGT1D_SOE_MINIMAX, 2 * count), last = 0;
        int alternations = 0;
        for (int i = 0; i < SAMPLES; i++) {
            double error = gauss_error_at(count, modes, sample(i));
            if (fabs(error) < 0.995 * largest || error * last > 0) continue;
            alternations++;
            last = error;
        }
        assert_int_equal(alternations, 4 * count + 1);
    }
    assert_true(error_of(FGT1D_SOE_MINIMAX, 16) <= 4.8e-16);
    assert_true(error_of(FGT1D_SOE_MINIMAX, 18) <= 2e-16);
}

TEST(the_measure_finds_known_maxima) {
    double error;
    assert_ok(fgt1d_soe_measure(0, NULL, &error));
    assert_true(error == 1);
    /* exp(-x / 100) (1 - cos x) peaks at x = 2 atan(100), and a Gaussian sum hides the kernel. */
    assert_ok(fgt1d_soe_build(FGT1D_SOE_MINIMAX, 6, modes));
    modes[3] = (fgt1d_mode){1, 0, 0.01, 0};
    modes[4] = (fgt1d_mode){-1, 0, 0.01, 1};
    assert_ok(fgt1d_soe_measure(5, modes, &error));
    double x = 2 * atan(100);
    assert_near(error, exp(-x / 100) * (1 - cos(x)), 2e-6);
}

/* The two modes cancel at 0, and nowhere else. Their Taylor series overflows. */
TEST(the_measure_sees_a_mode_of_any_frequency) {
    double error;
    assert_ok(fgt1d_soe_build(FGT1D_SOE_MINIMAX, 6, modes));
    modes[3] = (fgt1d_mode){1, 0, 1e-6, 0};
    modes[4] = (fgt1d_mode){-1, 0, 1e-6, 1e300};
    assert_ok(fgt1d_soe_measure(5, modes, &error));
    assert_near(error, 2, 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contours_have_the_reference_errors),
        cmocka_unit_test(an_odd_count_has_one_real_term_and_an_error_in_between),
        cmocka_unit_test(the_stabilized_hyperbola_reaches_rounding_with_small_weights),
        cmocka_unit_test(cf_has_the_reference_errors_and_gains_with_every_term),
        cmocka_unit_test(the_longest_cf_sum_errs_by_its_rounding),
        cmocka_unit_test(cf_poles_approximate_exp_at_halphens_rate),
        cmocka_unit_test(minimax_errors_equioscillate),
        cmocka_unit_test(the_measure_finds_known_maxima),
        cmocka_unit_test(the_measure_sees_a_mode_of_any_frequency),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
