! A width for each source, against direct sums.
program test_widths
    use checks
    implicit none

    integer, parameter :: n = 300
    real(dp) :: y(n), alpha(n), deltas(n), u(n), truth(n), pilot(n), h(n), one(1)
    type(fgt1d_error) :: error
    type(fgt1d_plan) :: plan
    integer :: j

    y = uniform(n, 1)
    alpha = uniform(n, 2) - 0.3_dp
    deltas = 10**(-8 * uniform(n, 3))
    truth = 0
    do j = 1, n
        truth = truth + direct(y(j:j), alpha(j:j), deltas(j), y)
    end do
    call fgt1d_transform_widths(y(n:1:-1), alpha(n:1:-1), deltas(n:1:-1), u, error, y)
    call check_close(error, u, truth, 1e-10_dp * sum(abs(alpha)), "one call")
    u = 0
    call fgt1d_plan_create_widths(plan, y, deltas, error)
    call fgt1d_plan_apply(plan, alpha, u, error)
    call check_close(error, u, truth, 1e-10_dp * sum(abs(alpha)), "a plan")
    call fgt1d_plan_destroy(plan)
    deltas(7) = 0
    call fgt1d_transform_widths(y, alpha, deltas, u, error)
    call check_refused(error, FGT1D_ERROR_DELTA, "deltas(7) must be positive")

    call fgt1d_kde_widths([0.0_dp, 1.0_dp, 3.0_dp], [0.1_dp, 0.2_dp, 0.5_dp], one, error, [1.0_dp])
    call check_close(error, one, [0.6649930208_dp], 1e-10_dp, "a density")
    pilot = direct(y, spread(1 / (n * 0.05_dp * sqrt(2 * pi)), 1, n), 0.05_dp**2 / 2, y)
    call fgt1d_adaptive_bandwidths(y, 0.05_dp, h, error)
    call check_close(error, h, 0.05_dp * sqrt(exp(sum(log(pilot)) / n) / pilot), 1e-7_dp, "widths")
end program
