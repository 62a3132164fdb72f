/* Searches over the logarithm of a bandwidth. */
#ifndef FGT1D_STATS_SEARCH_H
#define FGT1D_STATS_SEARCH_H

#include <fgt1d/fgt1d.h>

typedef fgt1d_status fgt1d_objective(void *context, double at, double *value);

typedef struct fgt1d_probe {
    double at, value;
} fgt1d_probe;

static inline fgt1d_status probe(fgt1d_objective *function, void *context, double at,
                                 fgt1d_probe *to) {
    *to = (fgt1d_probe){at, 0};
    return function(context, at, &to->value);
}

/* Between two probes of opposite signs, to 1e-10. */
fgt1d_status fgt1d_find_root(fgt1d_objective *function, void *context, fgt1d_probe a, fgt1d_probe b,
                             double *root);

/* Improves best, which lies between two ascending probes and is no higher than either, to 1e-4. */
fgt1d_status fgt1d_find_minimum(fgt1d_objective *function, void *context, fgt1d_probe low,
                                fgt1d_probe *best, fgt1d_probe high);

#endif
