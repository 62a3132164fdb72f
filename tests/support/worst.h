/* Gathers a worst error. fmax would drop a NaN, and let it pass; these keep it, so that a test of
 * the form `worst <= bound` fails. */
#ifndef FGT1D_TESTS_WORST_H
#define FGT1D_TESTS_WORST_H

#include <math.h>

/* The larger of the two, or NaN if either is. */
static inline double worse(double a, double b) { return isnan(a) || a > b ? a : b; }
static inline long double worsel(long double a, long double b) { return isnan(a) || a > b ? a : b; }

#endif
