/* Bad arguments: each gets its status, names its argument, and leaves the output alone. */
#include "promise.h"

#include <math.h>

static void assert_error(fgt1d_status got, fgt1d_status status, const char *argument,
                         int64_t index) {
    const fgt1d_error *error = fgt1d_last_error();
    assert_int_equal(got, status);
    assert_int_equal(error->status, status);
    assert_string_equal(error->argument, argument);
    assert_int_equal(error->index, index);
    assert_non_null(strstr(error->message, argument));
}

/* Through both the one-shot call and a plan. */
static void assert_refused(problem p, fgt1d_status status, const char *argument, int64_t index) {
    int64_t outputs = p.values && p.n_targets < 1000000 ? p.n_targets : 0, touched = 0;
    for (int64_t i = 0; i < outputs; i++) p.values[i] = 7;
    assert_error(fgt1d_transform(p.n_sources, p.sources, p.strengths, p.n_targets, p.targets,
                                 p.delta, p.values, &p.options),
                 status, argument, index);
    fgt1d_plan *plan = (fgt1d_plan *)&p;
    fgt1d_status got = plan_problem(&p, &plan);
    if (got) assert_null(plan);
    if (!got) got = fgt1d_plan_apply(plan, 1, p.strengths, p.values);
    assert_error(got, status, argument, index);
    fgt1d_plan_destroy(plan);
    for (int64_t i = 0; i < outputs; i++) touched += p.values[i] != 7;
    assert_int_equal(touched, 0);
}

#define assert_refused_with(field, value, status, argument)                                        \
    do {                                                                                           \
        problem changed = p;                                                                       \
        changed.field = (value);                                                                   \
        assert_refused(changed, status, argument, -1);                                             \
    } while (0)

TEST(bad_scalars_and_pointers) {
    problem p = new_problem(UNIFORM, 50, 40, 1, 1);
    assert_refused_with(n_sources, -1, FGT1D_ERROR_COUNT, "n_sources");
    assert_refused_with(n_sources, INT64_MAX, FGT1D_ERROR_COUNT, "n_sources");
    assert_refused_with(n_targets, INT64_MIN, FGT1D_ERROR_COUNT, "n_targets");
    assert_refused_with(n_targets, FGT1D_MAX_COUNT + 1, FGT1D_ERROR_COUNT, "n_targets");
    assert_refused_with(sources, NULL, FGT1D_ERROR_NULL, "sources");
    assert_refused_with(targets, NULL, FGT1D_ERROR_NULL, "targets");
    assert_refused_with(strengths, NULL, FGT1D_ERROR_NULL, "strengths");
    assert_refused_with(values, NULL, FGT1D_ERROR_NULL, "values");
    assert_refused_with(delta, 0, FGT1D_ERROR_DELTA, "delta");
    assert_refused_with(delta, -1, FGT1D_ERROR_DELTA, "delta");
    assert_refused_with(delta, NAN, FGT1D_ERROR_NOT_FINITE, "delta");
    assert_refused_with(delta, INFINITY, FGT1D_ERROR_NOT_FINITE, "delta");
    free_problem(&p);
}

TEST(bad_options) {
    problem p = new_problem(UNIFORM, 50, 40, 1, 1);
    const double tolerances[] = {0, -1e-6, 1e-16, 9e-15, 1, NAN, INFINITY};
    for (size_t t = 0; t < COUNT(tolerances); t++)
        assert_refused_with(options.tolerance, tolerances[t], FGT1D_ERROR_TOLERANCE, "tolerance");
    assert_refused_with(options.size, 0, FGT1D_ERROR_OPTION, "options");
    assert_refused_with(options.size, SIZE_MAX, FGT1D_ERROR_OPTION, "options");
    assert_refused_with(options.threads, -1, FGT1D_ERROR_OPTION, "threads");
    assert_refused_with(options.method, (fgt1d_method)4, FGT1D_ERROR_OPTION, "method");
    assert_refused_with(options.schedule, (fgt1d_schedule)-1, FGT1D_ERROR_OPTION, "schedule");
    assert_refused_with(options.pinning, (fgt1d_pinning)4, FGT1D_ERROR_OPTION, "pinning");
    assert_refused_with(options.derivative, 7, FGT1D_ERROR_OPTION, "derivative");

    assert_refused_with(options.period, NAN, FGT1D_ERROR_OPTION, "period");
    assert_refused_with(options.cumulative, 2, FGT1D_ERROR_OPTION, "cumulative");
    assert_refused_with(options.n_modes, 65, FGT1D_ERROR_OPTION, "n_modes");
    assert_refused_with(options.n_modes, 1, FGT1D_ERROR_NULL, "modes");
    assert_int_equal(setenv("FGT1D_ISA", "avx3", 1), 0);
    assert_refused(p, FGT1D_ERROR_OPTION, "FGT1D_ISA", -1);
    assert_int_equal(unsetenv("FGT1D_ISA"), 0);
    free_problem(&p);
}

TEST(bad_kernels) {
    problem p = new_problem(UNIFORM, 50, 40, 1, 1);
    p.options.derivative = 2;
    assert_refused_with(options.tolerance, 9e-13, FGT1D_ERROR_TOLERANCE, "tolerance");
    assert_refused_with(options.cumulative, 1, FGT1D_ERROR_OPTION, "cumulative");
    p.options.derivative = 3;
    assert_refused_with(options.tolerance, 9e-11, FGT1D_ERROR_TOLERANCE, "tolerance");

    fgt1d_mode modes[] = {{1e9, 0, 1, 0}, {1 - 1e9, 0, 1, 0}};
    p.options = (fgt1d_options)FGT1D_OPTIONS_INIT;
    p.options.n_modes = 2;
    p.options.modes = modes;
    assert_refused(p, FGT1D_ERROR_TOLERANCE, "tolerance", -1);
    assert_refused_with(options.period, 1, FGT1D_ERROR_OPTION, "modes");
    assert_refused_with(options.method, FGT1D_METHOD_BINNED, FGT1D_ERROR_OPTION, "modes");
    modes[1].t_re = 1e4;
    assert_refused(p, FGT1D_ERROR_UNSUPPORTED, "modes", -1);
    modes[1].t_re = 0;
    assert_refused(p, FGT1D_ERROR_OPTION, "modes", 1);
    modes[0].w_im = NAN;
    assert_refused(p, FGT1D_ERROR_NOT_FINITE, "modes", 0);
    free_problem(&p);
}

