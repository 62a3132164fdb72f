/* Every route, against the direct sum in long double over all ranks' points. */
#include "deal.h"

#include <math.h>

static const fgt1d_mode own_modes[] = {{1, 0.5, 1, 2}, {-0.25, 0, 0.5, 0}};

/* By number: 0 to 6 are derivatives, then come the cumulative kernel and a sum of one's own. */
static void set_kernel(fgt1d_options *options, int kernel, double tolerance) {
    options->derivative = kernel <= 6 ? kernel : 0;
    options->cumulative = kernel == 7;
    options->n_modes = kernel == 8 ? 2 : 0;
    options->modes = own_modes;
    double least = options->derivative > 2 ? 1e-10 : options->derivative ? 1e-12 : 1e-14;
    options->tolerance = fmax(tolerance, least);
}

static problem random_problem(uint64_t *seed) {
    shape kind = (shape)random_below(seed, SHAPES);
    int64_t most = random_below(seed, 4) ? 3000 : 12, n = random_below(seed, most);
    int64_t m = random_below(seed, 2) ? IDENTICAL : random_below(seed, most);
    double root = shape_extent(kind) * pow(10, 0.5 - 5 * random_unit(seed));
    problem p = new_problem(kind, n, m, root * root, *seed);
    for (int64_t i = 0; m != IDENTICAL && n > 0 && i < m; i += 3) p.targets[i] = p.sources[i % n];
    for (int64_t j = 0; n % 2 && j < n; j++) p.strengths[j] -= 0.5;
    int kernel = random_below(seed, 2) ? 0 : (int)random_below(seed, 9);
    set_kernel(&p.options, kernel, pow(10, -2 - 2 * (double)random_below(seed, 7)));
    /* With a much shorter period, a derivative is below the range of a double. */
    double periods[] = {shape_extent(kind), root * (0.5 + 30 * random_unit(seed))};
    if (kernel <= 6 && random_below(seed, 3) == 0)
        p.options.period = periods[random_below(seed, 2)];
    p.options.method = (fgt1d_method)(random_below(seed, 2) * random_below(seed, n < 900 ? 4 : 3));
    if (kernel == 8 && p.options.method == FGT1D_METHOD_BINNED)
        p.options.method = FGT1D_METHOD_AUTO;
    p.options.schedule = (fgt1d_schedule)random_below(seed, 3);
    return p;
}

static void random_problems(const world *w) {
    uint64_t seed = (uint64_t)w->ranks;
    for (int round = 0; round < 50; round++) {
        hand h = deal(w, random_problem(&seed), (dealing)(round % DEALINGS));
        if (round % 2) {
            (void)assert_plan(w, &h, 16);
        } else {
            assert_ok(world_transform(w, &h.own));
            assert_ok(fgt1d_last_error()->status);
            assert_values(w, &h, h.own.values, 0, 16);
        }
        free_hand(&h);
    }
}

/* One unit source leaves the bound no slack. Its neighbours on other ranks are the targets. */
static void impulses_at_the_least_tolerance(const world *w) {
    for (int round = 0; round < 9 * 4; round++) {
        int kernel = round / 4;
        problem p = new_problem(UNIFORM, 240, IDENTICAL, round % 2 ? 0.0035 : 0.3, (uint64_t)round);
        set_kernel(&p.options, kernel, 0);
        p.options.method = FGT1D_METHOD_AUTO;
        p.options.period = kernel <= 6 && round % 4 == 1 ? 1 : 0;
        for (int64_t j = 0; j < p.n_sources; j++) p.strengths[j] = j == round;
        hand h = deal(w, p, round % 4 == 2 ? AT_RANDOM : IN_INTERVALS);
        (void)assert_plan(w, &h, p.n_targets);
        free_hand(&h);
    }
}

/* Enough for a rank to bin its interval, or to use threads. With the tails of the normal and the
 * Cauchy distribution, some ranks bin while their neighbours sort. */
