! The module fgt1d_mpi on three ranks, of which the last has no sources.
program test_mpi
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
    use mpi_f08
    use checks
    use fgt1d_mpi
    implicit none

    integer, parameter :: n = 400, m = 30
    real(dp), parameter :: delta = 0.003_dp
    real(dp) :: y(n), alpha(n, 2), x(m), u(n, 2)
    type(fgt1d_error) :: error
    type(fgt1d_mpi_plan) :: plan
    integer :: rank, first, own, world

    call MPI_Init()
    call MPI_Comm_rank(MPI_COMM_WORLD, rank)
    world = MPI_COMM_WORLD%MPI_VAL
    y = uniform(n, 1)
    alpha = reshape(uniform(2 * n, 2), shape(alpha)) - 0.3_dp
    x = uniform(m, 3 + rank)
    first = merge(rank + 1, n + 1, rank < 2)
    own = size(y(first::2))

    call fgt1d_mpi_plan_create(plan, y(first::2), delta, world, error, x)
    call check_ok(error)
    call refusals
    call results
    call fgt1d_mpi_plan_destroy(plan)
    call fgt1d_mpi_plan_apply(plan, alpha(first::2, 1), u(:m, 1), error)
    call check(error%status == FGT1D_ERROR_NULL, "a destroyed plan")
    call MPI_Finalize()

contains

    subroutine results
        integer :: k

        call fgt1d_mpi_transform(y(first::2), alpha(first::2, 1), delta, u(first::2, 1), world, &
                                 error)
        call check_transform(error, u(first::2, 1), y, alpha(:, 1), delta, y(first::2), "one call")
        call fgt1d_mpi_transform(y, alpha(:, 2), delta, u(:m, 1), MPI_COMM_SELF%MPI_VAL, error, x)
        call check_transform(error, u(:m, 1), y, alpha(:, 2), delta, x, "another communicator")
        call fgt1d_mpi_plan_apply(plan, alpha(first::2, 1), u(m:1:-1, 1), error)
        call check_transform(error, u(m:1:-1, 1), y, alpha(:, 1), delta, x, "a plan")
        call fgt1d_mpi_plan_apply(plan, alpha(first::2, :), u(:m, :), error)
        do k = 1, 2
            call check_transform(error, u(:m, k), y, alpha(:, k), delta, x, "a batch")
        end do
    end subroutine

    subroutine check_refused_on_all(reason)
        character(*), intent(in) :: reason
        if (rank == 1) then
            call check_refused(error, FGT1D_ERROR_COUNT, &
                               "values has the wrong number of " // reason)
        else
            call check(error%status == FGT1D_ERROR_COUNT .and. index(error%message, "rank 1") > 0 &
                       .and. index(error%message, "an array has the wrong size") > 0, error%message)
        end if
    end subroutine

    ! Only rank 1 is at fault.
    subroutine refusals
        real(dp) :: bad(own)
        integer :: short

        u = -7
        short = merge(1, 0, rank == 1)
        call fgt1d_mpi_transform(y(:own), y(:own), delta, u(:m - short, 1), world, error, x)
        call check_refused_on_all("elements: 29 instead of 30")
        call fgt1d_mpi_plan_apply(plan, y(:own), u(:m - short, 1), error)
        call check_refused_on_all("elements: 29 instead of 30")
        call fgt1d_mpi_plan_apply(plan, alpha(:own, :), u(:m, :2 - short), error)
        call check_refused_on_all("columns: 1 instead of 2")

        bad = 1
        if (rank == 1) bad(5) = ieee_value(0.0_dp, ieee_quiet_nan)
        call fgt1d_mpi_plan_apply(plan, bad, u(:2 * m:2, 1), error)
        call check(error%status == FGT1D_ERROR_NOT_FINITE .and. error%index == 5, "the index")
        call check(index(error%message, "strengths(5)") * index(error%message, "rank 1") > 0, &
                   error%message)
        call fgt1d_mpi_transform(y, y, delta, u(:, 1), world, error, &
                                 options=fgt1d_options(tolerance=2))
        call check(error%status == FGT1D_ERROR_TOLERANCE, "the options reach C")
        call check(all(abs(u + 7) <= 0), "outputs are as they were")
    end subroutine
end program
