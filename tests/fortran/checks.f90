! What the Fortran tests share: assertions, seeded points, and the direct sum.
module checks
    use, intrinsic :: iso_c_binding
    use fgt1d
    implicit none

    integer, parameter :: dp = c_double, long = c_long_double
    real(dp), parameter :: pi = acos(-1.0_dp)

contains

    subroutine check(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (.not. holds) error stop "FAILED: " // what
    end subroutine

    subroutine check_ok(error)
        type(fgt1d_error), intent(in) :: error
        call check(error%status == FGT1D_OK .and. error%message == "", trim(error%message))
    end subroutine

    subroutine check_close(error, values, truth, bound, what)
        type(fgt1d_error), intent(in) :: error
        real(dp), intent(in) :: values(:), truth(:), bound
        character(*), intent(in) :: what
        call check_ok(error)
        call check(size(values) == size(truth), what)
        call check(all(abs(values - truth) <= bound), what)
    end subroutine

    subroutine check_refused(error, status, message)
        type(fgt1d_error), intent(in) :: error
        integer, intent(in) :: status
        character(*), intent(in) :: message
        call check(error%status == status .and. error%message == message, &
                   "wanted '" // message // "', got '" // trim(error%message) // "'")
        call check(error%argument == message(:scan(message, " (") - 1), "argument of " // message)
    end subroutine

    ! Park and Miller's generator, on (0, 1).
    function uniform(n, seed) result(x)
        integer, intent(in) :: n, seed
        real(dp) :: x(n)
        integer(c_int64_t), parameter :: modulus = 2147483647
        integer(c_int64_t) :: state
        integer :: i

        state = 1000003_c_int64_t * seed
        do i = 1, n
            state = mod(48271 * state, modulus)
            x(i) = real(state, dp) / modulus
        end do
    end function

    function direct(sources, strengths, delta, targets) result(values)
        real(dp), intent(in) :: sources(:), strengths(:), delta, targets(:)
        real(dp) :: values(size(targets))
        integer :: i
        do i = 1, size(targets)
            values(i) = real(sum(strengths * exp(-(real(targets(i), long) - sources)**2 &
                                                 / (4 * delta))), dp)
        end do
    end function

    ! The promise, at the default tolerance.
    subroutine check_transform(error, values, sources, strengths, delta, targets, what)
        type(fgt1d_error), intent(in) :: error
        real(dp), intent(in) :: values(:), sources(:), strengths(:), delta, targets(:)
        character(*), intent(in) :: what
        call check_close(error, values, direct(sources, strengths, delta, targets), &
                         1e-10_dp * sum(abs(strengths)), what)
    end subroutine
end module
