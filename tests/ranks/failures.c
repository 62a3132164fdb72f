/* One rank's trouble is every rank's error, with no hang, no value written and nothing leaked. */
#include "deal.h"
#include "heap.h"

#include <math.h>

enum { CULPRIT = 2 };

static void assert_untouched(const double *values, int64_t n) {
    for (int64_t i = 0; i < n; i++) assert_true(isnan(values[i]));
}

static void assert_error(fgt1d_status status, fgt1d_error expected) {
    const fgt1d_error *error = fgt1d_last_error();
    if (status != expected.status || strcmp(error->message, expected.message) != 0)
        fail_msg("status %d, \"%s\" in place of \"%s\"\n", status, error->message,
                 expected.message);
    assert_int_equal(error->status, expected.status);
    assert_string_equal(error->argument, expected.argument);
    assert_int_equal(error->index, expected.index);
}

#define DIFFERS(name)                                                                              \
    { FGT1D_ERROR_OPTION, name, -1, "rank 2: " name " must be the same as on rank 0" }

static const fgt1d_error faults[] = {
    {FGT1D_ERROR_NOT_FINITE, "strengths", 7, "rank 2: strengths[7] is not finite"},
    {FGT1D_ERROR_NULL, "strengths", -1, "rank 2: strengths is NULL"},
    {FGT1D_ERROR_NULL, "values", -1, "rank 2: values is NULL"},
    {FGT1D_ERROR_NOT_FINITE, "sources", 3, "rank 2: sources[3] is not finite"},
    {FGT1D_ERROR_NOT_FINITE, "targets", 0, "rank 2: targets[0] is not finite"},
    {FGT1D_ERROR_NULL, "sources", -1, "rank 2: sources is NULL"},
    {FGT1D_ERROR_COUNT, "n_targets", -1, "rank 2: n_targets is negative"},
    {FGT1D_ERROR_DELTA, "delta", -1, "rank 2: delta must be positive"},
    {FGT1D_ERROR_OPTION, "threads", -1, "rank 2: threads is negative"},
    DIFFERS("delta"),
    DIFFERS("tolerance"),
    DIFFERS("method"),
    DIFFERS("derivative"),
    DIFFERS("period"),
};
enum { FAULTS_OF_A_BATCH = 3 };

static problem spoiled(problem p, size_t fault) {
    size_t i = 0;
    if (fault == i++) p.strengths[7] = INFINITY;
    if (fault == i++) p.strengths = NULL;
    if (fault == i++) p.values = NULL;
    if (fault == i++) p.sources[3] = NAN;
    if (fault == i++) p.targets[0] = -INFINITY;
    if (fault == i++) p.sources = NULL;
    if (fault == i++) p.n_targets = -1;
    if (fault == i++) p.delta = 0;
    if (fault == i++) p.options.threads = -1;
    if (fault == i++) p.delta = nextafter(p.delta, 1);
    if (fault == i++) p.options.tolerance = 1e-6;
    if (fault == i++) p.options.method = FGT1D_METHOD_SORTED;
    if (fault == i++) p.options.derivative = 1;
    if (fault == i) p.options.period = 3;
    return p;
}

static void bad_input(const world *w) {
    for (int route = 0; route < ROUTES; route++)
        for (size_t fault = 0; fault < COUNT(faults); fault++) {
            hand h = hand_for(w, (fgt1d_route)route, 900, 300);
            /* Of two ranks at fault, the lower is named. */
            problem p = w->rank == CULPRIT || w->rank == 4 ? spoiled(h.own, fault) : h.own;
            assert_error(world_transform(w, &p), faults[fault]);
            void *plan = &p;
            fgt1d_status status = world_plan_create(w, &plan, &p);
            assert_true(fault < FAULTS_OF_A_BATCH ? !status : !plan);
            if (!status) status = world_plan_apply(plan, 1, p.strengths, p.values);
            assert_error(status, faults[fault]);
            assert_untouched(h.own.values, h.own.n_targets);
            world_plan_destroy(plan);
            free_hand(&h);
        }
}

static void other_kernels_that_differ(const world *w) {
    hand h = hand_for(w, FGT1D_ROUTE_STATES, 50, IDENTICAL);
    h.own.options.cumulative = w->rank == CULPRIT;
    assert_error(world_transform(w, &h.own), (fgt1d_error)DIFFERS("cumulative"));
    h.own.options.cumulative = 0;
    h.own.options.n_modes = 1;
    h.own.options.modes = &(fgt1d_mode){1, 0, 1, w->rank == CULPRIT};
    assert_error(world_transform(w, &h.own), (fgt1d_error)DIFFERS("modes"));
    h.own.options.n_modes = 0;
    void *plan;
    assert_error(world_plan_create(w, w->rank == CULPRIT ? NULL : &plan, &h.own),
                 (fgt1d_error){FGT1D_ERROR_NULL, "plan", -1, "rank 2: plan is NULL"});
    free_hand(&h);
}

