/* The Gauss transform over MPI: libfgt1d_mpi, or fgt1d::mpi in CMake.
 *
 * Each rank passes any share of the sources and targets (unsorted, overlapping, uneven or empty)
 * and gets the values at its own targets. The promise of <fgt1d/fgt1d.h> holds, with the sum of
 * |alpha| taken over all ranks.
 *
 * All calls but fgt1d_mpi_plan_describe are collective over an intracommunicator. Its ranks must
 * agree on delta, n_vectors and the options, apart from threads, schedule and pinning. If one rank
 * has bad input or runs out of memory, all return the same status, fgt1d_last_error names that
 * rank on all, and none writes a value.
 *
 * Messages go over a duplicate of the communicator, and only the calling thread calls MPI. The
 * communicator may come from an MPI-4 session, with no MPI_Init, but no call works after
 * MPI_Finalize. These calls are never cancelled. */
#ifndef FGT1D_MPI_H
#define FGT1D_MPI_H

#include <fgt1d/ranks.h>

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As fgt1d_transform. */
FGT1D_API fgt1d_status fgt1d_mpi_transform(int64_t n_sources, const double *sources,
                                           const double *strengths, int64_t n_targets,
                                           const double *targets, double delta, double *values,
                                           const fgt1d_options *options, MPI_Comm comm);

/* Unlike an fgt1d_plan, it serves one thread at a time. */
typedef struct fgt1d_mpi_plan fgt1d_mpi_plan;

/* As fgt1d_plan_create. The caller may then free the points and the communicator. */
FGT1D_API fgt1d_status fgt1d_mpi_plan_create(fgt1d_mpi_plan **plan, int64_t n_sources,
                                             const double *sources, int64_t n_targets,
                                             const double *targets, double delta,
                                             const fgt1d_options *options, MPI_Comm comm);

/* As fgt1d_plan_apply. A rank whose plan is NULL has no way to tell the others. */
FGT1D_API fgt1d_status fgt1d_mpi_plan_apply(fgt1d_mpi_plan *plan, int64_t n_vectors,
                                            const double *strengths, double *values);

/* NULL is allowed, and so is a call after MPI_Finalize. A plan on a session's communicator must be
 * destroyed before MPI_Session_finalize. */
FGT1D_API void fgt1d_mpi_plan_destroy(fgt1d_mpi_plan *plan);

/* The route taken and the bytes exchanged. Any rank may call this alone. */
FGT1D_API fgt1d_status fgt1d_mpi_plan_describe(const fgt1d_mpi_plan *plan, fgt1d_ranks_info *info);

/* A communicator as an integer. MPI 5's standard ABI has no MPI_Fint, and its handles come from
 * MPI_Comm_toint instead of MPI_Comm_c2f. */
#if defined(MPI_ABI_VERSION) && MPI_VERSION >= 5
#define FGT1D_MPI_STANDARD_ABI 1
typedef int fgt1d_mpi_handle;
#else
typedef MPI_Fint fgt1d_mpi_handle;
#endif

/* For Fortran to bind: comm is an INTEGER handle, or the MPI_VAL of a TYPE(MPI_Comm). */
FGT1D_API fgt1d_status fgt1d_mpi_transform_f(int64_t n_sources, const double *sources,
                                             const double *strengths, int64_t n_targets,
                                             const double *targets, double delta, double *values,
                                             const fgt1d_options *options, fgt1d_mpi_handle comm);
FGT1D_API fgt1d_status fgt1d_mpi_plan_create_f(fgt1d_mpi_plan **plan, int64_t n_sources,
                                               const double *sources, int64_t n_targets,
                                               const double *targets, double delta,
                                               const fgt1d_options *options, fgt1d_mpi_handle comm);

#ifdef __cplusplus
}
#endif

#endif
