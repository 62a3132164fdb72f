/* What the sweep's kernels need to know about one sum of exponentials. */
#ifndef FGT1D_APPROX_DECAY_TABLES_H
#define FGT1D_APPROX_DECAY_TABLES_H

#include "approx/kernels.h"
#include "approx/soe.h"

enum { MAX_DEGREE = 23 };

typedef struct fgt1d_decay_tables {
    fgt1d_kernel kernel;
    const fgt1d_soe *soe;
    double peak;
    /* The sum stands for the kernel times signs[FORWARD] right of a source, and times
     * signs[BACKWARD] left of it. The cumulative kernel also has a step of 1 at the source. */
    double signs[2];
    double slowest; /* min_k Re t_k */
    double reach;   /* from this distance on, every exponential counts as exactly zero */
    double narrow;  /* the largest half-width of a narrow segment; negative if there are none */

    double (*taylor)[MAX_DEGREE + 1][2]; /* by mode: (-t_k)^p / p! */
    double taylor_size[MAX_DEGREE + 2];  /* sum_k |w_k| |t_k|^p / p! */
    int64_t row_count;
    double rows_per_unit; /* a power of two */
    double *rows;         /* by mode: exp(-t_k d) - 1 at d = row / rows_per_unit */

    double kernel_taylor[MAX_DEGREE + 3];                   /* of the kernel itself, at 0 */
    double moment_to_power[MAX_DEGREE + 1][MAX_DEGREE + 1]; /* of y^p x^q in kernel(x - y) */
} fgt1d_decay_tables;

/* The scale of a sum's rounding: sum_k |w_k| |t_k| / Re t_k, since a mode that turns faster than
 * it decays keeps its errors for longer. */
double fgt1d_rounding_weight(const fgt1d_soe *soe);

/* Filled on first use, and never changed or freed. */
const fgt1d_decay_tables *fgt1d_built_in_tables(fgt1d_kernel kernel, int rung);

/* For the caller's sum, which it copies: one block for fgt1d_free, of so many bytes. */
fgt1d_status fgt1d_own_tables(int n_modes, const fgt1d_mode *modes, fgt1d_decay_tables **tables,
                              int64_t *bytes);

/* Re sum_k w_k exp(-t_k |x|) */
double fgt1d_sum_value(const fgt1d_soe *soe, double x);

/* exp(-t d) - 1 */
double _Complex fgt1d_exp_less_one(fgt1d_mode mode, double d);

#endif
