/* The compiled sums of exponentials, and the choice among them. */
#include "approx/budget.h"
#include "check.h"

#include <math.h>

enum { PER_UNIT = 1024, LENGTH = 30 * PER_UNIT };

static double error_at(const fgt1d_soe *soe, long double x) {
    long double sum = 0;
    for (int k = 0; k < soe->modes; k++) {
        fgt1d_mode m = soe->mode[k];
        sum += expl(-m.t_re * x) * (m.w_re * cosl(m.t_im * x) + m.w_im * sinl(m.t_im * x));
    }
    return (double)(sum - expl(-x * x / 4));
}

TEST(each_sum_has_the_error_stated_beside_it) {
    for (int s = 0; s < fgt1d_ladders[0].count; s++) {
        const fgt1d_soe *soe = &fgt1d_ladders[0].sum[s];
        double worst = 0;
        for (int i = 0; i < LENGTH; i++) {
            /* The ripples crowd towards 0, and so do these samples. */
            long double root = (long double)i / LENGTH;
            worst = worse(worst, fabs(error_at(soe, 30 * root * root)));
        }
        if (!(worst <= soe->error && worst >= 0.85 * soe->error))
            fail_msg("%d modes: measured %g, stated %g", soe->modes, worst, soe->error);
    }
}

/* If |error(x)| <= sum_c a_c exp(-(x - c)^2 / 4), then non-negative strengths err by at most
 * sum_c a_c u(c), which is at most max u sum_c a_c. This builds such a cover. */
static double weight_of_cover(const fgt1d_soe *soe) {
    enum { CENTRES = 30, SAMPLES = 64, ROUNDS = 40 };
    double errors[CENTRES * SAMPLES], weights[CENTRES], shortfall = 0, total = 0;
    for (int i = 0; i < CENTRES * SAMPLES; i++)
        errors[i] = fabs(error_at(soe, (long double)i / SAMPLES));
    for (int c = 0; c < CENTRES; c++) weights[c] = soe->error;
    /* Each round scales a weight by the worst ratio of error to cover near its centre. */
    for (int round = 0; round < ROUNDS; round++) {
        double ratios[CENTRES] = {0};
        for (int i = 0; i < CENTRES * SAMPLES; i++) {
            double x = (double)i / SAMPLES, cover = 0;
            for (int c = 1 - CENTRES; c < CENTRES; c++)
                cover += weights[abs(c)] * exp(-(x - c) * (x - c) / 4);
            for (int c = 0; c < CENTRES; c++)
                if (fabs(x - c) <= 1) ratios[c] = worse(ratios[c], errors[i] / cover);
        }
        for (int c = 0; c < CENTRES; c++) {
            if (round + 1 < ROUNDS)
                weights[c] *= ratios[c];
            else
                shortfall = worse(shortfall, ratios[c]);
        }
    }
    for (int c = 1 - CENTRES; c < CENTRES; c++) total += shortfall * weights[abs(c)];
    return total;
}

TEST(the_error_is_local) {
    for (int s = 0; s < fgt1d_ladders[0].count; s++) {
        const fgt1d_soe *soe = &fgt1d_ladders[0].sum[s];
        double errors = weight_of_cover(soe) / soe->error;
        if (!(errors <= 10)) fail_msg("%d modes: %g times the sum's error", soe->modes, errors);
    }
}

TEST(what_lies_beyond_the_reach_is_negligible) {
    for (int kernel = 0; kernel < KERNEL_OWN; kernel++)
        for (int rung = 0; rung < fgt1d_ladders[kernel].count; rung++) {
            const fgt1d_decay_tables *tables = fgt1d_built_in_tables((fgt1d_kernel)kernel, rung);
            const fgt1d_soe *soe = &fgt1d_ladders[kernel].sum[rung];
            assert_true(tables->soe == soe);
            double tail = 0, distance = tables->reach - 1 / tables->rows_per_unit;
            for (const fgt1d_mode *m = soe->mode; m < soe->mode + soe->modes; m++)
                tail += hypot(m->w_re, m->w_im) * exp(-m->t_re * distance);
            assert_true(tail <= 1e-4 * fmax(soe->error, 1e-14) * tables->peak);
        }
}

TEST(a_tolerance_gets_the_fewest_modes) {
    const int modes[] = {2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 11};
    for (int digits = 2; digits <= 14; digits++) {
        fgt1d_budget budget = {KERNEL_GAUSSIAN, pow(10, -digits) * (1 + 1e-9), 1, 1};
        assert_int_equal(fgt1d_choose_approximation(budget, NULL).tables->soe->modes,
                         modes[digits - 2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_sum_has_the_error_stated_beside_it),
        cmocka_unit_test(the_error_is_local),
        cmocka_unit_test(what_lies_beyond_the_reach_is_negligible),
        cmocka_unit_test(a_tolerance_gets_the_fewest_modes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
