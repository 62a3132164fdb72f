/* What each route sends, and how much of the whole a rank holds. */
#include "deal.h"
#include "heap.h"

#include <math.h>

static int64_t received(const world *w, problem p, dealing how, fgt1d_route route) {
    p.options.method = FGT1D_METHOD_AUTO;
    hand h = deal(w, p, how);
    fgt1d_ranks_info info = assert_plan(w, &h, 4);
    assert_int_equal(info.route, route);
    free_hand(&h);
    return largest(w, info.bytes_received);
}

/* Dense or sparse, periodic or not: two agreements, and a few states from each other rank. */
static void intervals_trade_only_states(const world *w) {
    for (int round = 0; round < 8; round++) {
        problem p =
            new_problem(UNIFORM, round & 1 ? 20000 : 200, IDENTICAL, round & 2 ? 1e-3 : 1e-9, 1);
        p.options.period = round & 4 ? 1 : 0;
        int64_t bytes = received(w, p, IN_MIXED_INTERVALS, FGT1D_ROUTE_STATES);
        assert_true(bytes <= 2 * 40 + (w->ranks - 1) * (2 + 4 * 7) * 8);
    }
}

static void dense_points_trade_only_moments(const world *w) {
    for (int period = 0; period <= 1; period++) {
        int64_t bytes[2];
        for (int i = 0; i < 2; i++) {
            problem p = new_problem(UNIFORM, i ? 40000 : 10000, 3000, 3e-3, 1);
            p.options.period = period;
            bytes[i] = received(w, p, AT_RANDOM, FGT1D_ROUTE_MOMENTS);
        }
        assert_int_equal(bytes[0], bytes[1]);
    }
}

/* A kernel much wider than the data: one cell would do, but narrower ones need fewer terms. */
static void wide_kernels_trade_short_moments(const world *w) {
    for (int i = 0; i < 2; i++) {
        problem p = new_problem(i ? TIES : UNIFORM, 70000, IDENTICAL, i ? 100 : 2000, 1);
        p.options.tolerance = i ? 1e-13 : 1e-10;
        assert_true(received(w, p, AT_RANDOM, FGT1D_ROUTE_MOMENTS) <= 5 * 40 + 16 + 8 * 136);
    }
}

void shares_are_balanced(const world *w) {
    static const shape kinds[] = {CONSTANT, TIES, DESCENDING, GRID, CAUCHY, ALL_SCALES};
    int64_t n = w->ranks > 8 ? 2100 * w->ranks : 40000;
    for (size_t i = 0; i < (w->ranks > 8 ? 1 : COUNT(kinds)); i++) {
        problem p = new_problem(kinds[i], n, i % 2 ? n / 2 : IDENTICAL, 1e-12, 2);
        /* Two far points on different ranks, or constant ones would count as ordered. */
        for (int j = 0; j < 40; j++) p.sources[j * 997] = j % 2 ? -1e10 : 1e10;
        hand h = deal(w, p, i % 4 == 3 ? TO_ONE_RANK : UNEVENLY);
        fgt1d_ranks_info info = assert_plan(w, &h, 3);
        assert_int_equal(info.route, FGT1D_ROUTE_REDISTRIBUTED);
        int64_t share = (n + (i % 2 ? n / 2 : 0)) / w->ranks;
        int64_t held = info.held_sources + (i % 2 ? info.held_targets : 0);
        assert_true(llabs(held - share) <= share / (w->ranks > 8 ? 4 : 8));
        free_hand(&h);
    }
}

/* The points alone, as positions and strengths, would take 16 bytes each. */
static void no_rank_holds_all_points(const world *w) {
    enum { N = 400000 };
    for (int route = 0; w->own_heap && route <= FGT1D_ROUTE_REDISTRIBUTED; route++) {
        hand h = hand_for(w, (fgt1d_route)route, N, IDENTICAL);
        watch_heap(-1);
        assert_ok(world_transform(w, &h.own));
        heap_report heap = stop_watching_heap();
        assert_true(heap.peak_bytes > 0 && heap.peak_bytes < 80 * N / w->ranks);
        free_hand(&h);
    }
}

void test_traffic(void) {
    on_ranks(5, intervals_trade_only_states);
    on_ranks(6, dense_points_trade_only_moments);
    on_ranks(2, wide_kernels_trade_short_moments);
    on_ranks(7, shares_are_balanced);
    on_ranks(8, no_rank_holds_all_points);
}
