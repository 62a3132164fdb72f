#include "watch.h"

#include "check.h"

#include <mpi.h>

struct mpi_watch watched;

static void count(MPI_Comm comm, int64_t sent, int64_t received) {
    int is_main;
    MPI_Errhandler handler;
    MPI_Is_thread_main(&is_main);
    MPI_Comm_get_errhandler(comm, &handler);
    assert_true(is_main && handler == MPI_ERRORS_RETURN);
    MPI_Errhandler_free(&handler);
    watched.bytes_sent += sent;
    watched.bytes_received += received;
}

static int raise_error(MPI_Comm comm) {
    MPI_Comm_call_errhandler(comm, MPI_ERR_OTHER);
    return MPI_ERR_OTHER;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): each MPI has its own. */
int MPI_Allreduce(const void *out, void *in, int n, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
    count(comm, 8 * n, 8 * n);
    return PMPI_Allreduce(out, in, n, type, op, comm);
}

int MPI_Allgather(const void *out, int n_out, MPI_Datatype out_type, void *in, int n_in,
                  MPI_Datatype in_type, MPI_Comm comm) {
    int ranks;
    MPI_Comm_size(comm, &ranks);
    count(comm, n_out, n_in * (ranks - 1));
    return watched.gather_fails ? raise_error(comm)
                                : PMPI_Allgather(out, n_out, out_type, in, n_in, in_type, comm);
}

int MPI_Sendrecv(const void *out, int n_out, MPI_Datatype out_type, int to, int out_tag, void *in,
                 int n_in, MPI_Datatype in_type, int from, int in_tag, MPI_Comm comm,
                 MPI_Status *status) {
    count(comm, n_out, n_in);
    if (n_out > watched.longest_piece) watched.longest_piece = n_out;
    return PMPI_Sendrecv(out, n_out, out_type, to, out_tag, in, n_in, in_type, from, in_tag, comm,
                         status);
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *copy) {
    watched.communicators += !watched.dup_fails;
    return watched.dup_fails ? raise_error(comm) : PMPI_Comm_dup(comm, copy);
}

int MPI_Comm_free(MPI_Comm *comm) {
    watched.communicators--;
    return PMPI_Comm_free(comm);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
