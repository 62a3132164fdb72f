/* Every local maximum and minimum of a fitted density. */
#ifndef FGT1D_STATS_DENSITY_FITTED_MODES_H
#define FGT1D_STATS_DENSITY_FITTED_MODES_H

#include "stats/density/fitted/sums.h"

typedef struct fgt1d_extremum {
    double x, log_density;
    bool is_mode;
} fgt1d_extremum;

/* Ascending, with modes and minima in turn. A bound is listed if it is a mode. On a circle they
 * lie within one turn, and their number is even. */
typedef struct fgt1d_extrema {
    int64_t count, room;
    fgt1d_extremum *list; /* the caller frees it, even on failure */
} fgt1d_extrema;

fgt1d_status fgt1d_find_extrema(fgt1d_extrema *found, const fgt1d_density *density,
                                const fgt1d_team *team);

#endif
