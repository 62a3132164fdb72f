/* A fitted density: its sorted samples, and the moments of the cells that they occupy.
 *
 * The tree of stats/tree.h serves every bandwidth, so its size follows the samples. Here the
 * bandwidth is known, and a cell is split only if some target would need its halves. */
#ifndef FGT1D_STATS_DENSITY_FITTED_FITTED_H
#define FGT1D_STATS_DENSITY_FITTED_FITTED_H

#include "stats/density/density.h"
#include "stats/moments.h"

#include <fgt1d/density.h>

/* A slope reads one Hermite polynomial beyond the series. */
enum { CELL_TERMS = 30, WEIGHT_BLOCK = 128 };

/* With u = (target - centre) / h for the band's h, a cell's kernels sum to
 * weight phi(u) / h sum_k coefficients[k] He_k(u), for the normal density phi. */
typedef struct fgt1d_cell {
    int64_t begin, end; /* its samples */
    double first, last;
    double log_weight; /* as a fraction of the total */
    /* The same for the factors of the samples' squared deviations in a standard error: the weights
     * if those are counts, and otherwise their squares. */
    double log_variance_weight;
    int64_t children;           /* the first of two cells, or 0 */
    const double *coefficients; /* or NULL. With squared weights, a second set follows for those. */
} fgt1d_cell;

/* Samples of nearly one bandwidth, in ascending order. */
typedef struct fgt1d_band {
    int64_t root; /* its cell */
    double narrowest, widest;
    double bandwidth, excess; /* every variance is bandwidth^2 (1 + v), with |v| <= excess */
    double log_peak;          /* of that kernel, over the peak of the density's narrowest */
    bool flat;                /* as in fgt1d_domain */
} fgt1d_band;

struct fgt1d_density {
    fgt1d_stats_options options;
    fgt1d_domain domain; /* whose images and flatness are left to each band */
    int64_t n, n_bands, n_cells, bytes;
    double *x, *weights, *bandwidths;      /* band after band. The last two may be NULL. */
    double *weight_before, *block_weights; /* for each WEIGHT_BLOCK, if there are weights */
    double total, log_total, scale;        /* as in fgt1d_sample */
    double effective_samples, narrowest;
    bool squares_weights;
    fgt1d_band *bands;
    fgt1d_cell *cells;
    double *coefficients;
};

/* Fills a zeroed density, which must be destroyed even on failure. The rows' y are the bandwidths,
 * if they have their own. */
fgt1d_status fgt1d_fit_density(fgt1d_density *density, const fgt1d_stats_call *call,
                               const fgt1d_sample *sample, double bandwidth);

/* The part of that which follows sorting. Each band's root holds the end of its samples. */
fgt1d_status fgt1d_make_cells(fgt1d_density *density, const fgt1d_runtime *runtime);

/* The sample at which the running sum of weights passes a fraction of the total. */
int64_t fgt1d_sample_at(const fgt1d_density *density, double fraction);

static inline double bandwidth_at(const fgt1d_density *density, int64_t sample) {
    return density->bandwidths ? density->bandwidths[sample] : density->narrowest;
}

/* A difference of logarithms has fewer digits, but cannot underflow. */
static inline double log_fraction(const fgt1d_density *density, double weight) {
    double fraction = weight / density->total;
    return fraction > 1e-300 ? log(fraction) : log(weight) - density->log_total;
}

static inline double log_weight_at(const fgt1d_density *density, int64_t sample) {
    return density->weights ? log_fraction(density, density->weights[sample]) : -density->log_total;
}

/* Where the CDF is 0 or 1. */
static inline double support_end(const fgt1d_density *density, int end) {
    return density->domain.circular ? end * density->domain.length : density->domain.ends[end];
}

/* On a circle, the same place from 0 up to the period. */
static inline double in_first_turn(const fgt1d_density *density, double x) {
    if (!density->domain.circular) return x;
    double period = density->domain.length, rest = fmod(x, period);
    return rest >= 0 ? rest : rest + period < period ? rest + period : 0;
}

#endif
