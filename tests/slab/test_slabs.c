/* The binned method where cells, slabs and pieces meet, and where its samples are wrong. */
#include "transform/binning.h" /* before cmocka, whose macro has the name of its fail() */

#include "base/sampling.h"
#include "cases.h"
#include "kernels.h"
#include "scratch_bytes.h"

enum { N = 70000 }; /* makes several slabs */

static unsigned ways_of(const fgt1d_slab *slab) {
    unsigned ways = 1u << slab->way;
    for (int i = 0; i < slab->n_pieces; i++) ways |= ways_of(&slab->pieces[i]);
    return ways;
}

TEST(the_cases_take_every_way) {
    unsigned ways = 0;
    bool window = false, hashed = false, both = false, several = false;
    for (size_t c = 0; c < COUNT(slab_cases); c++) {
        problem p = new_slab_problem(c, N, IDENTICAL);
        fgt1d_plan *plan;
        assert_ok(plan_problem(&p, &plan));
        const fgt1d_binning *binning = binning_of(plan);
        window |= binning->cells.window.cells > 0;
        hashed |= binning->cells.hashed > 0;
        both |= binning->cells.window.cells > 0 && binning->slabs.count > 0;
        several |= binning->slabs.count > 1;
        for (int i = 0; i < binning->slabs.count; i++) ways |= ways_of(&binning->slabs.all[i]);
        fgt1d_plan_destroy(plan);
        free_problem(&p);
    }
    assert_true(window && hashed && both && several);
    unsigned all = 1u << WAY_WINDOW | 1u << WAY_HASHED | 1u << WAY_GRIDDING | 1u << WAY_NEAR_PAIRS |
                   1u << WAY_PIECES;
    assert_int_equal(ways & all, all);
}

enum { MOST_EDGES = 12 };

typedef struct {
    int count;
    double at[MOST_EDGES];
} edges;

static void add_edge(edges *found, double at) {
    if (found->count < MOST_EDGES) found->at[found->count++] = at;
}

static edges edges_of(const fgt1d_binning *binning) {
    edges found = {0};
    const fgt1d_cells *cells = &binning->cells;
    for (int half = 0; cells->window.cells > 0 && half <= 2; half++)
        add_edge(&found,
                 cells->window.origin +
                     window_centre(cells, floor(half * (double)cells->window.cells / 2) - 0.5));
    if (cells->hashed > 0) add_edge(&found, cells->centres[0] + cells->grid.width / 2);
    for (int i = 0; i < binning->slabs.count; i++) {
        const fgt1d_slab *slab = &binning->slabs.all[i];
        if (slab->n_points == 0) continue;
        add_edge(&found, slab->interval.lowest);
        add_edge(&found, slab->interval.highest);
        if (slab->n_pieces > 1) add_edge(&found, slab->pieces[1].interval.lowest);
    }
    return found;
}

static int64_t nearest_source(const problem *p, double position) {
    int64_t nearest = 0;
    for (int64_t j = 1; j < p->n_sources; j++)
        if (fabs(p->sources[j] - position) < fabs(p->sources[nearest] - position)) nearest = j;
    return nearest;
}

/* At every target. Beyond 18 sqrt(delta), and without a period, each kernel is a step. */
static void assert_traces_kernel(const problem *p, int64_t impulse, const double *values) {
    const fgt1d_options *options = &p->options;
    long double root = sqrtl(p->delta), error = 0;
    double y = p->sources[impulse];
    for (int64_t i = 0; i < p->n_targets; i++) {
        double x = p->targets[i],
               apart = options->period > 0 ? remainder(x - y, options->period) : x - y;
        long double truth = fabs(apart) < 18 * root ? true_kernel(options, root, x, y)
                                                    : options->cumulative && x > y;
        error = worsel(error, fabsl(values[i] - truth));
    }
    double share = (double)(error / true_peak(options, root)) / options->tolerance;
    if (!(share <= 1))
        fail_msg("%g times the bound: %s, delta %g, derivative %d, tolerance %g, at %.17g\n", share,
                 p->name, p->delta, options->derivative, options->tolerance, y);
}

/* One vector for each edge, so that they make a batch, and then one of them by itself. */
static void assert_impulses_at_edges(const problem *p, uint64_t *seed) {
    fgt1d_plan *plan;
    assert_ok(plan_problem(p, &plan));
    assert_non_null(binning_of(plan));
    edges found = edges_of(binning_of(plan));
    int64_t impulses[MOST_EDGES] = {0}, n = p->n_sources, m = p->n_targets;
    double *strengths = new_array(MOST_EDGES * n), *values = new_array(MOST_EDGES * m);
    memset(strengths, 0, (size_t)(MOST_EDGES * n) * sizeof *strengths);
    for (int e = 0; e < found.count; e++) {
        impulses[e] = nearest_source(p, found.at[e]);
        strengths[e * n + impulses[e]] = 1;
    }
    assert_ok(fgt1d_plan_apply(plan, found.count, strengths, values));
    for (int e = 0; e < found.count; e++) assert_traces_kernel(p, impulses[e], values + e * m);
    int64_t alone = random_below(seed, found.count);
    memcpy(p->strengths, strengths + alone * n, (size_t)n * sizeof *strengths);
    assert_ok(solve(p));
    assert_traces_kernel(p, impulses[alone], p->values);
    fgt1d_plan_destroy(plan);
    free(strengths);
    free(values);
}

