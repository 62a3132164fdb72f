/* Nonlinear least squares by variable projection: the weights are solved for at every choice of
 * nodes, and the nodes take damped Gauss-Newton steps on what is left. It minimises
 *
 *     sum_i (scale_i error(x_i))^2 + sum_k |ridge_k w_k|^2. */
#ifndef FGT1D_SOE_PROJECTION_H
#define FGT1D_SOE_PROJECTION_H

#include "soe/householder.h"
#include "soe/ripples.h"

enum { MAX_SAMPLES = QR_MAX_ROWS - 2 * FIT_MAX_MODES };

typedef struct {
    fitted_sum sum;
    int samples;
    quad x[MAX_SAMPLES], scale[MAX_SAMPLES], ridge[FIT_MAX_MODES];
    bool levelled;   /* errors of one size and alternating sign cost nothing */
    quad least_rate; /* a bound on every Re t_k */
    quad damping;
    quad residual; /* the root of what is minimised */

    quad target[MAX_SAMPLES];
    cquad decay[FIT_MAX_MODES][MAX_SAMPLES]; /* exp(-t_k x_i) */
    quad reflected[QR_MAX_ROWS];             /* the targets, after the reflections of basis */
    qr_matrix basis, slopes, damped;
} projection;

/* Call this after changing x. */
void fgt1d_projection_resample(projection *fit);

/* Finds the weights for the present nodes. Call it after changing x, scale or ridge. */
void fgt1d_projection_solve(projection *fit);

/* Moves the nodes to lower the residual. Returns false, with the fit as it was, if nothing does. */
bool fgt1d_projection_step(projection *fit);

/* Makes every coefficient a double, at far less cost in error than rounding each alone. */
void fgt1d_projection_round(projection *fit);

/* The sum less the kernel, at one sample. */
quad fgt1d_projection_error(const projection *fit, int sample);

#endif
