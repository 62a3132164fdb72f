/* The two schedules, at thread counts up to far more than there are cores. */
#include "promise.h"

static const int thread_counts[] = {1, 2, 3, 7, 14, 16, 64};
enum { N = 140000 };

TEST(blocks_give_the_same_bits_at_every_thread_count) {
    const shape kinds[] = {NORMAL, TIES, CLUSTERS, DESCENDING};
    for (size_t k = 0; k < COUNT(kinds); k++)
        for (int isa = 0; use_isa(isa); isa++) {
            problem p = new_problem(kinds[k], N, k % 2 ? IDENTICAL : N / 3, 1e-6, k);
            p.options.schedule = FGT1D_SCHEDULE_BLOCKS;
            p.options.tolerance = k < 2 ? 1e-10 : 1e-12;
            p.options.cumulative = k == 1;
            p.options.period = k == 0 ? 3 : 0;
            double *first = new_array(p.n_targets);
            size_t bytes = (size_t)p.n_targets * sizeof *first;
            for (size_t t = 0; t < COUNT(thread_counts); t++) {
                p.options.threads = thread_counts[t];
                assert_ok(solve(&p));
                if (t == 0) memcpy(first, p.values, bytes);
                assert_memory_equal(first, p.values, bytes);
            }
            assert_within_bound(&p, 10);
            free(first);
            free_problem(&p);
        }
}

TEST(modes_keep_the_promise_at_every_thread_count) {
    for (size_t t = 0; t < COUNT(thread_counts); t++)
        for (int distinct = 0; distinct < 2; distinct++) {
            problem p = new_problem(NORMAL, N, distinct ? N / 3 : IDENTICAL, 1e-5, t);
            p.options.schedule = FGT1D_SCHEDULE_MODES;
            p.options.threads = thread_counts[t];
            p.options.tolerance = t % 2 ? 1e-12 : 1e-7;
            assert_promise_on_every_isa(&p, 10);
            free_problem(&p);
        }
}

/* One source leaves the rounding of the scan no other strengths to hide among. */
TEST(an_impulse_crosses_many_blocks) {
    for (int c = 0; c < 8; c++) {
        problem p = new_problem(GRID, 1, N, c & 1 ? 1 : 1e-3, 1);
        p.options.cumulative = (c & 2) != 0;
        p.options.tolerance = 1e-14;
        p.sources[0] = p.targets[c & 4 ? N - 5 : N / 3];
        assert_promise_on_every_isa(&p, 3000);
        free_problem(&p);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_give_the_same_bits_at_every_thread_count),
        cmocka_unit_test(modes_keep_the_promise_at_every_thread_count),
        cmocka_unit_test(an_impulse_crosses_many_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
