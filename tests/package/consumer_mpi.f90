! With no MPI started, the answer still comes from MPI, through all four libraries.
program consumer
    use fgt1d
    use fgt1d_mpi
    implicit none
    double precision :: values(1)
    type(fgt1d_error) :: error

    call fgt1d_mpi_transform([0d0], [1d0], 1d0, values, 0, error)
    if (error%status /= FGT1D_ERROR_COMMUNICATION) error stop 1
end program
