/* libfgt1d_mpi under MPI 5's standard ABI, where the integer handles of the predefined
 * communicators are fixed. */
#include "check.h"

#include <fgt1d/mpi.h>

#include <math.h>

int main(void) {
    enum { WORLD_HANDLE = 0x101 };
    double one = 1, target = 3, values[3];
    assert_int_equal(
        fgt1d_mpi_transform_f(1, &one, &one, 1, &target, 1, values, NULL, WORLD_HANDLE),
        FGT1D_ERROR_COMMUNICATION);
    assert_non_null(strstr(fgt1d_last_error()->message, "not initialized"));

    int ranks;
    MPI_Init(NULL, NULL);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    fgt1d_mpi_plan *plan;
    assert_ok(fgt1d_mpi_transform(1, &one, &one, 1, &target, 1, values, NULL, MPI_COMM_WORLD));
    assert_ok(fgt1d_mpi_transform_f(1, &one, &one, 1, &target, 1, values + 1, NULL, WORLD_HANDLE));
    assert_ok(fgt1d_mpi_plan_create_f(&plan, 1, &one, 1, &target, 1, NULL, WORLD_HANDLE));
    assert_ok(fgt1d_mpi_plan_apply(plan, 1, &one, values + 2));
    fgt1d_mpi_plan_destroy(plan);
    for (int i = 0; i < 3; i++) assert_true(fabs(values[i] - ranks * exp(-1)) <= 1e-10 * ranks);
    return 0;
}