static void large_shares(const world *w) {
    static const shape kinds[] = {UNIFORM, NORMAL, CAUCHY, TIMESTAMPS, TIES, CLUSTERS};
    for (int round = 0; round < 12; round++) {
        shape kind = kinds[round / 2];
        double root = shape_extent(kind) * (round % 3 ? 0.02 : 0.3);
        problem p = new_problem(kind, 60000, round % 4 == 3 ? 20000 : IDENTICAL, root * root, 3);
        set_kernel(&p.options, round % 5 == 4 ? 7 : round % 5 == 2, round % 3 ? 1e-10 : 1e-13);
        p.options.method = round % 4 < 2 ? FGT1D_METHOD_BINNED : FGT1D_METHOD_AUTO;
        p.options.period = round == 1 || round == 7 ? shape_extent(kind) : 0;
        hand h = deal(w, p,
                      round % 3 == 2 ? UNEVENLY
                      : round % 2    ? IN_INTERVALS
                                     : IN_MIXED_INTERVALS);
        h.own.options.threads = 1 + w->rank % 2;
        assert_ok(world_transform(w, &h.own));
        assert_values(w, &h, h.own.values, 0, 6);
        free_hand(&h);
    }
}

/* The points are freed before the plan is used. The vectors need scaling by different powers of
 * two, and in the last only one rank's strengths do. The values overwrite the strengths. */
static void batches_of_extreme_strengths(const world *w) {
    static const int exponents[] = {0, 1000, -900, 700};
    for (int route = 0; route < ROUTES; route++) {
        hand h = hand_for(w, (fgt1d_route)route, 1200, IDENTICAL);
        int64_t n = h.own.n_sources;
        void *plan;
        assert_ok(world_plan_create(w, &plan, &h.own));
        memset(h.own.sources, 0xff, (size_t)n * sizeof(double));
        assert_ok(world_plan_apply(plan, 0, NULL, NULL));
        double *data = new_array(4 * n);
        for (int64_t i = 0; i < 4 * n; i++)
            data[i] =
                ldexp(h.own.strengths[i % n], i / n == 3 && w->rank > 0 ? 0 : exponents[i / n]);
        assert_ok(world_plan_apply(plan, 4, data, data));
        for (int v = 0; v < 3; v++) assert_values(w, &h, data + v * n, -exponents[v], 8);
        for (int64_t j = 0; j < h.whole.n_sources; j++) h.whole.strengths[j] *= 0x1p-700;
        for (int64_t i = 0; i < n; i++) h.whole.strengths[h.target_numbers[i]] = h.own.strengths[i];
        assert_values(w, &h, data + 3 * n, -exponents[3], 8); /* as rank 0 now sees the whole */
        free(data);
        world_plan_destroy(plan);
        free_hand(&h);
    }
}

/* Each interval starts where a cell does, so that its line starts with a proxy, not a point. */
static void intervals_on_a_lattice(const world *w) {
    for (int period = 0; period <= 1; period++) {
        problem p = new_problem(UNIFORM, 30000, IDENTICAL, 3e-3, 1);
        p.options.method = FGT1D_METHOD_BINNED;
        p.options.period = period;
        for (int64_t j = 0; j < p.n_sources; j++) p.sources[j] = floor(p.sources[j] * 256) / 256;
        hand h = deal(w, p, IN_INTERVALS);
        assert_int_equal(assert_plan(w, &h, 12).route, FGT1D_ROUTE_STATES);
        free_hand(&h);
    }
}

/* A rank that bins looks at its strengths only as it adds them. Here they are 0, huge, tiny or NaN,
 * except on the first rank. */
static void odd_strengths_in_a_binned_interval(const world *w) {
    static const double factors[] = {0, 0x1p800, 0x1p-800, NAN};
    for (size_t i = 0; i < COUNT(factors); i++) {
        problem p = new_problem(UNIFORM, 30000, IDENTICAL, 1e-2, 1);
        p.options.method = FGT1D_METHOD_BINNED;
        for (int64_t j = 0; j < p.n_sources; j++)
            if (p.sources[j] > 0.4) p.strengths[j] *= factors[i];
        hand h = deal(w, p, IN_INTERVALS);
        bool bad = isnan(factors[i]);
        assert_int_equal(world_transform(w, &h.own), bad ? FGT1D_ERROR_NOT_FINITE : FGT1D_OK);
        if (bad)
            assert_true(isnan(h.own.values[0]) && strstr(fgt1d_last_error()->message, "rank 1: "));
        else
            assert_values(w, &h, h.own.values, 0, 6);
        free_hand(&h);
    }
}

