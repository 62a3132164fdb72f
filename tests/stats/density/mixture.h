/* Seeded samples with a bandwidth each, their fitted density, and its truth by direct sums. */
#ifndef FGT1D_TESTS_STATS_DENSITY_MIXTURE_H
#define FGT1D_TESTS_STATS_DENSITY_MIXTURE_H

#include "truth.h"

#include <fgt1d/density.h>

typedef struct {
    dataset data;
    double *bandwidths; /* or NULL */
    fgt1d_density *density;
} mixture;

/* Rounds go through the shapes, weights, domains and kinds of bandwidth. It is fitted. */
mixture new_mixture(uint64_t round, int64_t n);
void fit_mixture(mixture *made);
void free_mixture(mixture *made);

/* Must succeed. */
double value_at(const mixture *made, fgt1d_density_function function, double argument);

long double true_log_pdf(const mixture *made, double target);
long double true_mass(const mixture *made, long double low, long double high);

/* The variance of the density, and the n of its formula. */
long double true_variance(const mixture *made, double target, long double *n);

#endif
