/* The cuts between slabs, and the buckets that find a point's slab. */
#include "base/memory.h"
#include "slab/buckets.h" /* before cmocka, whose macro has the name of its fail() */

#include "check.h"
#include "problem.h"

#include <math.h>

enum { N = 20000 };

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* So many cuts at every so-many-th of the ascending points. */
static fgt1d_cuts cuts_among(const double *x, int count, bool has_divider) {
    double *positions = fgt1d_allocate(3 * (count + 1), sizeof *positions);
    assert_non_null(positions);
    int kept = 0;
    for (int i = 1; i <= count; i++) {
        double position = x[part_start(N, i, count + 1)];
        if (kept == 0 || position > positions[kept - 1]) positions[kept++] = position;
    }
    for (int i = kept; i < 3 * (count + 1); i++) positions[i] = NAN;
    return (fgt1d_cuts){kept + 1, 1, has_divider, positions};
}

static void assert_slabs_follow_cuts(const fgt1d_buckets *buckets, const double *x) {
    const fgt1d_cuts *cuts = &buckets->cuts;
    static uint16_t slabs[N];
    uint32_t counts[1024] = {0};
    for (int at = 0, batch = BUCKET_BATCH - 3; at < N; at += batch)
        fgt1d_find_slabs(buckets, x + at, (int)min_count(batch, N - at), slabs + at, counts);
    for (int i = 0; i < N; i++) {
        int64_t below = first_above(cuts->positions, 0, cuts->slabs - 1, x[i]);
        /* Cuts that may move go to their bucket's end, at most four together. */
        assert_true(slabs[i] <= below && slabs[i] >= below - (cuts->has_divider ? 0 : 4));
        assert_true(i == 0 || slabs[i] >= slabs[i - 1]);
        assert_true(i == 0 || x[i] > x[i - 1] || slabs[i] == slabs[i - 1]);
        counts[slabs[i]]--;
    }
    for (int slab = 0; slab < cuts->slabs; slab++) assert_int_equal(counts[slab], 0);
    const double not_finite[] = {NAN, INFINITY, -INFINITY};
    fgt1d_find_slabs(buckets, not_finite, 3, slabs, counts);
    for (int i = 0; i < 3; i++) assert_true(slabs[i] < cuts->slabs);
}

TEST(slabs_follow_the_cuts_for_every_shape) {
    const int counts[] = {1, 2, 9, 40, 700};
    bool divided = false, bisected = false;
    for (shape kind = 0; kind < NAMED_SHAPES; kind++) {
        double *x = new_points(kind, N, kind);
        qsort(x, N, sizeof *x, ascending);
        for (int isa = 0; use_isa(isa); isa++)
            for (size_t c = 0; c < 2 * COUNT(counts); c++) {
                fgt1d_buckets buckets;
                assert_ok(fgt1d_buckets_create(&buckets, fgt1d_choose_isa(),
                                               cuts_among(x, counts[c / 2], c % 2)));
                assert_slabs_follow_cuts(&buckets, x);
                divided |= buckets.map.divisions && buckets.steps == 0;
                bisected |= buckets.steps > 2;
                fgt1d_buckets_destroy(&buckets);
            }
        free(x);
    }
    assert_true(divided && bisected);
}

TEST(every_gap_between_clusters_is_cut_and_the_divider_keeps_its_place) {
    enum { MANY = 1 << 20 };
    double *x = new_points(CLUSTERS, MANY, 1);
    fgt1d_runtime runtime = {.team.size = 1, .isa = fgt1d_choose_isa()};
    fgt1d_point_sets sets = all_points((fgt1d_points){MANY, x}, (fgt1d_points){0, NULL});
    fgt1d_cuts cuts;
    assert_ok(fgt1d_choose_cuts(&cuts, &runtime, &sets, 1e-6, 0.25));
    assert_true(cuts.positions[cuts.before_divider - 1] == 0.25);
    for (int i = 1; i < cuts.slabs - 1; i++)
        assert_true(cuts.positions[i - 1] <= cuts.positions[i]);
    for (int gap = -3; gap < 4; gap++)
        assert_int_equal(first_above(cuts.positions, 0, cuts.slabs - 1, 1e6 * (gap + 1)) -
                             first_above(cuts.positions, 0, cuts.slabs - 1, 1e6 * gap + 1),
                         1);
    fgt1d_free(cuts.positions);
    free(x);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slabs_follow_the_cuts_for_every_shape),
        cmocka_unit_test(every_gap_between_clusters_is_cut_and_the_divider_keeps_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
