/* Sees the library's MPI calls, through MPI's profiling interface. Each must come from the thread
 * that initialised MPI, on a communicator that returns its errors. */
#ifndef FGT1D_TESTS_WATCH_H
#define FGT1D_TESTS_WATCH_H

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

extern struct mpi_watch {
    int64_t bytes_sent, bytes_received;
    int longest_piece, communicators; /* those duplicated, less those freed */
    bool dup_fails, gather_fails;     /* as MPI's own calls would, through the error handler */
} watched;

/* For the tests' own use: it counts no bytes. */
int unwatched_maximum(int64_t *words, int n, MPI_Comm comm);

#endif
