! The heat equation u_t = u_xx on a graded grid. A step of any length dt is a convolution with
! exp(-x^2 / (4 dt)) / sqrt(4 pi dt), so one plan with delta = dt takes every step.
program heat
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use fgt1d
    implicit none

    integer, parameter :: points = 4001, steps = 100
    real(dp), parameter :: start = 0.1_dp, dt = 0.01_dp, tolerance = 1e-12_dp, pi = acos(-1.0_dp)
    real(dp), parameter :: ds = 7.0_dp / (points - 1)
    real(dp) :: s(points), x(points), weights(points), u(points), errors(points), bound
    type(fgt1d_plan) :: plan
    type(fgt1d_error) :: error
    integer :: i

    ! The trapezoidal rule in s, with x = sinh s.
    s = [(-3.5_dp + i * ds, i=0, points - 1)]
    x = sinh(s)
    weights = cosh(s) * ds / sqrt(4 * pi * dt)
    u = exact(x, start)

    call fgt1d_plan_create(plan, x, dt, error, options=fgt1d_options(tolerance=tolerance))
    if (error%status /= FGT1D_OK) error stop trim(error%message)
    do i = 1, steps
        call fgt1d_plan_apply(plan, weights * u, u, error)
        if (error%status /= FGT1D_OK) error stop trim(error%message)
    end do
    call fgt1d_plan_destroy(plan)

    errors = abs(u - exact(x, start + steps * dt))
    ! Each step adds at most the tolerance times the sum of the strengths.
    bound = steps * tolerance / sqrt(4 * pi * dt)
    print "(a, i0, a, es7.1, a, es7.1, a)", &
        "largest error after ", steps, " steps: ", maxval(errors), " (bound ", bound, ")"
    if (.not. all(errors <= bound)) error stop 1

contains

    ! A unit of heat, released at x = 0 and t = 0.
    elemental real(dp) function exact(x, t)
        real(dp), intent(in) :: x, t
        exact = exp(-x**2 / (4 * t)) / sqrt(4 * pi * t)
    end function
end program
