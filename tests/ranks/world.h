/* Ranks to test on: MPI processes, or threads behind a link of their own. */
#ifndef FGT1D_TESTS_WORLD_H
#define FGT1D_TESTS_WORLD_H

#include "promise.h"

#include <fgt1d/ranks.h>

typedef struct {
    int rank, ranks;
    bool own_heap; /* or all ranks share one */
    void *handle;
} world;

/* Runs the body on 1 to 8 ranks, or on any number of threads, and waits for them. */
void on_ranks(int ranks, void (*body)(const world *));

/* For the tests' own use, and so also a barrier. */
void world_maximum(const world *w, int64_t *words, int count);

static inline int64_t largest(const world *w, int64_t x) {
    world_maximum(w, &x, 1);
    return x;
}

/* The calls under test, on this rank's part of a problem. */
fgt1d_status world_transform(const world *w, const problem *p);
fgt1d_status world_plan_create(const world *w, void **plan, const problem *p);
fgt1d_status world_plan_apply(void *plan, int64_t n_vectors, const double *strengths,
                              double *values);
fgt1d_ranks_info world_plan_describe(const void *plan);
void world_plan_destroy(void *plan);

/* The tests that both kinds of world run. */
void test_accuracy(void);
void test_failures(void);
void test_traffic(void);

/* Two of their bodies, which suit any number of ranks. */
void every_route_keeps_the_promise(const world *w);
void shares_are_balanced(const world *w);

#endif
