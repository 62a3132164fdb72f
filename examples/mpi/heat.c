/* The heat equation of ../heat.c, with each rank owning one stretch of the grid. There is no halo:
 * at each step the ranks trade a few mode states, however far the heat spreads. */
#include <fgt1d/mpi.h>

#include <math.h>
#include <stdio.h>

enum { POINTS = 4001, STEPS = 100 };
static const double start = 0.1, dt = 0.01, pi = 3.141592653589793;

/* A unit of heat, released at x = 0 and t = 0. */
static double exact(double x, double t) { return exp(-x * x / (4 * t)) / sqrt(4 * pi * t); }

int main(int argc, char **argv) {
    int level, rank, ranks;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int first = POINTS * rank / ranks, n = POINTS * (rank + 1) / ranks - first;

    static double x[POINTS], weights[POINTS], strengths[POINTS], u[POINTS];
    /* The trapezoidal rule in s, with x = sinh s. */
    const double ds = 7.0 / (POINTS - 1);
    for (int i = 0; i < n; i++) {
        double s = -3.5 + (first + i) * ds;
        x[i] = sinh(s);
        weights[i] = cosh(s) * ds / sqrt(4 * pi * dt);
        u[i] = exact(x[i], start);
    }

    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.tolerance = 1e-12;
    fgt1d_mpi_plan *plan;
    fgt1d_status status = fgt1d_mpi_plan_create(&plan, n, x, n, x, dt, &options, MPI_COMM_WORLD);
    for (int step = 0; step < STEPS && status == FGT1D_OK; step++) {
        for (int i = 0; i < n; i++) strengths[i] = weights[i] * u[i];
        status = fgt1d_mpi_plan_apply(plan, 1, strengths, u);
    }
    fgt1d_mpi_plan_destroy(plan);

    double error = 0;
    for (int i = 0; i < n; i++) {
        double miss = fabs(u[i] - exact(x[i], start + STEPS * dt));
        if (isnan(miss)) miss = INFINITY; /* MPI_MAX may drop a NaN */
        if (miss > error) error = miss;
    }
    MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    /* Each step adds at most the tolerance times the sum of the strengths. */
    double bound = STEPS * options.tolerance / sqrt(4 * pi * dt);
    /* Every rank has the same status and message. */
    if (rank == 0 && status != FGT1D_OK) (void)fprintf(stderr, "%s\n", fgt1d_last_error()->message);
    if (rank == 0 && status == FGT1D_OK)
        printf("largest error on %d ranks: %.1e (bound %.1e)\n", ranks, error, bound);
    MPI_Finalize();
    return status == FGT1D_OK && error <= bound ? 0 : 1;
}