TEST(impulses_at_edges_trace_each_kernel_at_its_least_tolerance) {
    enum { CUMULATIVE = 7, LOOSE, DEFAULT, KERNELS };
    uint64_t seed = 1;
    for (int isa = 0; use_isa(isa); isa++)
        for (size_t c = 0; c < COUNT(slab_cases); c++)
            for (int kernel = 0; kernel < KERNELS; kernel++) {
                bool derived = kernel > 0 && kernel <= CUMULATIVE;
                if ((kernel == CUMULATIVE && slab_cases[c].period > 0) ||
                    (derived && (c + (size_t)(kernel + isa)) % 3 != 0))
                    continue;
                problem p = new_slab_problem(c, N, random_below(&seed, 3) ? IDENTICAL : N / 2);
                p.options.cumulative = kernel == CUMULATIVE;
                p.options.derivative = kernel < CUMULATIVE ? kernel : 0;
                const double least[KERNELS] = {1e-14, 1e-12, 1e-12, 1e-10, 1e-10,
                                               1e-10, 1e-10, 1e-13, 1e-3,  1e-10};
                /* A periodic kernel is binned only from about a digit above its least. */
                p.options.tolerance = least[kernel] * (p.options.period > 0 ? 10 : 1);
                assert_impulses_at_edges(&p, &seed);
                free_problem(&p);
            }
}

TEST(every_thread_count_gives_the_same_bits) {
    for (size_t c = 0; c < COUNT(slab_cases); c++) {
        problem p = new_slab_problem(c, 3 * N, c % 2 ? IDENTICAL : 2 * N);
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.tolerance = c % 3 ? 1e-10 : 1e-14;
        p.options.threads = 1;
        assert_promise(&p, p.options.period > 0 ? 2 : 20);
        double *first = p.values;
        p.values = new_array(p.n_targets);
        for (p.options.threads = 2; p.options.threads <= 8; p.options.threads += 3) {
            assert_ok(solve(&p));
            assert_memory_equal(first, p.values, (size_t)p.n_targets * sizeof *first);
        }
        free(first);
        free_problem(&p);
    }
}

TEST(scratch_is_at_most_28_bytes_a_point) {
    for (size_t c = 0; c < COUNT(slab_cases); c++) {
        problem p = new_slab_problem(c, 2000000, c % 3 ? IDENTICAL : 1000000);
        p.delta /= 800; /* as many points within reach as at N */
        p.options.period = 0;
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.threads = 2;
        double bytes = scratch_per_point(&p);
        if (!(bytes <= 28)) fail_msg("%g bytes a point in case %zu", bytes, c);
        free_problem(&p);
    }
}

/* The decoys replace every point that the samples for cells and for cuts look at. */
static void mislead_samples(const problem *p, shape decoy, double scale) {
    double *decoys = new_points(decoy, p->n_sources, 5);
    for (int64_t looks = 32; looks <= 512; looks += 32)
        for (int64_t i = 0; i < looks; i++) {
            int64_t j = sampled_index(p->n_sources, looks, i);
            p->sources[j] = scale * decoys[j];
        }
    free(decoys);
}

TEST(misled_samples_cost_neither_accuracy_nor_much_memory) {
    const shape kinds[] = {UNIFORM, CAUCHY, TIES, CONSTANT, CLUSTERS};
    for (size_t c = 0; c < 2 * COUNT(kinds) * COUNT(kinds); c++) {
        shape real = kinds[c / 2 % COUNT(kinds)], decoy = kinds[c / 2 / COUNT(kinds)];
        problem p = new_problem(real, 1 << 17, IDENTICAL, c % 2 ? 1e-14 : 1e-5, c);
        mislead_samples(&p, decoy, c % 2 ? 1e-9 : 1e9);
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.threads = 2;
        double bytes = scratch_per_point(&p);
        assert_within_bound(&p, 8);
        if (!(bytes <= 250)) fail_msg("%g bytes a point in case %zu", bytes, c);
        free_problem(&p);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cases_take_every_way),
        cmocka_unit_test(impulses_at_edges_trace_each_kernel_at_its_least_tolerance),
        cmocka_unit_test(every_thread_count_gives_the_same_bits),
        cmocka_unit_test(scratch_is_at_most_28_bytes_a_point),
        cmocka_unit_test(misled_samples_cost_neither_accuracy_nor_much_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
