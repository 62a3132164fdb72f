/* A width for each source, against sums in long double. */
#include "check.h"
#include "heap.h"
#include "kernels.h"
#include "problem.h"

#include <float.h>

typedef struct {
    problem p;
    double *deltas;
} widths_problem;

/* Deltas log-uniform between two powers of ten. */
static widths_problem new_widths(shape kind, int64_t n, int64_t m, double low, double high,
                                 uint64_t seed) {
    widths_problem w = {new_problem(kind, n, m, 1, seed), new_array(n)};
    w.p.options.method = FGT1D_METHOD_BINNED;
    seed += 99;
    for (int64_t j = 0; j < n; j++) w.deltas[j] = pow(10, low + (high - low) * random_unit(&seed));
    return w;
}

static void free_widths(widths_problem *w) {
    free_problem(&w->p);
    free(w->deltas);
}

static fgt1d_status solve_widths(const widths_problem *w) {
    const problem *p = &w->p;
    return fgt1d_transform_widths(p->n_sources, p->sources, p->strengths, p->n_targets, p->targets,
                                  w->deltas, p->values, &p->options);
}

static fgt1d_status plan_widths(const widths_problem *w, fgt1d_plan **plan) {
    const problem *p = &w->p;
    return fgt1d_plan_create_widths(plan, p->n_sources, p->sources, p->n_targets, p->targets,
                                    w->deltas, &p->options);
}

static fgt1d_plan_info describe_widths(const widths_problem *w) {
    fgt1d_plan *plan;
    fgt1d_plan_info info = FGT1D_PLAN_INFO_INIT;
    assert_ok(plan_widths(w, &plan));
    assert_ok(fgt1d_plan_describe(plan, &info));
    fgt1d_plan_destroy(plan);
    return info;
}

/* The largest error at so many evenly spread targets, as a share of the promise. */
static double share_of_promise(const widths_problem *w, int64_t checked) {
    const problem *p = &w->p;
    long double total = 0, worst = 0;
    for (int64_t j = 0; j < p->n_sources; j++) total += fabs(p->strengths[j]);
    for (int64_t i = 0; i < p->n_targets; i++)
        if (!isfinite(p->values[i])) return INFINITY;
    for (int64_t i = 0; i < p->n_targets; i += (p->n_targets + checked - 1) / checked) {
        long double sum = 0, lost = 0;
        for (int64_t j = 0; j < p->n_sources; j++) {
            long double kernel =
                true_kernel(&p->options, sqrtl(w->deltas[j]), p->targets[i], p->sources[j]);
            long double term = p->strengths[j] * kernel - lost, next = sum + term;
            lost = (next - sum) - term;
            sum = next;
        }
        worst = worsel(worst, fabsl(p->values[i] - sum));
    }
    return (double)(worst / total / p->options.tolerance);
}

static double assert_widths_promise(const widths_problem *w, int64_t checked) {
    assert_ok(solve_widths(w));
    double share = share_of_promise(w, checked);
    if (!(share <= 1))
        fail_msg("%g times the bound: %s, %lld sources, first delta %g, tolerance %g, method %d\n",
                 share, w->p.name, (long long)w->p.n_sources, w->deltas[0], w->p.options.tolerance,
                 (int)w->p.options.method);
    return share;
}

static const double TOLERANCES[] = {1e-14, 1e-12, 1e-11, 1e-10, 1e-6, 1e-2};

/* One source in each class of a level, at both ends of the class, and on both
 * sides of 0, which is an edge of every cell. */
