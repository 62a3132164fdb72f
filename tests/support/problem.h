/* A transform's inputs and results, and the truth to hold them to. */
#ifndef FGT1D_TESTS_PROBLEM_H
#define FGT1D_TESTS_PROBLEM_H

#include "samples.h"

#include <fgt1d/fgt1d.h>

#include <stdbool.h>

enum { IDENTICAL = -1 };

typedef struct {
    const char *name;
    int64_t n_sources, n_targets;
    double *sources, *strengths, *targets, *values;
    double delta;
    fgt1d_options options;
} problem;

/* Strengths are positive, the method is SORTED, and n_targets may be IDENTICAL. */
problem new_problem(shape kind, int64_t n_sources, int64_t n_targets, double delta, uint64_t seed);
void free_problem(problem *p);

fgt1d_status solve(const problem *p);
fgt1d_status plan_problem(const problem *p, fgt1d_plan **plan);

/* The direct sum in long double. */
long double true_value(const problem *p, int64_t target);

/* The largest error at so many seeded targets, or at all if there are no more, as a share of what
 * the promise allows: both its global and, where that applies, its local form. A value that is
 * not finite, at any target, gives infinity, and a true value that is NaN gives NaN. */
double share_of_bound(const problem *p, int64_t checked);

/* Caps the instruction set at the index-th one that this machine runs, or lifts the cap and
 * returns false after the last. FGT1D_TEST_ONLY_ISA leaves just the one that it names, or "widest".
 */
bool use_isa(int index);

#endif
