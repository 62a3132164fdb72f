/* Failed allocations, and how much scratch a call takes. */
#include "scratch_bytes.h"

#include <fgt1d/stats.h>

#include <math.h>

static fgt1d_status solve_by_plan(const problem *p) {
    for (int64_t i = 0; i < p->n_targets; i++) p->values[i] = NAN;
    fgt1d_plan *plan;
    fgt1d_status status = plan_problem(p, &plan);
    if (!status) status = fgt1d_plan_set_delta(plan, p->delta / 4);
    if (!status) status = fgt1d_plan_set_delta(plan, p->delta);
    if (!status) status = fgt1d_plan_apply(plan, 1, p->strengths, p->values);
    fgt1d_plan_destroy(plan);
    return status;
}

static fgt1d_status solve_by_stream(const problem *p) {
    for (int64_t i = 0; i < p->n_targets; i++) p->values[i] = NAN;
    fgt1d_accumulator *whole = NULL, *part = NULL;
    fgt1d_status status = fgt1d_accumulator_create(&whole, p->delta, &p->options);
    if (!status) status = fgt1d_accumulator_create(&part, p->delta, &p->options);
    /* A step that failed has changed nothing, so doing it again is right. */
    for (int tries = 0;
         !status && fgt1d_accumulator_add(part, p->n_sources, p->sources, p->strengths);)
        assert_true(++tries < 2);
    for (int tries = 0; !status && fgt1d_accumulator_merge(whole, part);) assert_true(++tries < 2);
    if (!status) status = fgt1d_accumulator_evaluate(whole, p->n_targets, p->targets, p->values);
    fgt1d_accumulator_destroy(whole);
    fgt1d_accumulator_destroy(part);
    return status;
}

/* Fails each allocation in turn, until a call makes no more. */
static void assert_survives_failures(const problem *p, fgt1d_status (*call)(const problem *)) {
    int errors = 0;
    for (int64_t failing = 0, refused = 1; refused; failing++) {
        watch_heap(failing);
        fgt1d_status status = call(p);
        heap_report report = stop_watching_heap();
        refused = report.refused;
        assert_int_equal(report.live_bytes, 0);
        if (status == FGT1D_OK) {
            assert_within_bound(p, 4);
            continue;
        }
        assert_true(refused && status == FGT1D_ERROR_MEMORY);
        int64_t written = 0;
        for (int64_t i = 0; i < p->n_targets; i++) written += !isnan(p->values[i]);
        assert_int_equal(written, 0);
        errors++;
    }
    assert_true(errors > 0);
}

TEST(any_allocation_may_fail) {
    const shape kinds[] = {OUTLIER, DESCENDING, GRID, CAUCHY, TIMESTAMPS};
    for (size_t c = 0; c < 2 * COUNT(kinds); c++) {
        problem p =
            new_problem(kinds[c / 2], c ? 30000 : 90000, c % 3 ? 10000 : IDENTICAL, 1e-3, c);
        p.options.threads = 2;
        p.options.pinning = FGT1D_PINNING_CLOSE;
        p.options.method = c % 2 ? FGT1D_METHOD_BINNED : FGT1D_METHOD_SORTED;
        p.options.schedule = c % 4 ? FGT1D_SCHEDULE_BLOCKS : FGT1D_SCHEDULE_MODES;
        if (c == 2 || c == 7) p.strengths[0] = 1e300;
        /* Keys that collide by the thousand make the sort recurse, and allocate again. */
        for (int64_t j = 0; c == 0 && j < p.n_sources; j++) p.sources[j] = 1 + p.sources[j] * 1e-12;
        assert_survives_failures(&p, solve);
        assert_survives_failures(&p, solve_by_plan);
        if (c == 1 || c == 7) assert_survives_failures(&p, solve_by_stream);
        free_problem(&p);
    }
}

TEST(so_may_those_of_the_other_kernels) {
    const fgt1d_mode mode = {1, 0, 1, 1};
    for (int c = 0; c < 4; c++) {
        problem p = new_problem(NORMAL, 3000, 500, 1e-3, 1);
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.cumulative = c == 0;
        p.options.period = c == 1 ? 3 : c == 2 ? 0.4 : 0;
        p.options.n_modes = c == 3;
        p.options.modes = &mode;
        assert_survives_failures(&p, solve);
        assert_survives_failures(&p, solve_by_plan);
        free_problem(&p);
    }
}

TEST(sorted_scratch_is_at_most_40_bytes_a_point) {
    const int64_t targets[] = {IDENTICAL, 1000000, 1000};
    for (size_t c = 0; c < 2 * COUNT(targets); c++) {
        problem p = new_problem(UNIFORM, 1000000, targets[c / 2], 1, 1);
        p.options.threads = 2;
        p.options.schedule = c % 2 ? FGT1D_SCHEDULE_MODES : FGT1D_SCHEDULE_BLOCKS;
        double bytes = scratch_per_point(&p);
        if (!(bytes >= 8 && bytes <= 40)) fail_msg("%g bytes a point in case %zu", bytes, c);
        free_problem(&p);
    }
}