TEST(impulses_at_the_edges_of_cells_and_classes) {
    enum { TARGETS = 1500 };
    widths_problem w = new_widths(UNIFORM, 1, TARGETS, 0, 0, 1);
    for (size_t t = 0; t < COUNT(TOLERANCES); t++) {
        double worst = 0;
        w.p.options.tolerance = TOLERANCES[t];
        for (int isa = 0; use_isa(isa); isa++)
            for (int c = 0; c < 128; c++) {
                w.p.options.cumulative = c / 64;
                double start = ldexp(1 + (c & 7) / 8.0, (c >> 3 & 1) + 2 * (c % 7 - 3) * 160);
                w.deltas[0] = c & 16 ? nextafter(start, 0) : start;
                w.p.sources[0] = c & 32 ? -DBL_MIN : 0;
                w.p.options.method = (c + isa) % 3 ? FGT1D_METHOD_BINNED : FGT1D_METHOD_SORTED;
                double step = ldexp(1, ilogb(sqrt(start)) - 5);
                for (int i = 0; i < TARGETS; i++) {
                    double x = (2 * i - TARGETS) * step / 2;
                    w.p.targets[i] = i % 3 ? x : nextafter(x, -INFINITY);
                }
                worst = worse(worst, assert_widths_promise(&w, TARGETS));
            }
        printf("tolerance %g: at most %.2f of the bound\n", TOLERANCES[t], worst);
    }
    free_widths(&w);
}

TEST(every_shape_and_span) {
    const double spans[][2] = {{-5, -1}, {-3, -3}, {-24, 4}, {-323, 308}};
    for (int isa = 0; use_isa(isa); isa++)
        for (int c = 0; c < NAMED_SHAPES * 4; c++) {
            shape kind = (shape)(c / 4);
            double scale = c % 4 < 3 ? 2 * log10(fmin(shape_extent(kind), 1e100)) : 0;
            widths_problem w =
                new_widths(kind, c % 5 ? 4000 : 60, c % 3 ? 5000 : IDENTICAL,
                           spans[c % 4][0] + scale, spans[c % 4][1] + scale, (uint64_t)c);
            w.p.options.tolerance = TOLERANCES[(size_t)(c + c / 4 + isa) % 4];
            w.p.options.cumulative = (c + c / 4 + isa) % 3 == 0;
            if (c % 7 == 0) w.p.options.method = FGT1D_METHOD_SORTED;
            for (int64_t j = 0; j < w.p.n_sources; j++)
                w.p.strengths[j] *= (j % 3 ? 1 : -1) * (c % 11 == 0   ? 1e300
                                                        : c % 11 == 1 ? 1e-300
                                                                      : 1);
            assert_widths_promise(&w, 40);
            free_widths(&w);
        }
}

/* Few sources leave an error no room to hide among their strengths. */
TEST(few_sources_among_targets_at_all_their_scales) {
    const double centres[] = {0, 1, -1.7e18, 0x1p53, DBL_MAX, -1e-300};
    uint64_t seed = 5;
    for (int c = 0; c < 240; c++) {
        double centre = centres[c % 6], spacing = fabs(centre) * DBL_EPSILON,
               low = c % 5 ? fmin(fmax(2 * log10(spacing + DBL_MIN) - 3, -323), 290) : -323;
        widths_problem w = new_widths(UNIFORM, 6, 1200, low, c % 5 ? low + 9 : 308, (uint64_t)c);
        for (int i = 0; i < 1206; i++) {
            double x =
                centre + (random_unit(&seed) - 0.5) * sqrt(w.deltas[i % 6]) * (i < 6 ? 4 : 30);
            *(i < 6 ? &w.p.sources[i] : &w.p.targets[i - 6]) = x;
        }
        w.p.options.cumulative = c / 120;
        w.p.options.tolerance = c % 7 ? 1e-14 : 1e-10;
        assert_widths_promise(&w, 1200);
        free_widths(&w);
    }
}

TEST(ties_and_a_thousand_levels_keep_the_least_tolerance) {
    for (int c = 0; c < 3; c++) {
        widths_problem w =
            new_widths(CONSTANT, 50000, c == 2 ? 3 : 200, c ? -320 : 0, c ? 300 : 0, 1);
        for (int64_t j = 0; j < w.p.n_sources; j++) w.p.sources[j] = 0, w.p.strengths[j] = 0.1;
        for (int64_t i = 0; i < w.p.n_targets; i++) w.p.targets[i] = 0;
        w.p.options.tolerance = 1e-14;
        assert_widths_promise(&w, 1);
        free_widths(&w);
    }
}

