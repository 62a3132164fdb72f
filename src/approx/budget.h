/* How a tolerance is met: which sum, how exact its exponentials, and which recurrence.
 * docs/method.md derives the error budget. */
#ifndef FGT1D_APPROX_BUDGET_H
#define FGT1D_APPROX_BUDGET_H

#include "approx/decay_tables.h"

#include <stdbool.h>

enum { MAX_STEPS = 128 }; /* points in a segment: the longest uncompensated recurrence */

typedef struct fgt1d_budget {
    fgt1d_kernel kernel;
    double tolerance;
    /* How much the caller's use of the sweep magnifies its errors: those that may all have one
     * sign, and the compensated recurrence's rounding, which does not. */
    double magnified, noise_magnified;
} fgt1d_budget;

/* The budget of a sweep over the caller's own points. */
fgt1d_budget fgt1d_budget_of(const fgt1d_options *options);

typedef struct fgt1d_approximation {
    const fgt1d_decay_tables *tables; /* NULL if the budget cannot be met */
    bool compensated;
    double taylor_budget; /* for each of the places that truncate a series */
    int table_degree;     /* for what is left of a gap after the nearest row */
} fgt1d_approximation;

/* The rung of a built-in kernel's ladder with the fewest modes that meet the budget, or -1. */
int fgt1d_lowest_rung(fgt1d_budget budget);

/* own is the tables of KERNEL_OWN. */
fgt1d_approximation fgt1d_choose_approximation(fgt1d_budget budget, const fgt1d_decay_tables *own);

/* The lowest Taylor degree within budget for a chain of `steps` gaps of at most `gap` each, or
 * MAX_DEGREE + 1 if none is. */
static inline int taylor_degree(const fgt1d_approximation *approximation, double gap,
                                double steps) {
    /* A chain over a distance D has decayed by exp(-slowest D), and D exp(-a D) <= 1 / (e a). */
    double longest = 0.37 / approximation->tables->slowest;
    double distance = steps * gap < longest ? steps * gap : longest;
    double power = (distance > gap ? distance : gap) * gap;
    int degree = 1;
    for (; degree <= MAX_DEGREE; degree++, power *= gap)
        if (approximation->tables->taylor_size[degree + 1] * power <= approximation->taylor_budget)
            break;
    return degree;
}

#endif
