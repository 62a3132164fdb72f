/* Sums of exponentials, kernel(x) ~ Re sum_k w_k exp(-t_k |x|), with x in units of sqrt(delta). */
#ifndef FGT1D_SWEEP_SOE_H
#define FGT1D_SWEEP_SOE_H

enum { FGT1D_MAX_MODES = 7, FGT1D_GAUSS_SUMS = 6 };

typedef struct fgt1d_mode {
    double w_re, w_im, t_re, t_im;
} fgt1d_mode;

typedef struct fgt1d_soe {
    int modes;
    const fgt1d_mode *mode;
    double error; /* a bound for all x, in exact arithmetic */
} fgt1d_soe;

/* By rising number of modes. */
extern const fgt1d_soe fgt1d_gauss_sums[FGT1D_GAUSS_SUMS];

#endif
