/* Logarithms of many sums. Those of the C library would cost more than the transform. */
#ifndef FGT1D_STATS_DENSITY_LOGS_H
#define FGT1D_STATS_DENSITY_LOGS_H

#include "runtime/isa.h"

struct fgt1d_log_loops {
    /* Replaces each sum above least, a normal number, by shift plus its logarithm, within 1e-12.
     * The others become NaN, and are counted. */
    int64_t (*take_logs)(double *sums, int64_t n, double least, double shift);
};

DECLARE_LOOPS(log_loops)

#endif
