/* Bad input to a fitted density, failed allocations and cancellation. */
#include "heap.h"
#include "mixture.h"

#include <stdatomic.h>
#include <time.h>

enum { M = 600, UNWRITTEN = -123 };
static double values[M];

static void assert_refused(fgt1d_status found, fgt1d_status status, const char *message) {
    assert_int_equal(found, status);
    assert_string_equal(fgt1d_last_error()->message, message);
    assert_true(values[0] == UNWRITTEN);
}

#define REFUSED(call, status, message) assert_refused(call, FGT1D_ERROR_##status, message)

TEST(bad_input_is_named) {
    double x[] = {0, 1, 3};
    int64_t count;
    fgt1d_density *d;
    values[0] = UNWRITTEN;
    REFUSED(fgt1d_density_create(&d, 0, x, NULL, 1, NULL, NULL), DATA, "samples must not be empty");
    REFUSED(fgt1d_density_create(&d, 3, x, NULL, 0, NULL, NULL), DELTA,
            "bandwidth must be positive");
    REFUSED(fgt1d_density_create(&d, 3, x, NULL, 0, (double[]){1, 0, -1}, NULL), DELTA,
            "bandwidths[1] must be positive");
    REFUSED(fgt1d_density_create(&d, 3, x, NULL, 0, (double[]){1, 1, NAN}, NULL), NOT_FINITE,
            "bandwidths[2] is not finite");
    REFUSED(fgt1d_density_create(&d, 3, x, NULL, 0, (double[]){1e200, 1, 1}, NULL), UNSUPPORTED,
            "bandwidths[0] must be from 1e-150 to 1e150");
    assert_null(d);
    REFUSED(fgt1d_density_evaluate(d, FGT1D_DENSITY_PDF, 3, x, values), NULL, "density is NULL");

    assert_ok(fgt1d_density_create(&d, 1, x, NULL, 1, NULL, NULL));
    REFUSED(fgt1d_density_evaluate(d, FGT1D_DENSITY_CDF, 2, (double[]){0, NAN}, values), NOT_FINITE,
            "arguments[1] is not finite");
    REFUSED(fgt1d_density_evaluate(d, FGT1D_DENSITY_ISF, 3, x, values), OPTION,
            "arguments[2] must be a probability, from 0 to 1");
    REFUSED(fgt1d_density_evaluate(d, FGT1D_DENSITY_STDERR, 3, x, values), DATA,
            "density needs more than one effective sample for a standard error");
    REFUSED(fgt1d_density_evaluate(d, (fgt1d_density_function)7, 3, x, values), OPTION,
            "function is not a value of fgt1d_density_function");
    REFUSED(fgt1d_density_evaluate(d, FGT1D_DENSITY_PDF, 3, values + 1, values), OPTION,
            "values overlaps the arguments in part");
    REFUSED(fgt1d_density_mass(d, 1, 0, values), OPTION, "low must not be above high");
    REFUSED(fgt1d_density_draw(d, 0, 1, NULL), NULL, "draws is NULL");
    REFUSED(fgt1d_density_modes(d, 1, values, NULL), NULL, "count is NULL");
    for (int k = 0; k < 3; k++)
        REFUSED(fgt1d_density_hdi(d, (double[]){0, 1.5, NAN}[k], 1, values, &count), OPTION,
                "mass must be above 0 and at most 1");
    fgt1d_density_destroy(d);
}

/* Makes every call, and leaves one number from each in values. */
static fgt1d_status run(const dataset *data, const double *bandwidths) {
    static double results[M];
    fgt1d_density *d;
    int64_t count = 0;
    fgt1d_status status = fgt1d_density_create(&d, data->n, data->x, data->weights, data->h,
                                               bandwidths, &data->options);
    if (!status) status = fgt1d_density_evaluate(d, FGT1D_DENSITY_PPF, M, data->x, results);
    values[0] = results[0];
    if (!status) status = fgt1d_density_draw(d, 1, 1, values + 1);
    if (!status) status = fgt1d_density_modes(d, 1, values + 2, &count);
    if (!status) status = fgt1d_density_hdi(d, 0.5, 1, values + 3, &count);
    fgt1d_density_destroy(d);
    return status;
}

/* A second passes between any two readings, so that every poll runs the check. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the linker chose this name. */
int __wrap_clock_gettime(clockid_t clock, struct timespec *now);
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
int __wrap_clock_gettime(clockid_t clock, struct timespec *now) {
    static atomic_long seconds;
    (void)clock;
    *now = (struct timespec){.tv_sec = ++seconds};
    return 0;
}

static int stop_at_poll(void *polls) { return (*(int64_t *)polls)-- == 0; }

TEST(any_allocation_may_fail_and_any_poll_may_cancel) {
    dataset data = new_dataset(UNIFORM, M, UNEVEN, 1);
    data.options.threads = 1; /* A thread that waits for others may poll once too late. */
    double *bandwidths = new_strengths(M, 0.95, 2), expected[5];
    assert_ok(run(&data, bandwidths));
    memcpy(expected, values, sizeof expected);
    for (int cancelling = 0; cancelling < 2; cancelling++) {
        int64_t at = 0;
        for (bool stopped = true; stopped; at += 1 + at / 16) {
            int64_t left = at;
            fgt1d_set_cancel_check(cancelling ? stop_at_poll : NULL, &left);
            watch_heap(cancelling ? -1 : at);
            fgt1d_status status = run(&data, bandwidths);
            heap_report report = stop_watching_heap();
            fgt1d_set_cancel_check(NULL, NULL);
            stopped = report.refused || left < 0;
            assert_int_equal(report.live_bytes, 0);
            if (cancelling) assert_int_equal(status, stopped ? FGT1D_ERROR_CANCELLED : FGT1D_OK);
            if (!cancelling) assert_true(!status || (stopped && status == FGT1D_ERROR_MEMORY));
            if (!status) assert_memory_equal(values, expected, sizeof expected);
        }
        assert_true(at > 10);
    }
    free(bandwidths);
    free_dataset(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_input_is_named),
        cmocka_unit_test(any_allocation_may_fail_and_any_poll_may_cancel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
