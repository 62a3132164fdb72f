/* As much of MPI 5's standard ABI as libfgt1d_mpi uses. Like the real header, it has no MPI_Fint,
 * MPI_Comm_f2c or MPI_Comm_c2f. one_rank.c implements it. */
#ifndef FGT1D_TESTS_STANDARD_ABI_MPI_H
#define FGT1D_TESTS_STANDARD_ABI_MPI_H

#define MPI_VERSION 5
#define MPI_ABI_VERSION 1

typedef struct MPI_ABI_Comm *MPI_Comm;
typedef struct MPI_ABI_Datatype *MPI_Datatype;
typedef struct MPI_ABI_Errhandler *MPI_Errhandler;
typedef struct MPI_ABI_Op *MPI_Op;
typedef struct MPI_Status MPI_Status;

enum {
    MPI_SUCCESS = 0,
    MPI_PROC_NULL = -3,
    MPI_MAX_ERROR_STRING = 512,
    MPI_THREAD_MULTIPLE = 4096
};

#define MPI_COMM_NULL ((MPI_Comm)0x100)
#define MPI_COMM_WORLD ((MPI_Comm)0x101)
#define MPI_COMM_SELF ((MPI_Comm)0x102)

/* Nothing reads these, so their values need not be the standard's. */
#define MPI_BYTE ((MPI_Datatype)0)
#define MPI_INT64_T ((MPI_Datatype)0)
#define MPI_ERRORS_RETURN ((MPI_Errhandler)0)
#define MPI_MAX ((MPI_Op)0)
#define MPI_IN_PLACE ((void *)0)
#define MPI_STATUS_IGNORE ((MPI_Status *)0)

int MPI_Init(int *argc, char ***argv);
int MPI_Initialized(int *flag);
int MPI_Finalized(int *flag);
int MPI_Query_thread(int *level);
int MPI_Error_string(int code, char *text, int *length);
int MPI_Errhandler_free(MPI_Errhandler *handler);

MPI_Comm MPI_Comm_fromint(int comm);
int MPI_Comm_toint(MPI_Comm comm);
int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *copy);
int MPI_Comm_free(MPI_Comm *comm);
int MPI_Comm_rank(MPI_Comm comm, int *rank);
int MPI_Comm_size(MPI_Comm comm, int *size);
int MPI_Comm_test_inter(MPI_Comm comm, int *flag);
int MPI_Comm_get_errhandler(MPI_Comm comm, MPI_Errhandler *handler);
int MPI_Comm_set_errhandler(MPI_Comm comm, MPI_Errhandler handler);

int MPI_Allreduce(const void *in, void *out, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm);
int MPI_Allgather(const void *in, int in_count, MPI_Datatype in_type, void *out, int out_count,
                  MPI_Datatype out_type, MPI_Comm comm);
int MPI_Sendrecv(const void *in, int in_count, MPI_Datatype in_type, int to, int in_tag, void *out,
                 int out_count, MPI_Datatype out_type, int from, int out_tag, MPI_Comm comm,
                 MPI_Status *status);

#endif
