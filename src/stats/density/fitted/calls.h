/* The frame around a public call on a fitted density. */
#ifndef FGT1D_STATS_DENSITY_FITTED_CALLS_H
#define FGT1D_STATS_DENSITY_FITTED_CALLS_H

#include "stats/density/fitted/fitted.h"

/* For a call of so many sums, by their name. It must be closed whether or not this succeeds. */
fgt1d_status fgt1d_open_density(fgt1d_stats_call *call, const fgt1d_density *density,
                                const char *name, int64_t sums);

/* The same for a call that lists up to capacity results, and counts them all. */
fgt1d_status fgt1d_open_listing(fgt1d_stats_call *call, const fgt1d_density *density,
                                int64_t capacity, const char *name, const double *list,
                                const int64_t *count);

#endif
