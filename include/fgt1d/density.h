/* A kernel density that is fitted once, after which a point costs about the same however many
 * samples there are. It is never changed, so any number of threads may use it at once.
 *
 * Samples, weights and options are as in <fgt1d/stats.h>. */
#ifndef FGT1D_DENSITY_H
#define FGT1D_DENSITY_H

#include <fgt1d/stats.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fgt1d_density fgt1d_density;

/* bandwidths is NULL, or holds one for each sample, and bandwidth is then not read. The density
 * copies what it needs. On failure *density is NULL. */
FGT1D_API fgt1d_status fgt1d_density_create(fgt1d_density **density, int64_t n_samples,
                                            const double *samples, const double *weights,
                                            double bandwidth, const double *bandwidths,
                                            const fgt1d_stats_options *options);

/* Frees the density, which no other thread may be using. NULL is allowed. */
FGT1D_API void fgt1d_density_destroy(fgt1d_density *density);

/* On a circle the CDF is the integral from 0, which grows by 1 with each turn, and quantiles lie
 * from 0 to the period. */
typedef enum fgt1d_density_function {
    /* These three are within 1e-10 of themselves, down to 1e-300. */
    FGT1D_DENSITY_PDF = 0,
    FGT1D_DENSITY_CDF = 1,
    FGT1D_DENSITY_SF = 2, /* 1 - CDF */
    /* Within 1e-10, or to rounding where that is more, however small the density. */
    FGT1D_DENSITY_LOG_PDF = 3,
    /* The inverses of the CDF and the SF, at probabilities from 0 to 1. The smaller tail beyond the
     * result is within 1e-9 of itself, unless doubles lie too far apart there. */
    FGT1D_DENSITY_PPF = 4,
    FGT1D_DENSITY_ISF = 5,
    /* The density's standard error: the standard deviation of the samples' kernel values, over the
     * root of n. Its square is within 1e-9 of itself plus PDF^2 / (n - 1). It needs n above 1. */
    FGT1D_DENSITY_STDERR = 6
} fgt1d_density_function;

/* Writes the function at the arguments to values, which may be the same array. A position may be
 * infinite, except on a circle. */
FGT1D_API fgt1d_status fgt1d_density_evaluate(const fgt1d_density *density,
                                              fgt1d_density_function function, int64_t n_arguments,
                                              const double *arguments, double *values);

/* The mass from low up to high, as fgt1d_kde_mass gives it. */
FGT1D_API fgt1d_status fgt1d_density_mass(const fgt1d_density *density, double low, double high,
                                          double *mass);

/* Independent draws. Draw i depends on the seed and i alone. */
FGT1D_API fgt1d_status fgt1d_density_draw(const fgt1d_density *density, uint64_t seed,
                                          int64_t n_draws, double *draws);

/* The positions of all local maxima, highest first; a bound can be one. *count is their number, and
 * the first capacity of them are written. A slope below about 1e-13 of density / bandwidth counts
 * as level, so a plateau is one mode and a constant density has none. */
FGT1D_API fgt1d_status fgt1d_density_modes(const fgt1d_density *density, int64_t capacity,
                                           double *positions, int64_t *count);

/* The shortest set of intervals that has this mass, above 0 and at most 1, to within 1e-9. *count
 * is their number, and the first capacity of them are written in ascending order, each as its two
 * ends. On a circle an interval starts below the period, and may end beyond it. */
FGT1D_API fgt1d_status fgt1d_density_hdi(const fgt1d_density *density, double mass,
                                         int64_t capacity, double *intervals, int64_t *count);

/* Start from FGT1D_DENSITY_INFO_INIT. */
typedef struct fgt1d_density_info {
    size_t size;
    int64_t n_samples; /* of positive weight */
    int64_t bytes;     /* memory that the density holds */
} fgt1d_density_info;

/* clang-format off */
#define FGT1D_DENSITY_INFO_INIT {sizeof(fgt1d_density_info), 0, 0}
/* clang-format on */

FGT1D_API fgt1d_status fgt1d_density_describe(const fgt1d_density *density,
                                              fgt1d_density_info *info);

/* For storing a density: writes its n_samples samples, in an order of its own, to those arrays that
 * are not NULL. With the same options they give the same density again. */
FGT1D_API fgt1d_status fgt1d_density_samples(const fgt1d_density *density, double *samples,
                                             double *weights, double *bandwidths);

#ifdef __cplusplus
}
#endif

#endif
