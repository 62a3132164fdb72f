/* The caller's traps, rounding mode, flags and errno change no result, and come back unchanged. */
#include "sums.h"

#include <errno.h>
#include <fenv.h>
#include <stdbool.h>

typedef struct {
    fgt1d_status statuses[5];
    int n_modes;
    double error;
    fgt1d_mode built[3], reduced[3];
} results;

/* Every public function, with good and with bad arguments. */
static void call_all(fgt1d_soe_method method, results *made) {
    const double signalling = __builtin_nans("");
    fgt1d_mode bad = {signalling, 0, 1, 0};
    fgt1d_status *status = made->statuses;
    made->n_modes = 3;
    *status++ = fgt1d_soe_build(method, 6, made->built);
    *status++ = fgt1d_soe_measure(3, made->built, &made->error);
    memcpy(made->reduced, made->built, sizeof made->built);
    *status++ = fgt1d_soe_reduce(&made->n_modes, made->reduced, 1e-2);
    *status++ = fgt1d_soe_reduce(&made->n_modes, made->reduced, signalling);
    *status++ = fgt1d_soe_measure(1, &bad, &made->error);
}

static void assert_state_kept(fgt1d_soe_method method, int traps, int flags, int rounding) {
    results expected = {0}, found = {0};
    call_all(method, &expected);
    for (int i = 0; i < 5; i++)
        assert_int_equal(expected.statuses[i], i < 3 ? FGT1D_OK : FGT1D_ERROR_NOT_FINITE);
    fesetenv(FE_DFL_ENV);
    feraiseexcept(flags);
    fesetround(rounding);
    feenableexcept(traps);
    traps = fegetexcept(); /* most Arm CPUs have none */
    errno = EDOM;
    call_all(method, &found);
    bool kept = errno == EDOM && fegetround() == rounding && fegetexcept() == traps &&
                fetestexcept(FE_ALL_EXCEPT) == flags;
    fesetenv(FE_DFL_ENV);
    assert_true(kept);
    assert_memory_equal(&found, &expected, sizeof found);
}

TEST(no_call_traps_or_follows_the_rounding_mode) {
    const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (fgt1d_soe_method method = FGT1D_SOE_PARABOLA; method <= FGT1D_SOE_MINIMAX; method++)
        assert_state_kept(method, FE_ALL_EXCEPT, 0, roundings[method % 3]);
}

TEST(flags_that_the_caller_raised_stay) {
    assert_state_kept(FGT1D_SOE_TALBOT, 0, FE_DIVBYZERO, FE_TONEAREST);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_call_traps_or_follows_the_rounding_mode),
        cmocka_unit_test(flags_that_the_caller_raised_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
