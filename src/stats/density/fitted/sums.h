/* Sums over a fitted density's cells, each accurate relative to itself. */
#ifndef FGT1D_STATS_DENSITY_FITTED_SUMS_H
#define FGT1D_STATS_DENSITY_FITTED_SUMS_H

#include "stats/density/fitted/fitted.h"
#include "stats/density/fitted/images.h"

typedef struct fgt1d_height {
    double density, log_density;
    double slope; /* of the logarithm */
    double noise; /* what rounding may have added to the slope */
} fgt1d_height;

/* These two take a finite position that is within the bounds. */
fgt1d_height fgt1d_height_at(const fgt1d_density *density, fgt1d_position at);
double fgt1d_standard_error_at(const fgt1d_density *density, fgt1d_position at);

/* Of the part of an interval that is within the bounds, or of an arc of at most one turn. */
double fgt1d_log_mass(const fgt1d_density *density, fgt1d_position low, fgt1d_position high);

/* The same from the start of the support up to a position within it, or from there to its end. */
static inline double log_tail(const fgt1d_density *density, int end, fgt1d_position at) {
    fgt1d_position limit = position_at(support_end(density, end));
    return end == LOWER ? fgt1d_log_mass(density, limit, at) : fgt1d_log_mass(density, at, limit);
}

static inline double mass_between(const fgt1d_density *density, double low, double high) {
    return exp(fgt1d_log_mass(density, position_at(low), position_at(high)));
}

#endif
