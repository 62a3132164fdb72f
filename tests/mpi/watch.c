#include "watch.h"

#include "check.h"

#include <mpi.h>
#include <time.h>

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

#ifdef MPICH
/* MPICH waits by spinning and has no setting against it, so with more ranks than cores each message
 * would cost a time slice. The same operations are therefore started, and awaited here. */
static int await(int code, MPI_Request *request, MPI_Status *status) {
    int done = 0;
    while (code == MPI_SUCCESS && (code = PMPI_Test(request, &done, status)) == MPI_SUCCESS &&
           !done)
        (void)nanosleep(&(struct timespec){0, 1000},
                        NULL); /* A yield would lose to any other load. */
    return code;
}

#define AWAITED(start, ...) await(start(__VA_ARGS__, &request), &request, MPI_STATUS_IGNORE)
static MPI_Request request; /* Only the main thread calls MPI. */

static int send_and_receive(const void *out, int n_out, MPI_Datatype out_type, int to, int out_tag,
                            void *in, int n_in, MPI_Datatype in_type, int from, int in_tag,
                            MPI_Comm comm, MPI_Status *status) {
    MPI_Request receipt;
    int code = PMPI_Irecv(in, n_in, in_type, from, in_tag, comm, &receipt);
    if (code == MPI_SUCCESS) code = AWAITED(PMPI_Isend, out, n_out, out_type, to, out_tag, comm);
    return await(code, &receipt, status);
}

#define PMPI_Allreduce(...) AWAITED(PMPI_Iallreduce, __VA_ARGS__)
#define PMPI_Allgather(...) AWAITED(PMPI_Iallgather, __VA_ARGS__)
#define PMPI_Comm_dup(...) AWAITED(PMPI_Comm_idup, __VA_ARGS__)
#define PMPI_Sendrecv send_and_receive
#endif

int unwatched_maximum(int64_t *words, int n, MPI_Comm comm) {
    return PMPI_Allreduce(MPI_IN_PLACE, words, n, MPI_INT64_T, MPI_MAX, comm);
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
