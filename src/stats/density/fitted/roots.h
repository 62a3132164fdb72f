/* Roots to the last digit, of functions that may be infinite, level or nearly a step. */
#ifndef FGT1D_STATS_DENSITY_FITTED_ROOTS_H
#define FGT1D_STATS_DENSITY_FITTED_ROOTS_H

#include "stats/search.h"

typedef double fgt1d_function(const void *context, double at);

/* Moves a probe towards a limit in growing steps. Returns the first beyond it that has the other
 * sign, or is a root, or is at the limit. */
fgt1d_probe fgt1d_bracket_root(fgt1d_function *function, const void *context, fgt1d_probe *from,
                               double step, double limit);

/* Narrows a bracket to this width, or to neighbouring doubles. Of two probes that bracket no root,
 * it returns the second. */
double fgt1d_refine_root(fgt1d_function *function, const void *context, fgt1d_probe a,
                         fgt1d_probe b, double width);

#endif
