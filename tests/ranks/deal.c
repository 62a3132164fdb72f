#include "deal.h"

#include <math.h>

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Interval r ends at cuts[r]. */
static double *new_cuts(const problem *whole, int ranks, dealing how) {
    double *cuts = new_array(ranks), *sample = new_array(64 * ranks);
    uint64_t seed = (uint64_t)whole->n_sources;
    for (int i = 0; whole->n_sources > 0 && i < 64 * ranks; i++)
        sample[i] = whole->sources[random_below(&seed, whole->n_sources)];
    qsort(sample, (size_t)(how == IN_INTERVALS ? 64 * ranks : ranks), sizeof *sample, ascending);
    for (int r = 0; r < ranks; r++)
        cuts[r] = how == IN_INTERVALS ? sample[64 * r + 63] : sample[r % 3 == 2 ? r - 1 : r];
    free(sample);
    return cuts;
}

static int owner(int ranks, dealing how, const double *cuts, double x, bool is_target,
                 uint64_t *seed) {
    double unit = random_unit(seed);
    if (how == AT_RANDOM) return (int)(unit * ranks);
    if (how == TO_ONE_RANK) return is_target ? 0 : ranks / 2;
    if (how == UNEVENLY) {
        int rank = (int)(pow(unit, 6) * ranks);
        return is_target ? rank : ranks - 1 - rank;
    }
    int r = 0;
    while (r + 1 < ranks && (x > cuts[r] || (x == cuts[r] && random_unit(seed) < 0.5))) r++;
    return how == IN_INTERVALS ? r : r % 2 ? r / 2 : ranks - 1 - r / 2;
}

hand deal(const world *w, problem whole, dealing how) {
    bool identical = whole.targets == whole.sources;
    hand h = {whole, whole, calloc((size_t)whole.n_targets + 1, sizeof(int64_t))};
    assert_true(h.target_numbers);
    problem *own = &h.own;
    own->n_sources = own->n_targets = 0;
    own->sources = new_array(whole.n_sources);
    own->strengths = new_array(whole.n_sources);
    own->targets = identical ? own->sources : new_array(whole.n_targets);
    own->values = new_array(whole.n_targets);
    double *cuts = new_cuts(&whole, w->ranks, how);
    uint64_t seed = 11;
    for (int64_t j = 0; j < whole.n_sources; j++) {
        if (owner(w->ranks, how, cuts, whole.sources[j], false, &seed) != w->rank) continue;
        if (identical) h.target_numbers[own->n_targets++] = j;
        own->sources[own->n_sources] = whole.sources[j];
        own->strengths[own->n_sources++] = whole.strengths[j];
    }
    for (int64_t i = 0; !identical && i < whole.n_targets; i++) {
        if (owner(w->ranks, how, cuts, whole.targets[i], true, &seed) != w->rank) continue;
        h.target_numbers[own->n_targets] = i;
        own->targets[own->n_targets++] = whole.targets[i];
    }
    for (int64_t i = 0; i < own->n_targets; i++) own->values[i] = NAN;
    free(cuts);
    return h;
}

void free_hand(hand *h) {
    free_problem(&h->whole);
    free_problem(&h->own);
    free(h->target_numbers);
}

void assert_values(const world *w, hand *h, const double *values, int exponent, int64_t checked) {
    int64_t m = h->whole.n_targets, *words = calloc((size_t)m + 1, sizeof *words);
    assert_true(words);
    for (int64_t i = 0; i < m; i++) words[i] = INT64_MIN;
    for (int64_t i = 0; i < h->own.n_targets; i++)
        memcpy(words + h->target_numbers[i], &(double){ldexp(values[i], exponent)}, sizeof *words);
    world_maximum(w, words, (int)m);
    memcpy(h->whole.values, words, (size_t)m * sizeof *words);
    free(words);
    if (w->rank == 0) assert_within_bound(&h->whole, checked);
}

fgt1d_ranks_info assert_plan(const world *w, hand *h, int64_t checked) {
    void *plan;
    assert_ok(world_plan_create(w, &plan, &h->own));
    assert_ok(world_plan_apply(plan, 1, h->own.strengths, h->own.values));
    fgt1d_ranks_info info = world_plan_describe(plan);
    world_plan_destroy(plan);
    assert_values(w, h, h->own.values, 0, checked);
    return info;
}

hand hand_for(const world *w, fgt1d_route route, int64_t n_sources, int64_t n_targets) {
    bool sparse = route == FGT1D_ROUTE_REDISTRIBUTED;
    problem p = new_problem(UNIFORM, n_sources, n_targets, sparse ? 1e-9 : 1e-2, 5);
    p.options.method = route == FGT1D_ROUTE_DIRECT ? FGT1D_METHOD_DIRECT : FGT1D_METHOD_AUTO;
    p.options.period = route == FGT1D_ROUTE_SERIES ? 0.75 : 0;
    p.options.threads = 1;
    return deal(w, p, route == FGT1D_ROUTE_STATES ? IN_INTERVALS : AT_RANDOM);
}
