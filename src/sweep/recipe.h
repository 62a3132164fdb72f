/* How a tolerance is met: which sum, how exact its exponentials, and which recurrence.
 * docs/method.md derives the error budget. */
#ifndef FGT1D_SWEEP_RECIPE_H
#define FGT1D_SWEEP_RECIPE_H

#include "sweep/soe.h"

#include <stdbool.h>

enum {
    MAX_STEPS = 128, /* points in a segment: the longest uncompensated recurrence */
    MAX_DEGREE = 23,
    ROWS_PER_UNIT = 32,
    MAX_ROWS = 20 * ROWS_PER_UNIT
};

/* What the kernels need to evaluate exp(-t_k d) - 1 for the modes of one sum. */
typedef struct fgt1d_decay_tables {
    const fgt1d_soe *soe;
    double weight;  /* sum_k |w_k| */
    double slowest; /* min_k Re t_k */
    double reach;   /* from this distance on, every exponential counts as exactly zero */
    double taylor[FGT1D_MAX_MODES][MAX_DEGREE + 1][2];      /* (-t_k)^p / p! */
    double taylor_size[MAX_DEGREE + 2];                     /* sum_k |w_k| |t_k|^p / p! */
    double rows[FGT1D_MAX_MODES][MAX_ROWS][2];              /* at d = row / ROWS_PER_UNIT */
    double kernel_taylor[MAX_DEGREE + 3];                   /* of the kernel itself, at 0 */
    double moment_to_power[MAX_DEGREE + 1][MAX_DEGREE + 1]; /* of y^p x^q in kernel(x - y) */
} fgt1d_decay_tables;

typedef struct fgt1d_recipe {
    const fgt1d_decay_tables *tables;
    bool compensated;
    double taylor_budget; /* for each of the places that truncate a series */
    int table_degree;     /* for what is left of a gap after the nearest row */
} fgt1d_recipe;

#define FGT1D_MIN_TOLERANCE 1e-12

/* Takes the fewest modes that meet a tolerance of at least FGT1D_MIN_TOLERANCE. */
fgt1d_recipe fgt1d_choose_recipe(double tolerance);

/* The lowest Taylor degree within budget for a chain of `steps` gaps of at most `gap` each, or
 * MAX_DEGREE + 1 if none is. */
static inline int taylor_degree(const fgt1d_recipe *recipe, double gap, double steps) {
    /* A chain over a distance D has decayed by exp(-slowest D), and D exp(-a D) <= 1 / (e a). */
    double longest = 0.37 / recipe->tables->slowest;
    double distance = steps * gap < longest ? steps * gap : longest;
    distance = distance > gap ? distance : gap;
    int degree = 1;
    for (double power = distance * gap; degree <= MAX_DEGREE; degree++, power *= gap)
        if (recipe->tables->taylor_size[degree + 1] * power <= recipe->taylor_budget) break;
    return degree;
}

#endif