TEST(threads_plans_and_batches_give_the_same_bits) {
    enum { N = 40000 };
    for (int c = 0; c < 2; c++) {
        widths_problem w = new_widths(NORMAL, N, IDENTICAL, c ? -16 : -3, -1, 3);
        assert_int_equal(describe_widths(&w).method, c ? FGT1D_METHOD_SORTED : FGT1D_METHOD_BINNED);
        w.p.options.threads = 1;
        assert_widths_promise(&w, 20);
        double *batch = new_array(3 * (int64_t)N);
        for (w.p.options.threads = 2; w.p.options.threads <= 5; w.p.options.threads += 3)
            for (int64_t vectors = 1; vectors <= 3; vectors += 2) {
                fgt1d_plan *plan;
                assert_ok(plan_widths(&w, &plan));
                for (int64_t i = 0; i < vectors * N; i++) batch[i] = w.p.strengths[i % N];
                assert_ok(fgt1d_plan_apply(plan, vectors, batch, batch));
                for (int64_t v = 0; v < vectors; v++)
                    assert_memory_equal(batch + v * N, w.p.values, N * sizeof *batch);
                fgt1d_plan_destroy(plan);
            }
        assert_ok(fgt1d_transform_widths(N, w.p.sources, w.p.strengths, N, w.p.sources, w.deltas,
                                         w.deltas, &w.p.options));
        assert_memory_equal(w.deltas, w.p.values, N * sizeof *batch);
        free(batch);
        free_widths(&w);
    }
}

/* Groups that are split, cells across many threads' parts, and more than one round of dealing. */
TEST(large_teams_give_the_same_bits) {
    const struct {
        shape kind;
        bool sorts;
        int64_t n, m;
        double low, high;
    } cases[] = {{NORMAL, false, 150000, IDENTICAL, -4, -1}, {UNIFORM, false, 90000, 3, 0, 0.01},
                 {GRID, false, 70000, 9000, -6, -5.9},       {CLUSTERS, true, 40000, 30000, -12, 2},
                 {CAUCHY, true, 40000, IDENTICAL, -7, -1},   {TIES, true, 40000, 100, -14, 0},
                 {NORMAL, true, 60000, 600, -10, -2}};
    const int threads[] = {2, 3, 7, 64};
    for (size_t c = 0; c < 2 * COUNT(cases); c++) {
        widths_problem w = new_widths(cases[c / 2].kind, cases[c / 2].n, cases[c / 2].m,
                                      cases[c / 2].low, cases[c / 2].high, c);
        w.p.options.cumulative = c % 2 == 1;
        w.p.options.tolerance = c % 3 ? 1e-10 : 1e-14;
        w.p.options.threads = 1;
        assert_int_equal(describe_widths(&w).method == FGT1D_METHOD_SORTED, cases[c / 2].sorts);
        assert_widths_promise(&w, 5);
        double *first = w.p.values;
        w.p.values = new_array(w.p.n_targets);
        for (size_t t = 0; t < COUNT(threads); t++) {
            w.p.options.threads = threads[t];
            assert_ok(solve_widths(&w));
            assert_memory_equal(first, w.p.values, (size_t)w.p.n_targets * sizeof *first);
        }
        free(first);
        free_widths(&w);
    }
}

static void assert_refused(fgt1d_status status, fgt1d_status expected, const char *argument,
                           int64_t index) {
    assert_int_equal(status, expected);
    assert_string_equal(fgt1d_last_error()->argument, argument);
    assert_int_equal(fgt1d_last_error()->index, index);
}

