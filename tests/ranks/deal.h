/* A problem that every rank knows whole, and one rank's part of it. */
#ifndef FGT1D_TESTS_DEAL_H
#define FGT1D_TESTS_DEAL_H

#include "world.h"

typedef enum {
    AT_RANDOM,
    UNEVENLY,           /* mostly to the last ranks, with sources and targets the other way round */
    TO_ONE_RANK,        /* the sources to one, and distinct targets to another */
    IN_INTERVALS,       /* of about equal shares, unsorted within, with ties split */
    IN_MIXED_INTERVALS, /* uneven or empty, and not in the order of the ranks */
    DEALINGS
} dealing;

typedef struct {
    problem whole, own;
    int64_t *target_numbers; /* in the whole */
} hand;

/* Takes over the whole problem. */
hand deal(const world *w, problem whole, dealing how);
void free_hand(hand *h);

/* Collective. Holds all ranks' values, times 2^exponent, to the promise. */
void assert_values(const world *w, hand *h, const double *values, int exponent, int64_t checked);

/* Collective. Makes a plan and applies it, checks the values, and describes it. */
fgt1d_ranks_info assert_plan(const world *w, hand *h, int64_t checked);

/* A small problem that several ranks solve by this route. */
hand hand_for(const world *w, fgt1d_route route, int64_t n_sources, int64_t n_targets);

enum { ROUTES = FGT1D_ROUTE_DIRECT + 1 };

#endif
