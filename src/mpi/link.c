#include "mpi/link.h"

#include "mpi/handles.h"

#include <stdio.h>

/* MPI counts in int, so longer messages go in pieces. The tests build this file with short ones. */
#ifndef FGT1D_MPI_PIECE_BYTES
#define FGT1D_MPI_PIECE_BYTES (1 << 30)
#endif

/* Open MPI 5 has sessions, though it reports version 3.1 of the standard. */
#if MPI_VERSION >= 4 || defined(MPI_SESSION_NULL)
enum { HAS_SESSIONS = true };
#else
enum { HAS_SESSIONS = false };
#endif

static fgt1d_status refuse(fgt1d_status status, const char *argument, const char *message) {
    return fgt1d_set_last_error(&(fgt1d_error){status, argument, -1, message});
}

static fgt1d_status outcome(int code, const char *function) {
    if (code == MPI_SUCCESS) return FGT1D_OK;
    char reason[MPI_MAX_ERROR_STRING] = "", message[MPI_MAX_ERROR_STRING + 64];
    int length;
    (void)MPI_Error_string(code, reason, &length);
    (void)snprintf(message, sizeof message, "%s failed: %s", function, reason);
    return refuse(FGT1D_ERROR_COMMUNICATION, "comm", message);
}

/* A context is the communicator's Fortran handle, which fits a pointer in every MPI. */
static void *context_of(MPI_Comm comm) {
    return (void *)(intptr_t)handle_of_comm(comm); /* NOLINT(performance-no-int-to-ptr) */
}

static MPI_Comm comm_of(void *context) {
    return comm_of_handle((fgt1d_mpi_handle)(intptr_t)context);
}

static fgt1d_status maximum(void *context, int64_t *words, int count) {
    return outcome(
        MPI_Allreduce(MPI_IN_PLACE, words, count, MPI_INT64_T, MPI_MAX, comm_of(context)),
        "MPI_Allreduce");
}

static fgt1d_status gather(void *context, const void *mine, int bytes, void *all) {
    return outcome(MPI_Allgather(mine, bytes, MPI_BYTE, all, bytes, MPI_BYTE, comm_of(context)),
                   "MPI_Allgather");
}

static int next_piece(int64_t bytes, int64_t done) {
    int64_t left = bytes - done;
    return left <= 0 ? 0 : left < FGT1D_MPI_PIECE_BYTES ? (int)left : FGT1D_MPI_PIECE_BYTES;
}

static fgt1d_status swap(void *context, int to, const void *out, int64_t out_bytes, int from,
                         void *in, int64_t in_bytes) {
    int code = MPI_SUCCESS;
    for (int64_t done = 0; code == MPI_SUCCESS && (done < out_bytes || done < in_bytes);
         done += FGT1D_MPI_PIECE_BYTES) {
        int sent = next_piece(out_bytes, done), received = next_piece(in_bytes, done);
        code = MPI_Sendrecv(sent ? (const char *)out + done : NULL, sent, MPI_BYTE,
                            sent ? to : MPI_PROC_NULL, 0, received ? (char *)in + done : NULL,
                            received, MPI_BYTE, received ? from : MPI_PROC_NULL, 0,
                            comm_of(context), MPI_STATUS_IGNORE);
    }
    return outcome(code, "MPI_Sendrecv");
}

static bool has_ended(void) {
    int ended = 0;
    (void)MPI_Finalized(&ended);
    return ended;
}

static bool has_started(void) {
    int started = 0;
    (void)MPI_Initialized(&started);
    return started;
}

fgt1d_status fgt1d_mpi_check_running(bool may_be_of_a_session) {
    if (has_ended()) return refuse(FGT1D_ERROR_COMMUNICATION, "", "MPI has been finalized");
    if (has_started() || (HAS_SESSIONS && may_be_of_a_session)) return FGT1D_OK;
    return refuse(FGT1D_ERROR_COMMUNICATION, "", "MPI is not initialized: call MPI_Init first");
}

/* A failure here, as when MPI has no communicator left, would go to the caller's handler, which
 * aborts by default. That is set aside meanwhile, unless another thread could notice. */
static int duplicate(MPI_Comm comm, MPI_Comm *own) {
    int level = MPI_THREAD_MULTIPLE;
    MPI_Errhandler callers;
    if (has_started()) (void)MPI_Query_thread(&level); /* A session has a level of its own. */
    bool set_aside =
        level != MPI_THREAD_MULTIPLE && MPI_Comm_get_errhandler(comm, &callers) == MPI_SUCCESS;
    if (set_aside) (void)MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
    int code = MPI_Comm_dup(comm, own);
    if (set_aside) {
        (void)MPI_Comm_set_errhandler(comm, callers);
        (void)MPI_Errhandler_free(&callers);
    }
    return code == MPI_SUCCESS ? MPI_Comm_set_errhandler(*own, MPI_ERRORS_RETURN) : code;
}

fgt1d_status fgt1d_mpi_open_link(fgt1d_link *link, MPI_Comm comm) {
    fgt1d_status status = fgt1d_mpi_check_running(comm && comm != MPI_COMM_NULL &&
                                                  comm != MPI_COMM_WORLD && comm != MPI_COMM_SELF);
    if (status) return status;
    if (comm == MPI_COMM_NULL) return refuse(FGT1D_ERROR_NULL, "comm", "comm is MPI_COMM_NULL");
    /* This is what Open MPI makes of an unknown Fortran handle. */
    if (!comm) return refuse(FGT1D_ERROR_NULL, "comm", "comm is not a communicator");
    int is_inter = 0;
    status = outcome(MPI_Comm_test_inter(comm, &is_inter), "MPI_Comm_test_inter");
    if (!status && is_inter)
        status = refuse(FGT1D_ERROR_UNSUPPORTED, "comm",
                        "comm is an intercommunicator: join its groups with MPI_Intercomm_merge");
    MPI_Comm own = MPI_COMM_NULL;
    if (!status) status = outcome(duplicate(comm, &own), "MPI_Comm_dup");
    if (status) return status;
    *link = (fgt1d_link){sizeof *link, 0, 0, context_of(own), maximum, gather, swap};
    (void)MPI_Comm_rank(own, &link->rank);
    (void)MPI_Comm_size(own, &link->ranks);
    return FGT1D_OK;
}

void fgt1d_mpi_close_link(void *context) {
    if (has_ended()) return;
    MPI_Comm own = comm_of(context);
    (void)MPI_Comm_free(&own);
}
