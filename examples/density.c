/* A density that is fitted once, and its modes, intervals and far tail. The two clusters are so far
 * apart that each is one normal distribution, which is what the answers are checked against. */
#include <fgt1d/density.h>

#include <stdio.h>

int main(void) {
    const double samples[] = {10, 50}, weights[] = {1, 3}, bandwidth = 2, tail = 1e-100;
    double modes[2] = {0}, intervals[2][2] = {{0}}, far = 0;
    int64_t n_modes = 0, n_intervals = 0;

    fgt1d_density *density;
    fgt1d_status status =
        fgt1d_density_create(&density, 2, samples, weights, bandwidth, NULL, NULL);
    if (!status) status = fgt1d_density_modes(density, 2, modes, &n_modes);
    if (!status) status = fgt1d_density_hdi(density, 0.9, 2, intervals[0], &n_intervals);
    if (!status) status = fgt1d_density_evaluate(density, FGT1D_DENSITY_ISF, 1, &tail, &far);
    fgt1d_density_destroy(density);
    if (status) {
        fprintf(stderr, "%s\n", fgt1d_last_error()->message);
        return 1;
    }
    printf("modes at %g and %g; %g lies above %g\n", modes[0], modes[1], tail, far);
    printf("90%% lies from %g to %g and from %g to %g\n", intervals[0][0], intervals[0][1],
           intervals[1][0], intervals[1][1]);

    double unit = bandwidth * sqrt(2), above = 0.75 * erfc((far - 50) / unit) / 2,
           inside = 0.25 * erf((intervals[0][1] - 10) / unit) +
                    0.75 * erf((intervals[1][1] - 50) / unit);
    return !(n_modes == 2 && fabs(modes[0] - 50) <= 1e-9 && n_intervals == 2 &&
             fabs(inside - 0.9) <= 1e-9 && fabs(above / tail - 1) <= 1e-9);
}