/* The ends of a shared window could be anywhere, so every target is held to the sweep. */
static void assert_like_the_sweep(const world *w, hand *h) {
    if (w->rank > 0) return;
    problem swept = h->whole;
    swept.values = new_array(swept.n_targets);
    swept.options.method = FGT1D_METHOD_SORTED;
    assert_ok(solve(&swept));
    double error = 0, highest = 0;
    for (int64_t i = 0; i < swept.n_targets; i++) {
        error = worse(error, fabs(h->whole.values[i] - swept.values[i]));
        highest = worse(highest, fabs(swept.values[i]));
    }
    assert_true(error <= 20 * swept.options.tolerance * highest);
    free(swept.values);
}

/* Enough for the ranks to share a window, with tails or without. The values of the last call
 * overwrite its targets, and its strengths need scaling. */
static void many_cells(const world *w) {
    static const shape kinds[] = {CAUCHY, LOGNORMAL, UNIFORM, OUTLIER};
    for (int round = 0; round < 8; round++) {
        shape kind = kinds[round / 2];
        double root = kind == CAUCHY ? 0.1 : kind == LOGNORMAL ? 0.01 : 5e-4;
        problem p = new_problem(kind, 70000 * (int64_t)w->ranks, round % 2 ? 90000 : IDENTICAL,
                                root * root, 4);
        for (int64_t j = 0; round == 2 && j < p.n_sources; j++) p.sources[j] += 1e9;
        set_kernel(&p.options, round == 5 || round == 7 ? 7 : round == 3, 1e-10);
        p.options.method = FGT1D_METHOD_AUTO;
        hand h = deal(w, p, round % 3 == 1 ? UNEVENLY : AT_RANDOM);
        h.own.options.threads = 1 + w->rank % 2;
        assert_int_equal(assert_plan(w, &h, 4).route, FGT1D_ROUTE_MOMENTS);
        assert_like_the_sweep(w, &h);
        int exponent = round % 3 ? 0 : 900;
        for (int64_t j = 0; j < h.own.n_sources; j++)
            h.own.strengths[j] = ldexp(h.own.strengths[j], exponent);
        problem in_place = h.own;
        in_place.values = in_place.targets;
        assert_ok(world_transform(w, &in_place));
        assert_values(w, &h, in_place.values, -exponent, 4);
        assert_like_the_sweep(w, &h);
        free_hand(&h);
    }
}

/* The values overwrite the targets. */
void every_route_keeps_the_promise(const world *w) {
    for (int route = 0; route < ROUTES; route++) {
        hand h = hand_for(w, (fgt1d_route)route, 1500, 700);
        fgt1d_ranks_info info = assert_plan(w, &h, 20);
        bool alone = w->ranks == 1 && route < FGT1D_ROUTE_SERIES;
        assert_int_equal((int)info.route, alone ? FGT1D_ROUTE_STATES : route);
        assert_true(info.ranks == w->ranks && info.n_sources == 1500 && info.n_targets == 700);
        problem in_place = h.own;
        in_place.values = in_place.targets;
        assert_ok(world_transform(w, &in_place));
        assert_values(w, &h, in_place.values, 0, 20);
        free_hand(&h);
    }
}

void test_accuracy(void) {
    for (int ranks = 1; ranks <= 8; ranks++) {
        on_ranks(ranks, every_route_keeps_the_promise);
        on_ranks(ranks, random_problems);
    }
    on_ranks(3, batches_of_extreme_strengths);
    on_ranks(7, impulses_at_the_least_tolerance);
    on_ranks(3, intervals_on_a_lattice);
    on_ranks(3, odd_strengths_in_a_binned_interval);
    on_ranks(3, large_shares);
    on_ranks(3, many_cells);
}
