#include <fgt1d/mpi.h>

int main() {
    MPI_Init(nullptr, nullptr);
    const double points[] = {3, 3}, strengths[] = {1, 2};
    double values[2] = {};
    const fgt1d_status status =
        fgt1d_mpi_transform(2, points, strengths, 2, points, 1, values, nullptr, MPI_COMM_SELF);
    MPI_Finalize();
    return status == FGT1D_OK && values[1] > 3 - 3e-10 && values[1] < 3 + 3e-10 ? 0 : 1;
}