/* The fault is in the last vector, and the plan works on afterwards. */
static void bad_batches(const world *w) {
    for (int route = 0; route < ROUTES; route++) {
        hand h = hand_for(w, (fgt1d_route)route, 900, IDENTICAL);
        int64_t n = h.own.n_sources, index = largest(w, w->rank == CULPRIT ? 2 * n + 1 : 0);
        double *strengths = new_strengths(3 * n, 0, 1), *values = new_array(3 * n);
        for (int64_t i = 0; i < 3 * n; i++) values[i] = NAN;
        void *plan;
        assert_ok(world_plan_create(w, &plan, &h.own));
        for (int64_t odd = 0; odd <= 3; odd += 3)
            assert_error(world_plan_apply(plan, w->rank == CULPRIT ? odd : 2, strengths, values),
                         (fgt1d_error)DIFFERS("n_vectors"));
        if (w->rank == CULPRIT) strengths[index] = NAN;
        char message[64];
        (void)snprintf(message, sizeof message, "rank 2: strengths[%d] is not finite", (int)index);
        assert_error(world_plan_apply(plan, 3, strengths, values),
                     (fgt1d_error){FGT1D_ERROR_NOT_FINITE, "strengths", index, message});
        assert_untouched(values, 3 * n);
        assert_ok(world_plan_apply(plan, 1, h.own.strengths, values));
        assert_values(w, &h, values, 0, 4);
        world_plan_destroy(plan);
        free(strengths);
        free(values);
        free_hand(&h);
    }
}

static fgt1d_status by_plan(const world *w, const problem *p, double *twice) {
    void *plan;
    fgt1d_status status = world_plan_create(w, &plan, p);
    if (!status) status = world_plan_apply(plan, 2, twice, twice + 2 * p->n_sources);
    world_plan_destroy(plan);
    return status;
}

/* Returns whether there were that many allocations. */
static bool fail_allocation(const world *w, hand *h, int victim, int64_t failing, bool planned) {
    int64_t n = h->own.n_sources, written = (planned ? 2 : 1) * h->own.n_targets;
    double *twice = new_array(2 * n + written), *values = planned ? twice + 2 * n : h->own.values;
    for (int64_t j = 0; j < 2 * n; j++) twice[j] = h->own.strengths[j % n];
    for (int64_t i = 0; i < written; i++) values[i] = NAN;
    (void)largest(w, 0);
    if (w->rank == victim) watch_heap(failing);
    (void)largest(w, 0);
    fgt1d_status status = planned ? by_plan(w, &h->own, twice) : world_transform(w, &h->own);
    (void)largest(w, 0);
    heap_report heap = w->rank == victim ? stop_watching_heap() : (heap_report){0};
    assert_int_equal(heap.live_bytes, 0);
    bool refused = largest(w, heap.refused);
    if (status) {
        char message[64];
        int named = w->own_heap ? victim : (int)largest(w, fgt1d_last_error()->message[5] - '0');
        (void)snprintf(message, sizeof message, "rank %d: out of memory", named);
        assert_error(status, (fgt1d_error){FGT1D_ERROR_MEMORY, "", -1, message});
        assert_untouched(values, written);
    } else {
        assert_values(w, h, values, 0, 4);
    }
    assert_true(refused == (status != FGT1D_OK));
    free(twice);
    return refused;
}

static void each_allocation_fails(const world *w) {
    for (int round = 0; round < 2 * (ROUTES + 2); round++) {
        /* Beyond the routes come an interval that is binned, and cells with a period. */
        int extra = round / 2 - ROUTES;
        hand h = hand_for(w, (fgt1d_route)(extra < 0 ? round / 2 : extra), extra == 0 ? 15000 : 600,
                          200);
        if (extra == 0) h.own.options.method = FGT1D_METHOD_BINNED;
        if (extra == 1) h.own.options.period = h.whole.options.period = 1.75;
        int64_t failing = 0;
        while (fail_allocation(w, &h, round % 3, failing, round % 2)) failing++;
        assert_true(failing >= 5);
        free_hand(&h);
    }
}

/* A bad strength in a shared window or in its tails, and then each allocation of both. */
static void trouble_in_a_shared_window(const world *w) {
    problem whole = new_problem(CAUCHY, 210000, IDENTICAL, 1e-2, 1);
    whole.options.method = FGT1D_METHOD_AUTO;
    whole.options.threads = 1;
    hand h = deal(w, whole, AT_RANDOM);
    for (int far = 0; far <= 1; far++) {
        double position = h.own.sources[7], strength = h.own.strengths[7];
        if (w->rank == CULPRIT) h.own.sources[7] = far * 1e9, h.own.strengths[7] = NAN;
        assert_error(world_transform(w, &h.own), faults[0]);
        assert_untouched(h.own.values, h.own.n_targets);
        h.own.sources[7] = position, h.own.strengths[7] = strength;
    }
    for (int planned = 0; planned <= 1; planned++)
        for (int64_t failing = 0; fail_allocation(w, &h, planned, failing, planned);)
            failing += 1 + failing / 16;
    free_hand(&h);
}

void test_failures(void) {
    on_ranks(5, bad_input);
    on_ranks(4, other_kernels_that_differ);
    on_ranks(3, bad_batches);
    on_ranks(3, each_allocation_fails);
    on_ranks(3, trouble_in_a_shared_window);
}
