#include "soe/tables/ladders.h"

#include "soe/modes.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* Below first_minimax, the best sum would have a mode too slow for the sweep, with Re t < 1.
 * Above last_minimax, its weights would cost more in rounding than it gains in fit. */
const ladder_design ladder_designs[KERNELS] = {
    {"gauss", "exp(-x^2 / 4)", 2, 14, 2, 7, 3e-16},
    {"first", "The first derivative", 2, 11, 2, 7, 0},
    {"second", "The second derivative", 2, 12, 3, 7, 0},
    {"third", "The third derivative", 3, 8, 3, 8, 0},
    {"fourth", "The fourth derivative", 3, 8, 4, 8, 0},
    {"fifth", "The fifth derivative", 3, 8, 5, 8, 0},
    {"sixth", "The sixth derivative", 3, 8, 5, 8, 0},
    {"erfc", "erfc(x / 2) / 2", 1, 9, 1, 6, 0},
};

/* What a unit of sum_k |w_k| adds to the transform's error: ten roundings of 2^-53. */
static const double usual_penalty = 1.1e-15;

/* The margin covers the search for the extremes, and a check made in long double. */
static double rounded_up(double error) {
    error *= 1.005;
    int exponent = (int)floor(log10(error)) - 2;
    char text[32];
    (void)snprintf(text, sizeof text, "%.0fe%d", ceil(error / pow(10, exponent)), exponent);
    return strtod(text, NULL);
}

fgt1d_status make_rung(int kernel, int modes, rung *made) {
    const ladder_design *design = &ladder_designs[kernel];
    bool plain = modes >= design->first_minimax && modes <= design->last_minimax;
    bool own_penalty = modes == design->last && design->last_penalty > 0;
    fitted_sum sum = {.kernel = kernel, .modes = modes};
    fgt1d_status status =
        plain ? fgt1d_fit_minimax(&sum)
              : fgt1d_fit_small_weights(&sum, own_penalty ? design->last_penalty : usual_penalty);
    if (status != FGT1D_OK) return status;
    quad peak = fgt1d_fitted_peak(kernel);
    for (int k = 0; k < modes; k++) made->mode[k] = mode_of(sum.w[k], sum.t[k]);
    made->error = rounded_up((double)(fgt1d_fitted_error(&sum) / peak));
    made->weight = (double)(fgt1d_fitted_weight(&sum) / peak);
    return FGT1D_OK;
}
