/* A host whose step is an OpenMP loop and then a transform. It prints the median step as JSON.
 *
 *     fgt1d-bench-hybrid plain|mpi
 *
 * With mpi it first calls MPI_Init_thread, which adds threads to the process. The transform is the
 * same serial call either way, so only the sharing of the cores differs. */
#include "samples.h"

#include <fgt1d/mpi.h>

#include <math.h>
#include <omp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS = 100000, STEPS = 301 };

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static fgt1d_status time_steps(double seconds[STEPS]) {
    double *x = new_points(UNIFORM, POINTS, 1), *strengths = new_array(POINTS),
           *values = new_strengths(POINTS, 0, 2);
    fgt1d_status status = FGT1D_OK;
    for (int step = 0; !status && step < STEPS; step++) {
        double start = omp_get_wtime();
#pragma omp parallel for
        for (int i = 0; i < POINTS; i++) strengths[i] = 1 / sqrt(1 + fabs(values[i]));
        status = fgt1d_transform(POINTS, x, strengths, POINTS, x, 1e-4, values, NULL);
        seconds[step] = omp_get_wtime() - start;
    }
    free(x);
    free(strengths);
    free(values);
    return status;
}

int main(int argc, char **argv) {
    bool with_mpi = argc == 2 && strcmp(argv[1], "mpi") == 0;
    if (!with_mpi && (argc != 2 || strcmp(argv[1], "plain") != 0)) {
        (void)fputs("usage: fgt1d-bench-hybrid plain|mpi\n", stderr);
        return 2;
    }
    int level;
    if (with_mpi) MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    double seconds[STEPS];
    fgt1d_status status = time_steps(seconds);
    if (status) {
        (void)fprintf(stderr, "fgt1d-bench-hybrid: %s\n", fgt1d_last_error()->message);
    } else {
        qsort(seconds, STEPS, sizeof *seconds, ascending);
        printf("{\"points\": %d, \"threads\": %d, \"us\": %g}\n", POINTS, omp_get_max_threads(),
               1e6 * seconds[STEPS / 2]);
    }
    if (with_mpi) MPI_Finalize();
    return status != FGT1D_OK;
}
