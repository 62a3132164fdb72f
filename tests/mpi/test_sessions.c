/* A communicator from an MPI-4 session, in a program that never calls MPI_Init. */
#include "check.h"
#include "mpi/handles.h"

#include <fgt1d/mpi.h>

#include <math.h>

#if MPI_VERSION >= 4 || defined(MPI_SESSION_NULL)
int main(void) {
    MPI_Session session;
    MPI_Group group;
    MPI_Comm comm;
    MPI_Session_init(MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &session);
    MPI_Group_from_session_pset(session, "mpi://WORLD", &group);
    MPI_Comm_create_from_group(group, "fgt1d.test", MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &comm);
    int rank, ranks;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);

    /* Every rank has a unit source at 1. */
    double one = 1, target = rank, values[3], exact = ranks * exp(-(target - 1) * (target - 1) / 4);
    fgt1d_mpi_plan *plan;
    assert_ok(fgt1d_mpi_transform(1, &one, &one, 1, &target, 1, values, NULL, comm));
    assert_ok(fgt1d_mpi_transform_f(1, &one, &one, 1, &target, 1, values + 1, NULL,
                                    handle_of_comm(comm)));
    assert_ok(fgt1d_mpi_plan_create(&plan, 1, &one, 1, &target, 1, NULL, comm));
    assert_ok(fgt1d_mpi_plan_apply(plan, 1, &one, values + 2));
    fgt1d_mpi_plan_destroy(plan);
    for (int i = 0; i < 3; i++) assert_true(fabs(values[i] - exact) <= 1e-10 * ranks);

    /* The world still needs MPI_Init. */
    assert_int_equal(fgt1d_mpi_plan_create(&plan, 0, NULL, 0, NULL, 1, NULL, MPI_COMM_WORLD),
                     FGT1D_ERROR_COMMUNICATION);
    MPI_Comm_free(&comm);
    MPI_Group_free(&group);
    MPI_Session_finalize(&session);
    return 0;
}
#else
int main(void) { return puts("skipped: this MPI has no sessions") < 0; }
#endif
