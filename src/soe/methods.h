/* The constructions behind <fgt1d/soe.h>, which has checked their arguments. */
#ifndef FGT1D_SOE_METHODS_H
#define FGT1D_SOE_METHODS_H

#include <fgt1d/soe.h>

/* At 18 terms a CF sum is already more exact than doubles can state. Reduction is cubic in the
 * modes, and takes tens of seconds at 128. */
enum { MAX_CF_TERMS = 18, MAX_REDUCED_MODES = 128 };

void fgt1d_contour_sum(fgt1d_soe_method contour, int terms, fgt1d_mode *modes);
double fgt1d_largest_error(int n_modes, const fgt1d_mode *modes);

/* FGT1D_ERROR_UNSUPPORTED from these means that an iteration did not converge. */
fgt1d_status fgt1d_cf_sum(int terms, fgt1d_mode *modes);
fgt1d_status fgt1d_balanced_truncation(int *n_modes, fgt1d_mode *modes, double tolerance);

#endif