TEST(dense_data_takes_under_a_byte_a_point) {
    const shape kinds[] = {UNIFORM, NORMAL, OUTLIER, CLUSTERS, TIES};
    for (size_t k = 0; k < COUNT(kinds); k++) {
        problem p = new_problem(kinds[k], 2000000, k % 2 ? IDENTICAL : 2000000,
                                kinds[k] == TIES ? 1e-30 : 1e-3, 1);
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.threads = 2;
        double bytes = scratch_per_point(&p);
        if (!(bytes <= 1)) fail_msg("%g bytes a point for %s", bytes, p.name);
        free_problem(&p);
    }
}

TEST(forced_binning_takes_memory_by_the_points_and_not_their_range) {
    for (int exponent = 0; exponent <= 40; exponent++) {
        problem p =
            new_problem(exponent % 2 ? CAUCHY : UNIFORM, 50000, IDENTICAL, pow(10, -exponent), 1);
        p.options.method = FGT1D_METHOD_BINNED;
        p.options.threads = 2;
        double bytes = scratch_per_point(&p);
        if (!(bytes <= 250)) fail_msg("%g bytes a point at delta %g", bytes, p.delta);
        free_problem(&p);
    }
}

TEST(points_on_many_scales_take_no_more) {
    for (int64_t n = 30085; n < 400000; n *= 10) {
        problem p = new_problem(FAR_SCALES, n, IDENTICAL, 1, 1);
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.threads = 1;
        double bytes = scratch_per_point(&p);
        if (!(bytes <= 120)) fail_msg("%g bytes a point for %lld", bytes, (long long)n);
        assert_within_bound(&p, 20);
        free_problem(&p);
    }
}

/* Two clumps of sources, and targets of which few are within reach of either. */
TEST(far_targets_need_no_cells_of_an_accumulator) {
    for (int kernel = 0; kernel < 3; kernel++) {
        problem p = new_problem(UNIFORM, 2000, 300000, 5e-5, 1);
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.threads = 1 + 3 * kernel;
        p.options.cumulative = kernel == 1;
        p.options.derivative = kernel == 2;
        for (int64_t j = 0; j < p.n_sources; j += 2) p.sources[j] += 1e5;
        for (int64_t i = 0; i < p.n_targets; i++)
            p.targets[i] =
                i < 400 ? 1e5 * (double)(i % 2) + 3 * p.targets[i] - 1 : 1e6 * (p.targets[i] - 0.5);
        watch_heap(-1);
        assert_ok(solve_by_stream(&p));
        assert_true(stop_watching_heap().peak_bytes < 16 * p.n_targets);
        assert_within_bound(&p, 100);
        p.n_targets = 400;
        assert_within_bound(&p, 400);
        free_problem(&p);
    }
}

static int64_t bytes_for_density(const problem *p, const double *weights) {
    fgt1d_stats_options options = FGT1D_STATS_OPTIONS_INIT;
    options.threads = 1;
    watch_heap(-1);
    assert_ok(fgt1d_kde(p->n_sources, p->sources, weights, p->n_targets, p->targets, 0.01,
                        FGT1D_DENSITY, p->values, &options));
    return stop_watching_heap().peak_bytes;
}

TEST(a_density_without_weights_needs_no_ones) {
    for (int far = 0; far < 2; far++) {
        problem p = new_problem(UNIFORM, 600000, 300000, 5e-5, 1);
        for (int64_t j = 0; j < p.n_sources; j++) p.strengths[j] = 1;
        for (int64_t i = 1; far && i < p.n_targets; i++) p.targets[i] = 1e6 * (p.targets[i] - 0.5);
        int64_t weighted = bytes_for_density(&p, p.strengths), plain = bytes_for_density(&p, NULL);
        assert_true(plain <= weighted && (far || plain < p.n_sources));
        for (int64_t i = 0; i < p.n_targets; i++)
            p.values[i] *= 0.01 * sqrt(2 * M_PI) * (double)p.n_sources;
        assert_within_bound(&p, 4);
        free_problem(&p);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(so_may_those_of_the_other_kernels),
        cmocka_unit_test(dense_data_takes_under_a_byte_a_point),
        cmocka_unit_test(forced_binning_takes_memory_by_the_points_and_not_their_range),
        cmocka_unit_test(points_on_many_scales_take_no_more),
        cmocka_unit_test(far_targets_need_no_cells_of_an_accumulator),
        cmocka_unit_test(a_density_without_weights_needs_no_ones),
        cmocka_unit_test(sorted_scratch_is_at_most_40_bytes_a_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