TEST(bad_widths_and_options_are_refused) {
    widths_problem w = new_widths(UNIFORM, 500, 500, -4, 0, 1);
    w.p.options.method = FGT1D_METHOD_DIRECT;
    assert_widths_promise(&w, 50);
    const double bad[] = {0, -1, NAN, INFINITY};
    for (int c = 0; c < 8; c++) {
        w.p.options.method = c < 4 ? FGT1D_METHOD_DIRECT : FGT1D_METHOD_AUTO;
        w.deltas[77] = bad[c % 4];
        w.deltas[400] = bad[3 - c % 4];
        assert_refused(solve_widths(&w), c % 4 < 2 ? FGT1D_ERROR_DELTA : FGT1D_ERROR_NOT_FINITE,
                       "deltas", 77);
    }
    w.deltas[77] = w.deltas[400] = 1;
    const char *names[] = {"derivative", "period", "modes"};
    for (int c = 0; c < 3; c++) {
        widths_problem other = w;
        other.p.options.derivative = c == 0;
        other.p.options.period = c == 1;
        other.p.options.n_modes = c == 2;
        other.p.options.modes = &(fgt1d_mode){1, 0, 1, 0};
        assert_refused(solve_widths(&other), FGT1D_ERROR_UNSUPPORTED, names[c], -1);
    }
    assert_refused(solve_widths(&(widths_problem){w.p, NULL}), FGT1D_ERROR_NULL, "deltas", -1);
    fgt1d_plan *plan;
    assert_ok(plan_widths(&w, &plan));
    assert_refused(fgt1d_plan_set_delta(plan, 1), FGT1D_ERROR_UNSUPPORTED, "delta", -1);
    fgt1d_plan_destroy(plan);
    assert_ok(fgt1d_transform_widths(0, NULL, NULL, 1, w.p.targets, NULL, w.p.values, NULL));
    assert_true(w.p.values[0] == 0);
    free_widths(&w);
}

TEST(any_allocation_may_fail) {
    for (int c = 0; c < 4; c++) {
        widths_problem w = new_widths(NORMAL, 3000, 4000, c % 2 ? -12 : -1, 0, 1);
        int64_t failing = 0;
        for (bool refused = true; refused; failing++) {
            w.p.values[0] = w.p.values[3999] = NAN;
            fgt1d_plan *plan = NULL;
            watch_heap(failing);
            fgt1d_status status = c < 2 ? solve_widths(&w) : plan_widths(&w, &plan);
            if (plan) status = fgt1d_plan_apply(plan, 1, w.p.strengths, w.p.values);
            fgt1d_plan_destroy(plan);
            heap_report report = stop_watching_heap();
            refused = report.refused;
            assert_int_equal(report.live_bytes, 0);
            assert_true(status ? refused && status == FGT1D_ERROR_MEMORY && isnan(w.p.values[0]) &&
                                     isnan(w.p.values[3999])
                               : share_of_promise(&w, 5) <= 1);
        }
        assert_true(failing > 5);
        free_widths(&w);
    }
}

TEST(memory_does_not_follow_the_span) {
    enum { N = 50000 };
    for (int decades = 1; decades <= 256; decades *= 4) {
        widths_problem w = new_widths(NORMAL, N, IDENTICAL, -decades, decades, 1);
        watch_heap(-1);
        assert_ok(solve_widths(&w));
        assert_in_range(stop_watching_heap().peak_bytes, N, 400 * N);
        free_widths(&w);
    }
}

static int always_stop(void *context) { return context == NULL; }

TEST(a_long_call_can_be_cancelled) {
    widths_problem w = new_widths(NORMAL, 30000, IDENTICAL, -12, 0, 1);
    enum { VECTORS = 200 };
    w.p.options.threads = 1;
    fgt1d_plan *plan;
    assert_ok(plan_widths(&w, &plan));
    double *values = new_array(VECTORS * w.p.n_targets);
    fgt1d_set_cancel_check(always_stop, NULL);
    fgt1d_status status =
        fgt1d_plan_apply_strided(plan, VECTORS, w.p.strengths, 1, 0, values, 1, w.p.n_targets);
    fgt1d_set_cancel_check(NULL, NULL);
    assert_int_equal(status, FGT1D_ERROR_CANCELLED);
    assert_ok(fgt1d_plan_apply(plan, 1, w.p.strengths, w.p.values));
    assert_true(share_of_promise(&w, 10) <= 1);
    fgt1d_plan_destroy(plan);
    free(values);
    free_widths(&w);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(impulses_at_the_edges_of_cells_and_classes),
        cmocka_unit_test(every_shape_and_span),
        cmocka_unit_test(few_sources_among_targets_at_all_their_scales),
        cmocka_unit_test(ties_and_a_thousand_levels_keep_the_least_tolerance),
        cmocka_unit_test(threads_plans_and_batches_give_the_same_bits),
        cmocka_unit_test(large_teams_give_the_same_bits),
        cmocka_unit_test(bad_widths_and_options_are_refused),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(memory_does_not_follow_the_span),
        cmocka_unit_test(a_long_call_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
