/* <fgt1d/ranks.h> without MPI: the common tests, many ranks, and links that are wrong or fail. */
#include "deal.h"
#include "world_of_threads.h"

static fgt1d_status transform_over(const fgt1d_link *link, const problem *p) {
    return fgt1d_ranks_transform(p->n_sources, p->sources, p->strengths, p->n_targets, p->targets,
                                 p->delta, p->values, &p->options, link);
}

static void bad_links_are_refused(const world *w) {
    hand h = hand_for(w, FGT1D_ROUTE_STATES, 10, IDENTICAL);
    fgt1d_link links[] = {link_of(w), link_of(w), link_of(w)};
    links[0].size = 0;
    links[1].rank = 1;
    links[2].swap = NULL;
    for (int i = 0; i < 4; i++) {
        assert_int_equal(transform_over(i < 3 ? &links[i] : NULL, &h.own),
                         i < 2 ? FGT1D_ERROR_OPTION : FGT1D_ERROR_NULL);
        assert_string_equal(fgt1d_last_error()->argument, "link");
    }
    assert_int_equal(fgt1d_ranks_plan_apply(NULL, 0, NULL, NULL), FGT1D_ERROR_NULL);
    assert_int_equal(fgt1d_ranks_plan_describe(NULL, NULL), FGT1D_ERROR_NULL);
    assert_true(fgt1d_ranks_plan_destroy(NULL) == NULL);
    free_hand(&h);
}

/* A link that breaks after so many calls, for a pair of ranks whose calls are alike. */
static _Thread_local struct {
    fgt1d_link sound;
    int calls_left;
} failing;

static fgt1d_status next_call(void) {
    assert_true(failing.calls_left >= 0); /* a broken link is not called again */
    return failing.calls_left-- > 0 ? FGT1D_OK : FGT1D_ERROR_COMMUNICATION;
}

static fgt1d_status failing_maximum(void *context, int64_t *words, int count) {
    fgt1d_status status = next_call();
    return status ? status : failing.sound.maximum(context, words, count);
}

static fgt1d_status failing_gather(void *context, const void *mine, int bytes, void *all) {
    fgt1d_status status = next_call();
    return status ? status : failing.sound.gather(context, mine, bytes, all);
}

static fgt1d_status failing_swap(void *context, int to, const void *out, int64_t out_bytes,
                                 int from, void *in, int64_t in_bytes) {
    fgt1d_status status = next_call();
    return status ? status : failing.sound.swap(context, to, out, out_bytes, from, in, in_bytes);
}

static void a_broken_link_ends_the_call(const world *w) {
    fgt1d_link link = failing.sound = link_of(w);
    link.maximum = failing_maximum, link.gather = failing_gather, link.swap = failing_swap;
    for (int route = 0; route < ROUTES; route++) {
        hand h = hand_for(w, (fgt1d_route)route, 600, 200);
        for (int calls = 0;; calls++) {
            failing.calls_left = calls;
            fgt1d_status status = transform_over(&link, &h.own);
            if (failing.calls_left >= 0) break;
            assert_int_equal(status, FGT1D_ERROR_COMMUNICATION);
            assert_string_equal(fgt1d_last_error()->message, "link failed");
        }
        assert_values(w, &h, h.own.values, 0, 4);
        free_hand(&h);
    }
}

TEST(links) {
    on_ranks(1, bad_links_are_refused);
    on_ranks(2, a_broken_link_ends_the_call);
}

TEST(an_error_that_is_set_is_copied) {
    char text[300];
    memset(text, 'a', sizeof text - 1);
    text[sizeof text - 1] = '\0';
    assert_int_equal(fgt1d_set_last_error(&(fgt1d_error){FGT1D_ERROR_DATA, text, 4, text}),
                     FGT1D_ERROR_DATA);
    text[0] = '\0';
    assert_int_equal(fgt1d_set_last_error(fgt1d_last_error()), FGT1D_ERROR_DATA);
    const fgt1d_error *error = fgt1d_last_error();
    assert_true(strlen(error->argument) == 31 && strlen(error->message) == 191 &&
                error->index == 4);
    (void)fgt1d_set_last_error(&(fgt1d_error){FGT1D_ERROR_COMMUNICATION, NULL, -1, NULL});
    assert_true(!*fgt1d_last_error()->argument && !*fgt1d_last_error()->message);
    assert_string_equal(fgt1d_status_string(FGT1D_ERROR_COMMUNICATION),
                        "the ranks cannot communicate");
    assert_ok(fgt1d_set_last_error(NULL));
    assert_string_equal(fgt1d_last_error()->message, "success");
}

TEST(every_route) { on_ranks(5, every_route_keeps_the_promise); }
TEST(failures) { test_failures(); }
TEST(accuracy) { test_accuracy(); }
TEST(traffic) { test_traffic(); }

TEST(many_ranks) {
    on_ranks(100, every_route_keeps_the_promise);
    on_ranks(24, shares_are_balanced);
}

/* The argument "many" asks for many ranks, and "all" adds the rest of the tests that MPI runs. */
int main(int argc, char **argv) {
    const struct CMUnitTest usual[] = {cmocka_unit_test(an_error_that_is_set_is_copied),
                                       cmocka_unit_test(links), cmocka_unit_test(every_route),
                                       cmocka_unit_test(failures)};
    const struct CMUnitTest many[] = {cmocka_unit_test(many_ranks)};
    const struct CMUnitTest common[] = {cmocka_unit_test(accuracy), cmocka_unit_test(traffic)};
    if (argc > 1 && strcmp(argv[1], "many") == 0) return cmocka_run_group_tests(many, NULL, NULL);
    return argc > 1 ? cmocka_run_group_tests(common, NULL, NULL)
                    : cmocka_run_group_tests(usual, NULL, NULL);
}
