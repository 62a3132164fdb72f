/* Bad input, failed allocations and cancellation: each is named, and leaks nothing. The first two
 * write nothing. */
#include "heap.h"
#include "truth.h"

#include <fenv.h>
#include <stdatomic.h>
#include <time.h>

typedef enum {
    DENSITY,
    LOG,
    LEFT_OUT,
    STREAM,
    MASS,
    NRD0,
    SJ,
    UCV,
    SMOOTH,
    SMOOTH_LEFT_OUT,
    CV,
    GAPS,
    CALLS
} call;

enum { MOST = 1200 };
static double values[MOST];
static const double UNWRITTEN = -123;

/* A chunk that failed has changed nothing, so one that ran out of memory or was cancelled is added
 * again. */
static fgt1d_status run_stream(const dataset *d) {
    fgt1d_kde_stream *stream;
    fgt1d_status status = fgt1d_kde_stream_create(&stream, d->h, FGT1D_CDF, &d->options);
    for (int64_t k = 0, n = d->n, retried = 0; !status && k < 2; k++, n /= 2) {
        status = fgt1d_kde_stream_add(stream, n, d->x, d->weights);
        if ((status == FGT1D_ERROR_MEMORY || status == FGT1D_ERROR_CANCELLED) && !retried++)
            status = fgt1d_kde_stream_add(stream, n, d->x, d->weights);
    }
    if (!status) status = fgt1d_kde_stream_evaluate(stream, d->n, d->x, values);
    fgt1d_kde_stream_destroy(stream);
    return status;
}

static fgt1d_status run(call which, const dataset *d) {
    for (int i = 0; i < MOST; i++) values[i] = UNWRITTEN;
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    const fgt1d_stats_options *options = &d->options;
    fgt1d_status status;
    switch (which) {
    case DENSITY:
    case LOG:
        return fgt1d_kde(d->n, d->x, d->weights, d->n, d->x, d->h, (fgt1d_quantity)which, values,
                         options);
    case LEFT_OUT:
        return fgt1d_kde_leave_one_out(d->n, d->x, d->weights, d->h, FGT1D_LOG_DENSITY, values,
                                       options);
    case STREAM:
        return run_stream(d);
    case MASS:
        return fgt1d_kde_mass(d->n, d->x, d->weights, 1, 2, d->h, values, options);
    case GAPS: {
        int64_t count = -1;
        status = fgt1d_smooth_gaps(d->n, d->x, d->weights, d->n, d->x, d->h, NULL, &count, options);
        if (count != -1) values[0] = (double)count;
        return status;
    }
    case SMOOTH:
        return fgt1d_smooth(d->n, d->x, d->y, d->weights, d->n, d->x, d->h, 1, values, options);
    case SMOOTH_LEFT_OUT:
        return fgt1d_smooth_leave_one_out(d->n, d->x, d->y, d->weights, d->h, 0, values, options);
    case CV:
        status = fgt1d_smooth_bandwidth(d->n, d->x, d->y, d->weights, 0, &info, options);
        break;
    default:
        status = fgt1d_bandwidth(d->n, d->x, d->weights,
                                 which == NRD0 ? FGT1D_RULE_NRD0
                                 : which == SJ ? FGT1D_RULE_SJ
                                               : FGT1D_RULE_UCV,
                                 &info, options);
    }
    if (info.bandwidth != 0) values[0] = info.bandwidth;
    return status;
}

static void assert_error(fgt1d_status found, fgt1d_status status, const char *words) {
    assert_int_equal(found, status);
    assert_int_equal(fgt1d_last_error()->status, status);
    if (!strstr(fgt1d_last_error()->message, words))
        fail_msg("\"%s\" lacks \"%s\"", fgt1d_last_error()->message, words);
}

static void assert_refused(call which, const dataset *data, fgt1d_status status,
                           const char *words) {
    assert_error(run(which, data), status, words);
    for (int i = 0; i < MOST; i++) assert_true(values[i] == UNWRITTEN);
}

static bool chooses_bandwidth(call which) { return (which >= NRD0 && which <= UCV) || which == CV; }

static bool takes_y(call which) { return which >= SMOOTH && which <= CV; }

