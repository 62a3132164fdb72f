/* The heat equation u_t = u_xx on a graded grid. A step of any length dt is a convolution with
 * exp(-x^2 / (4 dt)) / sqrt(4 pi dt), so one plan with delta = dt takes every step. */
#include <fgt1d/fgt1d.h>

#include <math.h>
#include <stdio.h>

enum { POINTS = 4001, STEPS = 100 };
static const double start = 0.1, dt = 0.01, pi = 3.141592653589793;

/* A unit of heat, released at x = 0 and t = 0. */
static double exact(double x, double t) { return exp(-x * x / (4 * t)) / sqrt(4 * pi * t); }

int main(void) {
    static double x[POINTS], weights[POINTS], strengths[POINTS], u[POINTS];
    /* The trapezoidal rule in s, with x = sinh s. */
    const double ds = 7.0 / (POINTS - 1);
    for (int i = 0; i < POINTS; i++) {
        double s = -3.5 + i * ds;
        x[i] = sinh(s);
        weights[i] = cosh(s) * ds / sqrt(4 * pi * dt);
        u[i] = exact(x[i], start);
    }

    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.tolerance = 1e-12;
    fgt1d_plan *plan;
    fgt1d_status status = fgt1d_plan_create(&plan, POINTS, x, POINTS, x, dt, &options);
    for (int step = 0; step < STEPS && status == FGT1D_OK; step++) {
        for (int i = 0; i < POINTS; i++) strengths[i] = weights[i] * u[i];
        status = fgt1d_plan_apply(plan, 1, strengths, u);
    }
    fgt1d_plan_destroy(plan);
    if (status != FGT1D_OK) {
        (void)fprintf(stderr, "%s\n", fgt1d_last_error()->message);
        return 1;
    }

    double error = 0;
    for (int i = 0; i < POINTS; i++) {
        double miss = fabs(u[i] - exact(x[i], start + STEPS * dt));
        if (isnan(miss) || miss > error) error = miss;
    }
    /* Each step adds at most the tolerance times the sum of the strengths. */
    double bound = STEPS * options.tolerance / sqrt(4 * pi * dt);
    printf("largest error after %d steps: %.1e (bound %.1e)\n", STEPS, error, bound);
    return error <= bound ? 0 : 1;
}
