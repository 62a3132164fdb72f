/* Searches over the logarithm of a bandwidth. */
#ifndef FGT1D_STATS_SEARCH_H
#define FGT1D_STATS_SEARCH_H

/* A search ends at once on a NaN, which is how a function reports that it failed. */
typedef double fgt1d_objective(void *context, double at);

typedef struct fgt1d_probe {
    double at, value;
} fgt1d_probe;

static inline fgt1d_probe probe(fgt1d_objective *function, void *context, double at) {
    return (fgt1d_probe){at, function(context, at)};
}

/* Between two probes of opposite signs, to 1e-10. */
double fgt1d_find_root(fgt1d_objective *function, void *context, fgt1d_probe a, fgt1d_probe b);

/* Between two ascending probes, from one that is no higher than either, to 1e-4. */
fgt1d_probe fgt1d_find_minimum(fgt1d_objective *function, void *context, fgt1d_probe low,
                               fgt1d_probe best, fgt1d_probe high);

#endif