static dataset five(void) {
    static double x[5], y[5], weights[5];
    for (int i = 0; i < 5; i++) x[i] = y[i] = weights[i] = i + 1;
    return (dataset){5, x, y, weights, 1, FGT1D_STATS_OPTIONS_INIT};
}

#define REFUSED(change, status, words)                                                             \
    do {                                                                                           \
        dataset d = five();                                                                        \
        change;                                                                                    \
        assert_refused(which, &d, FGT1D_ERROR_##status, words);                                    \
    } while (0)

TEST(bad_data_is_named) {
    for (call which = 0; which < CALLS; which++) {
        REFUSED(d.x[3] = NAN, NOT_FINITE, which >= SMOOTH ? "x[3]" : "samples[3]");
        REFUSED(d.weights[2] = INFINITY, NOT_FINITE, "weights[2]");
        REFUSED(d.weights[4] = -1e-300, DATA, "weights[4] is negative");
        REFUSED(d.weights[1] = -0.5, DATA, "use the transform");
        REFUSED(memset(d.weights, 0, 5 * sizeof(double)), DATA, "all zero");
        REFUSED(d.n = 0, DATA, "empty");
        REFUSED(d.n = -1, COUNT, "n_samples");
        REFUSED(d.x = NULL, NULL, "NULL");
        if (takes_y(which)) REFUSED(d.y[1] = -INFINITY, NOT_FINITE, "y[1]");
        if (which < SMOOTH) REFUSED(d.options.upper = 3.5, DATA, "samples[3] is above");
        if (which < SMOOTH) REFUSED(d.options.lower = 1.5, DATA, "samples[0] is below");
        if (chooses_bandwidth(which) || which == LEFT_OUT || which == SMOOTH_LEFT_OUT)
            REFUSED(memcpy(d.weights, (double[5]){[2] = 3}, 5 * sizeof(double)), DATA,
                    "one effective sample");
        if (chooses_bandwidth(which))
            REFUSED(for (int i = 0; i < 5; i++) d.x[i] = 2e9 + 0.1, DATA, "constant");
    }
}

TEST(bad_settings_are_named) {
    for (call which = 0; which < CALLS; which++) {
        REFUSED(d.options.size = 3, OPTION, "FGT1D_STATS_OPTIONS_INIT");
        REFUSED(d.options.reserved = 1, UNSUPPORTED, "later version");
        REFUSED(d.options.tolerance = 1e-15, TOLERANCE, "tolerance");
        REFUSED(d.options.threads = -1, OPTION, "threads");
        REFUSED(d.options.period = -1, OPTION, "period");
        REFUSED(d.options.upper = NAN, OPTION, "upper");
        REFUSED(d.options.lower = d.options.upper = 1, OPTION, "lower");
        REFUSED(d.options.lower = -(d.options.period = 9), OPTION, "no bounds");
        REFUSED(d.options.weight_kind = (fgt1d_weight_kind)2, OPTION, "weight_kind");
        if (which >= SMOOTH) REFUSED(d.options.lower = -9, UNSUPPORTED, "bounds");
        if (which == LOG || takes_y(which))
            REFUSED(d.options.tolerance = 1e-13, TOLERANCE, "1e-12");
        if (which == SMOOTH) REFUSED(d.x[0] = 1e200, UNSUPPORTED, "1e100");
        if (chooses_bandwidth(which)) continue;
        REFUSED(d.h = 0, DELTA, "bandwidth");
        REFUSED(d.h = NAN, NOT_FINITE, "bandwidth");
        REFUSED(d.h = 1e-200, UNSUPPORTED, "bandwidth");
    }
    dataset d = five();
    fgt1d_kde_stream *stream;
    assert_error(fgt1d_kde(5, d.x, NULL, 2, (double[]){0, NAN}, 1, FGT1D_CDF, values, NULL),
                 FGT1D_ERROR_NOT_FINITE, "targets[1]");
    assert_error(fgt1d_kde(5, d.x, NULL, 5, d.x, 1, FGT1D_CDF, NULL, NULL), FGT1D_ERROR_NULL,
                 "values");
    assert_error(fgt1d_kde(5, d.x, NULL, 5, d.x, 1, (fgt1d_quantity)3, values, NULL),
                 FGT1D_ERROR_OPTION, "quantity");
    assert_error(fgt1d_kde_stream_create(&stream, 1, FGT1D_LOG_DENSITY, NULL),
                 FGT1D_ERROR_UNSUPPORTED, "log");
    assert_error(fgt1d_bandwidth(5, d.x, NULL, (fgt1d_rule)8, NULL, NULL), FGT1D_ERROR_OPTION,
                 "rule");
    assert_error(fgt1d_bandwidth(5, d.x, NULL, FGT1D_RULE_SJ, NULL, NULL), FGT1D_ERROR_NULL,
                 "info");
    assert_error(fgt1d_smooth(5, d.x, d.y, NULL, 5, d.x, 1, 2, values, NULL), FGT1D_ERROR_OPTION,
                 "degree");
}

TEST(any_allocation_may_fail) {
    dataset data = new_dataset(LOGNORMAL, MOST, UNEVEN, 1);
    data.y = new_points(NORMAL, MOST, 2);
    data.h = 0.05;
    for (call which = 0; which < CALLS; which++) {
        data.n = which >= UCV && chooses_bandwidth(which) ? 40 : MOST;
        data.options.lower = which < NRD0 ? 0 : -INFINITY;
        data.options.period = which == SJ ? 7 : 0;
        double expected[MOST];
        assert_ok(run(which, &data));
        memcpy(expected, values, sizeof expected);
        int errors = 0;
        for (int64_t failing = 0, refused = 1; refused; failing += 1 + failing / 40) {
            watch_heap(failing);
            fgt1d_status status = run(which, &data);
            heap_report report = stop_watching_heap();
            refused = report.refused;
            errors += status != FGT1D_OK;
            assert_int_equal(report.live_bytes, 0);
            assert_true(!status || (refused && status == FGT1D_ERROR_MEMORY));
            assert_int_equal(fgt1d_last_error()->status, status);
            for (int i = 0; i < MOST; i++)
                assert_near(values[i], status ? UNWRITTEN : expected[i], 1e-7);
        }
        assert_true(errors > 0);
    }
    free_dataset(&data);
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

static int count_down(void *polls) { return (*(int64_t *)polls)-- == 0; }

/* It is asked for only once, so a call that took it as a reason to try another way would succeed.
 */
TEST(any_poll_may_cancel) {
    dataset data = new_dataset(LOGNORMAL, MOST, UNEVEN, 1);
    data.y = new_points(NORMAL, MOST, 2);
    data.h = 0.05;
    for (call which = 0; which < CALLS; which++) {

        data.options.lower = which < NRD0 ? 0 : -INFINITY;
        double expected[MOST];
        assert_ok(run(which, &data));
        memcpy(expected, values, sizeof expected);
        for (int64_t polls = 0, left = -1; left < 0; polls += 1 + polls / 8) {
            left = polls;
            fgt1d_set_cancel_check(count_down, &left);
            watch_heap(-1);
            fgt1d_status status = run(which, &data);
            assert_int_equal(stop_watching_heap().live_bytes, 0);
            fgt1d_set_cancel_check(NULL, NULL);
            assert_true(left < 0 || polls > 0);
            assert_int_equal(fgt1d_last_error()->status, status);
            /* A stream's chunk was added again. */
            if (status || which != STREAM)
                assert_int_equal(status, left < 0 ? FGT1D_ERROR_CANCELLED : FGT1D_OK);
            for (int i = 0; !status && i < MOST; i++) assert_near(values[i], expected[i], 1e-9);
        }
    }
    free_dataset(&data);
}

TEST(the_callers_floating_point_state_is_kept) {
    dataset data = five();
    data.h = 0.01;
    for (call which = 0; which < CALLS; which++) {
        (void)feclearexcept(FE_ALL_EXCEPT);
        (void)fesetround(FE_UPWARD);
        fgt1d_status status = run(which, &data);
        int raised = fetestexcept(FE_ALL_EXCEPT), rounding = fegetround();
        (void)fesetround(FE_TONEAREST);
        assert_true(status == FGT1D_OK && raised == 0 && rounding == FE_UPWARD);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_data_is_named),
        cmocka_unit_test(bad_settings_are_named),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(any_poll_may_cancel),
        cmocka_unit_test(the_callers_floating_point_state_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
