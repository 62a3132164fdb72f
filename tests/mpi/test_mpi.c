/* On eight processes: the common tests, and how the library treats MPI and its caller. */
#include "deal.h"
#include "mpi/handles.h"
#include "watch.h"

#include <fgt1d/mpi.h>

#include <math.h>

static const double one = 1;

static void assert_refused(MPI_Comm comm, fgt1d_status status, const char *message) {
    double value = -1;
    fgt1d_mpi_plan *plan = (void *)&value;
    assert_int_equal(fgt1d_mpi_transform(1, &one, &one, 1, &one, 1, &value, NULL, comm), status);
    assert_true(strstr(fgt1d_last_error()->message, message) && value == -1);
    assert_int_equal(fgt1d_mpi_plan_create(&plan, 1, &one, 1, &one, 1, NULL, comm), status);
    assert_true(strstr(fgt1d_last_error()->message, message) && !plan);
}

static void assert_refused_without_mpi(const char *message) {
    assert_refused(MPI_COMM_WORLD, FGT1D_ERROR_COMMUNICATION, message);
    assert_int_equal(fgt1d_mpi_transform_f(0, NULL, NULL, 0, NULL, 1, NULL, NULL, 0),
                     FGT1D_ERROR_COMMUNICATION);
}

static void bad_communicators(const world *w) {
    MPI_Comm comm = *(MPI_Comm *)w->handle, half, between;
    assert_refused(MPI_COMM_NULL, FGT1D_ERROR_NULL, "comm is MPI_COMM_NULL");
    MPI_Comm_split(comm, w->rank % 2, 0, &half);
    MPI_Intercomm_create(half, 0, comm, 1 - w->rank % 2, 0, &between);
    assert_refused(between, FGT1D_ERROR_UNSUPPORTED, "intercommunicator");
    PMPI_Comm_free(&between);
    PMPI_Comm_free(&half);
}

/* The caller's handler is MPI_ERRORS_ARE_FATAL, before and after. */
static void failures_of_mpi_are_returned(const world *w) {
    MPI_Comm comm = *(MPI_Comm *)w->handle;
    watched.dup_fails = true;
    assert_refused(comm, FGT1D_ERROR_COMMUNICATION, "MPI_Comm_dup failed: ");
    watched.dup_fails = false, watched.gather_fails = true;
    assert_refused(comm, FGT1D_ERROR_COMMUNICATION, "MPI_Allgather failed: ");
    watched.gather_fails = false;
    MPI_Errhandler handler;
    MPI_Comm_get_errhandler(comm, &handler);
    assert_true(handler == MPI_ERRORS_ARE_FATAL);
    MPI_Errhandler_free(&handler);
}

/* A receive that would match any message waits throughout, and gets only the caller's own. */
static void the_callers_messages_are_left_alone(const world *w) {
    MPI_Comm comm = *(MPI_Comm *)w->handle;
    MPI_Request request;
    int got = -1;
    MPI_Irecv(&got, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, comm, &request);
    every_route_keeps_the_promise(w);
    MPI_Send(&w->rank, 1, MPI_INT, (w->rank + 1) % w->ranks, 0, comm);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    assert_int_equal((got + 1) % w->ranks, w->rank);
}

static void described_bytes_are_those_that_mpi_sees(const world *w) {
    for (int route = 0; route < ROUTES; route++) {
        hand h = hand_for(w, (fgt1d_route)route, 2000, 500);
        void *plan;
        for (int applied = 0; applied <= 1; applied++) {
            watched.bytes_sent = watched.bytes_received = 0;
            assert_ok(applied ? world_plan_apply(plan, 1, h.own.strengths, h.own.values)
                              : world_plan_create(w, &plan, &h.own));
            fgt1d_ranks_info info = world_plan_describe(plan);
            assert_true(info.bytes_sent > 0 && info.bytes_sent == watched.bytes_sent);
            assert_int_equal(info.bytes_received, watched.bytes_received);
        }
        world_plan_destroy(plan);
        free_hand(&h);
    }
    assert_int_equal(watched.longest_piece, FGT1D_MPI_PIECE_BYTES);
}

/* Every rank has a unit source at 1, and frees its communicator before it uses the plan. */
static void fortran_handles(const world *w) {
    MPI_Comm comm;
    MPI_Comm_split(*(MPI_Comm *)w->handle, 0, 0, &comm);
    double target = w->rank, values[2], exact = w->ranks * exp(-(target - 1) * (target - 1) / 4);
    fgt1d_mpi_plan *plan;
    fgt1d_mpi_handle handle = handle_of_comm(comm);
    assert_ok(fgt1d_mpi_transform_f(1, &one, &one, 1, &target, 1, values, NULL, handle));
    assert_ok(fgt1d_mpi_plan_create_f(&plan, 1, &one, 1, &target, 1, NULL, handle));
    PMPI_Comm_free(&comm);
    assert_ok(fgt1d_mpi_plan_apply(plan, 1, &one, values + 1));
    fgt1d_mpi_plan_destroy(plan);
    for (int i = 0; i < 2; i++) assert_true(fabs(values[i] - exact) <= 1e-10 * w->ranks);
    assert_int_equal(
        fgt1d_mpi_plan_create_f(&plan, 0, NULL, 0, NULL, 1, NULL, handle_of_comm(MPI_COMM_NULL)),
        FGT1D_ERROR_NULL);
}

int main(int argc, char **argv) {
    assert_refused_without_mpi("MPI is not initialized");
    int level;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    on_ranks(4, bad_communicators);
    on_ranks(2, failures_of_mpi_are_returned);
    on_ranks(3, the_callers_messages_are_left_alone);
    on_ranks(3, described_bytes_are_those_that_mpi_sees);
    on_ranks(3, fortran_handles);
    test_accuracy();
    test_failures();
    test_traffic();
    assert_int_equal(watched.communicators, 0);

    fgt1d_mpi_plan *plan;
    assert_ok(fgt1d_mpi_plan_create(&plan, 0, NULL, 0, NULL, 1, NULL, MPI_COMM_WORLD));
    MPI_Finalize();
    assert_refused_without_mpi("MPI has been finalized");
    assert_int_equal(fgt1d_mpi_plan_apply(plan, 1, NULL, NULL), FGT1D_ERROR_COMMUNICATION);
    fgt1d_mpi_plan_destroy(plan);
    return 0;
}
