/* An MPI of one rank, behind the header beside it. It aborts where a real one may: on a handle
 * that it did not give out, and on a conversion before MPI_Init. */
#include "mpi.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { WORLD_HANDLE = 0x101, COPY_HANDLE = 4096, ERROR = 1 };

struct MPI_ABI_Comm {
    bool is_open;
};

static struct MPI_ABI_Comm only_copy;
static bool started;

static int require(bool holds) {
    if (!holds) abort();
    return MPI_SUCCESS;
}

static int use(MPI_Comm comm) {
    return require(comm == MPI_COMM_WORLD || (comm == &only_copy && only_copy.is_open));
}

static int answer(int *place, int value) {
    *place = value;
    return MPI_SUCCESS;
}

int MPI_Init(int *argc, char ***argv) {
    (void)argc, (void)argv;
    started = true;
    return MPI_SUCCESS;
}

int MPI_Initialized(int *flag) { return answer(flag, started); }
int MPI_Finalized(int *flag) { return answer(flag, false); }
int MPI_Query_thread(int *level) { return answer(level, 0); }
int MPI_Errhandler_free(MPI_Errhandler *handler) { return require(handler); }
int MPI_Comm_rank(MPI_Comm comm, int *rank) { return use(comm) | answer(rank, 0); }
int MPI_Comm_size(MPI_Comm comm, int *size) { return use(comm) | answer(size, 1); }
int MPI_Comm_test_inter(MPI_Comm comm, int *flag) { return use(comm) | answer(flag, false); }

int MPI_Error_string(int code, char *text, int *length) {
    *text = '\0';
    return require(code == ERROR) | answer(length, 0);
}

MPI_Comm MPI_Comm_fromint(int comm) {
    (void)require(started && (comm == WORLD_HANDLE || comm == COPY_HANDLE));
    return comm == WORLD_HANDLE ? MPI_COMM_WORLD : &only_copy;
}

int MPI_Comm_toint(MPI_Comm comm) {
    (void)use(comm);
    return comm == MPI_COMM_WORLD ? WORLD_HANDLE : COPY_HANDLE;
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *copy) {
    if (only_copy.is_open) return ERROR;
    only_copy.is_open = true;
    *copy = &only_copy;
    return use(comm);
}

int MPI_Comm_free(MPI_Comm *comm) {
    (void)require(*comm == &only_copy && only_copy.is_open);
    only_copy.is_open = false;
    *comm = MPI_COMM_NULL;
    return MPI_SUCCESS;
}

int MPI_Comm_get_errhandler(MPI_Comm comm, MPI_Errhandler *handler) {
    *handler = MPI_ERRORS_RETURN;
    return use(comm);
}

int MPI_Comm_set_errhandler(MPI_Comm comm, MPI_Errhandler handler) {
    return use(comm) | require(handler == MPI_ERRORS_RETURN);
}

int MPI_Allreduce(const void *in, void *out, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm) {
    (void)out, (void)count, (void)type, (void)op;
    return use(comm) | require(in == MPI_IN_PLACE);
}

int MPI_Allgather(const void *in, int in_count, MPI_Datatype in_type, void *out, int out_count,
                  MPI_Datatype out_type, MPI_Comm comm) {
    (void)require(in_count == out_count && in_type == out_type);
    if (in_count > 0) memcpy(out, in, (size_t)in_count);
    return use(comm);
}

int MPI_Sendrecv(const void *in, int in_count, MPI_Datatype in_type, int to, int in_tag, void *out,
                 int out_count, MPI_Datatype out_type, int from, int out_tag, MPI_Comm comm,
                 MPI_Status *status) {
    (void)require(to == from && in_tag == out_tag && status == MPI_STATUS_IGNORE);
    return MPI_Allgather(in, in_count, in_type, out, out_count, out_type, comm);
}
