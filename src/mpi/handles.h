/* Communicators as integers, which is how Fortran holds them. */
#ifndef FGT1D_MPI_HANDLES_H
#define FGT1D_MPI_HANDLES_H

#include <fgt1d/mpi.h>

#ifdef FGT1D_MPI_STANDARD_ABI
enum { LAST_PREDEFINED_HANDLE = 4095 }; /* the standard reserves these */

static inline MPI_Comm comm_of_handle(fgt1d_mpi_handle handle) { return MPI_Comm_fromint(handle); }
static inline fgt1d_mpi_handle handle_of_comm(MPI_Comm comm) { return MPI_Comm_toint(comm); }

#else
enum {
    LAST_PREDEFINED_HANDLE = 2
}; /* Open MPI's world, self and null; MPICH converts any handle */

static inline MPI_Comm comm_of_handle(fgt1d_mpi_handle handle) { return MPI_Comm_f2c(handle); }
static inline fgt1d_mpi_handle handle_of_comm(MPI_Comm comm) { return MPI_Comm_c2f(comm); }
#endif

#endif
