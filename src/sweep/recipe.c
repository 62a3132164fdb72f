#include "sweep/recipe.h"

#include <float.h>
#include <math.h>
#include <pthread.h>

/* The rounding on the way from one source to one target, in units of sum_k |w_k| DBL_EPSILON / 2.
 * The plain recurrence rounds at every step of the two segments that hold them. */
enum { COMPENSATED_ROUNDINGS = 24, PLAIN_ROUNDINGS = COMPENSATED_ROUNDINGS + 2 * 5 * MAX_STEPS };

/* Series are cut in the source's segment, across whole segments, and in the target's segment.
 * The fourth share covers the tail, and residuals that reach back from a table row. */
enum { BUDGET_SHARES = 4 };

static void fill_taylor(fgt1d_decay_tables *tables, int k) {
    fgt1d_mode mode = tables->soe->mode[k];
    double re = 1, im = 0, size = hypot(mode.w_re, mode.w_im);
    for (int p = 0; p <= MAX_DEGREE + 1; p++) {
        if (p <= MAX_DEGREE) tables->taylor[k][p][0] = re, tables->taylor[k][p][1] = im;
        tables->taylor_size[p] += size * hypot(re, im);
        double next_re = (im * mode.t_im - re * mode.t_re) / (p + 1);
        im = -(re * mode.t_im + im * mode.t_re) / (p + 1);
        re = next_re;
    }
}

static void fill_rows(fgt1d_decay_tables *tables, int k, int last) {
    fgt1d_mode mode = tables->soe->mode[k];
    for (int row = 0; row < last; row++) {
        double d = (double)row / ROWS_PER_UNIT, angle = mode.t_im * d, half_sine = sin(angle / 2);
        /* exp(-a) cos b - 1 = expm1(-a) cos b - 2 sin^2(b / 2), which does not cancel. */
        tables->rows[k][row][0] = expm1(-mode.t_re * d) * cos(angle) - 2 * half_sine * half_sine;
        tables->rows[k][row][1] = -exp(-mode.t_re * d) * sin(angle);
    }
    tables->rows[k][last][0] = -1;
    tables->rows[k][last][1] = 0;
}

static void fill_kernel_taylor(fgt1d_decay_tables *tables) {
    double *term = tables->kernel_taylor;
    term[0] = 1;
    for (int p = 2; p <= MAX_DEGREE + 2; p += 2) term[p] = -term[p - 2] / (2 * p);
    for (int p = 0; p <= MAX_DEGREE; p++) {
        double signed_binomial = p % 2 ? -1 : 1;
        for (int q = 0; p + q <= MAX_DEGREE; q++) {
            tables->moment_to_power[p][q] = signed_binomial * term[p + q];
            signed_binomial = signed_binomial * (p + q + 1) / (q + 1);
        }
    }
}

static double weight_of(const fgt1d_soe *soe) {
    double weight = 0;
    for (int k = 0; k < soe->modes; k++) {
        fgt1d_mode mode = soe->mode[k];
        weight += sqrt(mode.w_re * mode.w_re + mode.w_im * mode.w_im);
    }
    return weight;
}

static void fill_tables(fgt1d_decay_tables *tables, const fgt1d_soe *soe) {
    tables->soe = soe;
    tables->weight = weight_of(soe);
    fill_kernel_taylor(tables);
    tables->slowest = INFINITY;
    for (int k = 0; k < soe->modes; k++) tables->slowest = fmin(tables->slowest, soe->mode[k].t_re);
    tables->reach = (double)(MAX_ROWS - 1) / ROWS_PER_UNIT;
    for (int k = 0; k < soe->modes; k++) {
        fill_taylor(tables, k);
        fill_rows(tables, k, MAX_ROWS - 1);
    }
}

/* Each sum's tables are filled on first use, and never change after. */
static fgt1d_decay_tables built[FGT1D_GAUSS_SUMS];
static _Thread_local int wanted; /* pthread_once passes no argument */

static void fill_wanted(void) { fill_tables(&built[wanted], &fgt1d_ladders[0].sum[wanted]); }

static const fgt1d_decay_tables *tables_for(int sum) {
    /* Unlike a mutex, a once that a fork interrupts is run again in the child. */
    static pthread_once_t once[FGT1D_GAUSS_SUMS] = {PTHREAD_ONCE_INIT, PTHREAD_ONCE_INIT,
                                                    PTHREAD_ONCE_INIT, PTHREAD_ONCE_INIT,
                                                    PTHREAD_ONCE_INIT, PTHREAD_ONCE_INIT};
    wanted = sum;
    (void)pthread_once(&once[sum], fill_wanted);
    return &built[sum];
}

/* What a tolerance leaves for the series, after the fit and the rounding. */
static double slack(const fgt1d_soe *soe, double tolerance, int roundings) {
    return tolerance - soe->error - roundings * weight_of(soe) * DBL_EPSILON / 2;
}

fgt1d_recipe fgt1d_choose_recipe(double tolerance) {
    /* The tail beyond the reach is at most 1e-5 of a sum's error, and must fit in one share. */
    double least_slack = tolerance / 1000;
    int sum = 0;
    while (sum + 1 < FGT1D_GAUSS_SUMS &&
           slack(&fgt1d_ladders[0].sum[sum], tolerance, COMPENSATED_ROUNDINGS) < least_slack)
        sum++;
    const fgt1d_soe *soe = &fgt1d_ladders[0].sum[sum];
    fgt1d_recipe recipe = {.tables = tables_for(sum),
                           .compensated = slack(soe, tolerance, PLAIN_ROUNDINGS) < least_slack};
    int roundings = recipe.compensated ? COMPENSATED_ROUNDINGS : PLAIN_ROUNDINGS;
    recipe.taylor_budget = slack(soe, tolerance, roundings) / BUDGET_SHARES;
    recipe.table_degree = taylor_degree(&recipe, 0.5 / ROWS_PER_UNIT, INFINITY);
    return recipe;
}
