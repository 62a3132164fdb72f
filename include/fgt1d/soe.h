/* Sums of exponentials for the Gaussian,
 *
 *     exp(-x^2 / 4) ~ Re sum_k w_k exp(-t_k |x|).
 *
 * A sum is an array of modes. A mode stands for two conjugate terms, whose factor 2 is in w, or
 * for one real term if t_im is 0. Link with -lfgt1d_soe, which does not need -lfgt1d.
 *
 * Every function may be called from any thread. None prints, exits or aborts, and one that fails
 * leaves its outputs as they were. */
#ifndef FGT1D_SOE_H
#define FGT1D_SOE_H

#include <fgt1d/fgt1d.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum fgt1d_soe_method {
    FGT1D_SOE_PARABOLA = 0,   /* the midpoint rule on a parabolic contour: 2 to 64 terms */
    FGT1D_SOE_HYPERBOLA = 1,  /* on a hyperbolic one: 2 to 64 */
    FGT1D_SOE_TALBOT = 2,     /* on the modified Talbot contour: 2 to 64 */
    FGT1D_SOE_STABILIZED = 3, /* on a hyperbola that keeps the weights small: 2 to 128 */
    FGT1D_SOE_CF = 4,         /* Caratheodory-Fejer rational approximation of exp: 2 to 18 */
    FGT1D_SOE_MINIMAX = 5     /* the least largest error: 2 to 18, even */
} fgt1d_soe_method;

/* Writes the (terms + 1) / 2 modes of a sum with that many terms, by rising t_im. An unknown method
 * is FGT1D_ERROR_OPTION, and terms outside the method's range are FGT1D_ERROR_COUNT. */
FGT1D_API fgt1d_status fgt1d_soe_build(fgt1d_soe_method method, int terms, fgt1d_mode *modes);

/* Shortens a sum for any kernel by balanced truncation, in place, and updates *n_modes. It takes
 * up to 128 modes, each with t_re > 0. Apart from rounding the result to double, the sum's Laplace
 * transform changes by at most tolerance on the imaginary axis. The sum's values may change by
 * more: measure them. A sum that would lose no term, or gain a mode, is left as it is. */
FGT1D_API fgt1d_status fgt1d_soe_reduce(int *n_modes, fgt1d_mode *modes, double tolerance);

/* The largest |sum - exp(-x^2 / 4)| at x = 0 and 100,000 points in geometric progression from 1e-5
 * to 1e2, evaluated in long double. Every mode needs t_re > 0. */
FGT1D_API fgt1d_status fgt1d_soe_measure(int n_modes, const fgt1d_mode *modes, double *error);

/* As fgt1d_last_error, for the functions of this header. */
FGT1D_API const fgt1d_error *fgt1d_soe_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