static void assert_finds_bad_elements(problem p, int64_t stride) {
    const double bad[] = {NAN, INFINITY, -INFINITY};
    double *arrays[] = {p.sources, p.strengths, p.targets};
    const char *names[] = {"sources", "strengths", "targets"};
    for (int a = 0; a < (p.targets == p.sources ? 2 : 3); a++)
        for (int64_t i = p.n_sources - 1; i >= 0; i -= stride) {
            double kept = arrays[a][i];
            arrays[a][i] = bad[i % 3];
            assert_refused(p, FGT1D_ERROR_NOT_FINITE, names[a], i);
            arrays[a][i] = kept;
        }
}

TEST(a_nan_or_infinity_anywhere) {
    for (int isa = 0; use_isa(isa); isa++)
        for (fgt1d_method method = FGT1D_METHOD_AUTO; method <= FGT1D_METHOD_DIRECT; method++) {

            problem small = new_problem(UNIFORM, 53, 53, 1, 1);
            problem large =
                new_problem(method % 2 ? GRID : CAUCHY, 50000, isa % 2 ? IDENTICAL : 50000, 1, 1);
            small.options.method = large.options.method = method;
            large.options.threads = 3;
            assert_finds_bad_elements(small, 1);
            assert_finds_bad_elements(large, 16666);
            free_problem(&small);
            free_problem(&large);
        }
}

TEST(misused_plans) {
    double x[] = {0, 1}, strengths[] = {1, 1, 1, NAN}, values[] = {7, 7, 7, 7};
    fgt1d_plan *plan;
    fgt1d_plan_info info = FGT1D_PLAN_INFO_INIT;
    assert_error(fgt1d_plan_create(NULL, 2, x, 2, x, 1, NULL), FGT1D_ERROR_NULL, "plan", -1);
    assert_error(fgt1d_plan_apply(NULL, 1, x, values), FGT1D_ERROR_NULL, "plan", -1);
    assert_error(fgt1d_plan_set_delta(NULL, 1), FGT1D_ERROR_NULL, "plan", -1);
    assert_error(fgt1d_plan_describe(NULL, &info), FGT1D_ERROR_NULL, "plan", -1);
    assert_error(fgt1d_plan_create(&plan, 2, x, 2, x, 1, NULL), FGT1D_OK, "", -1);
    assert_error(fgt1d_plan_describe(plan, NULL), FGT1D_ERROR_NULL, "info", -1);
    assert_error(fgt1d_plan_apply(plan, -1, x, values), FGT1D_ERROR_COUNT, "n_vectors", -1);
    assert_error(fgt1d_plan_apply(plan, FGT1D_MAX_COUNT, x, values), FGT1D_ERROR_COUNT, "n_vectors",
                 -1);
    assert_error(fgt1d_plan_apply(plan, 2, strengths, values), FGT1D_ERROR_NOT_FINITE, "strengths",
                 3);
    assert_string_equal(fgt1d_last_error()->message, "strengths[3] is not finite");
    assert_true(values[0] == 7);
    assert_error(fgt1d_plan_set_delta(plan, 0), FGT1D_ERROR_DELTA, "delta", -1);
    assert_ok(fgt1d_plan_apply(plan, 1, strengths, values));
    assert_true(fabs(values[0] - (1 + exp(-0.25))) < 1e-15);
    fgt1d_plan_destroy(plan);
}

TEST(structs_of_other_versions) {
    double x = 0, value;
    struct {
        fgt1d_options known;
        double later;
    } longer = {FGT1D_OPTIONS_INIT, 0};
    longer.known.size = sizeof longer;
    assert_ok(fgt1d_transform(1, &x, &x, 1, &x, 1, &value, &longer.known));
    longer.later = 1;
    assert_error(fgt1d_transform(1, &x, &x, 1, &x, 1, &value, &longer.known),
                 FGT1D_ERROR_UNSUPPORTED, "options", -1);
    longer.known.size = offsetof(fgt1d_options, period);
    longer.known.period = NAN;
    assert_ok(fgt1d_transform(1, &x, &x, 1, &x, 1, &value, &longer.known));

    fgt1d_system_info info = {.size = offsetof(fgt1d_system_info, threads), .threads = -5};
    assert_ok(fgt1d_system_describe(&info));
    assert_true(info.isa != NULL && info.threads == -5);
}

TEST(every_status_has_its_own_string) {
    for (int a = 0; a <= FGT1D_ERROR_DATA + 1; a++)
        for (int b = 0; b < a; b++)
            assert_string_not_equal(fgt1d_status_string((fgt1d_status)a),
                                    fgt1d_status_string((fgt1d_status)b));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_scalars_and_pointers),
        cmocka_unit_test(bad_options),
        cmocka_unit_test(bad_kernels),
        cmocka_unit_test(a_nan_or_infinity_anywhere),
        cmocka_unit_test(misused_plans),
        cmocka_unit_test(structs_of_other_versions),
        cmocka_unit_test(every_status_has_its_own_string),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
