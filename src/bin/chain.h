/* From moments to values: the cells' proxies and the strays, as one line for the sweep. */
#ifndef FGT1D_BIN_CHAIN_H
#define FGT1D_BIN_CHAIN_H

#include "base/interval.h"
#include "bin/strays.h"
#include "sweep/sweep.h"

typedef struct fgt1d_chain {
    fgt1d_basis basis;
    const fgt1d_runtime *runtime;
    fgt1d_runtime for_nodes, for_strays; /* one thread, where they are few */
    const fgt1d_layout *layout;
    const fgt1d_strays *strays;
    fgt1d_sweep sweep;
    int64_t nodes;
    double *gaps, *data;   /* by node; the data is strengths, and then values */
    double *stray_data[2]; /* in the order of the lists, and sorted */
} fgt1d_chain;

/* The approximation is for fgt1d_proxy_budget. The chain must not move. It must be destroyed even
 * on failure. */
fgt1d_status fgt1d_chain_create(fgt1d_chain *chain, const fgt1d_runtime *runtime,
                                const fgt1d_layout *layout, const fgt1d_strays *strays,
                                fgt1d_approximation approximation, double delta,
                                fgt1d_schedule schedule);
void fgt1d_chain_destroy(fgt1d_chain *chain);

/* The table holds moments, and is overwritten. The strays' lists index strengths and values. */
void fgt1d_chain_summarize(fgt1d_chain *chain, double *table, const double *strengths,
                           fgt1d_interval stretch, double complex *leaving);
void fgt1d_chain_finish(fgt1d_chain *chain, double *table, const double complex *entering,
                        fgt1d_points targets, double *values);

#endif
