/* Sums of exponentials, kernel(x) ~ Re sum_k w_k exp(-t_k |x|), with x in units of sqrt(delta). */
#ifndef FGT1D_APPROX_SOE_H
#define FGT1D_APPROX_SOE_H

#include <fgt1d/fgt1d.h>

typedef struct fgt1d_soe {
    int modes;
    const fgt1d_mode *mode;
    double error; /* a bound for all x, in exact arithmetic, over the peak */
} fgt1d_soe;

/* One kernel's sums, by rising number of modes. */
typedef struct {
    int count;
    const fgt1d_soe *sum;
    double peak; /* max |kernel| */
} fgt1d_soe_ladder;

/* On x >= 0: exp(-x^2 / 4), its derivatives of order 1 to 6, and erfc(x / 2) / 2. */
extern const fgt1d_soe_ladder fgt1d_ladders[8];

#endif
