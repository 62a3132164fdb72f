/* An fgt1d_link over a communicator of its own. */
#ifndef FGT1D_MPI_LINK_H
#define FGT1D_MPI_LINK_H

#include <fgt1d/mpi.h>

#include <stdbool.h>

/* Any other MPI call before MPI_Init or after MPI_Finalize would abort. A session needs no
 * MPI_Init, and MPI cannot be asked whether one is open: a communicator that is not predefined is
 * taken as the proof. */
fgt1d_status fgt1d_mpi_check_running(bool may_be_of_a_session);

/* Collective. It allocates nothing itself, so no rank can be left out for lack of memory. */
fgt1d_status fgt1d_mpi_open_link(fgt1d_link *link, MPI_Comm comm);

/* Collective, while MPI runs. Leaves the last error as it is. */
void fgt1d_mpi_close_link(void *context);

#endif
