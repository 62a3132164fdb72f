! A fitted density, against the known values for three samples and the direct sum.
program test_density
    use checks
    implicit none
    type(fgt1d_fitted) :: density
    type(fgt1d_error) :: error
    type(fgt1d_stats_options) :: options
    real(dp) :: x(3) = [0, 1, 3], value, rows(2, 50), at(100), draws(2, 4000), mass
    real(dp), allocatable :: modes(:), intervals(:, :)

    call fgt1d_density_modes(density, modes, error)
    call check_refused(error, FGT1D_ERROR_NULL, "density was not created, or has been destroyed")
    call fgt1d_density_create(density, x, [1.0_dp, 0.0_dp, 1.0_dp], error)
    call check_refused(error, FGT1D_ERROR_DELTA, "bandwidths(2) must be positive")

    call fgt1d_density_create(density, x, 0.6_dp, error)
    call fgt1d_density_evaluate(density, FGT1D_DENSITY_PPF, 0.9_dp, value, error)
    call check_close(error, [value], [3.3147390191_dp], 1e-10_dp, "quantile")
    call fgt1d_density_evaluate(density, FGT1D_DENSITY_STDERR, 1.0_dp, value, error)
    call check_close(error, [value], [0.1992258818_dp], 1e-10_dp, "standard error")
    call fgt1d_density_modes(density, modes, error)
    call check_close(error, modes, [0.5009897171_dp, 2.9919345147_dp], 1e-10_dp, "modes")

    at = 5 * uniform(100, 1) - 1
    call fgt1d_density_evaluate(density, FGT1D_DENSITY_PDF, at(::2), rows(1, :), error)
    call check_close(error, rows(1, :) * 1.8_dp * sqrt(2 * pi), &
                     direct(x, [1.0_dp, 1.0_dp, 1.0_dp], 0.18_dp, at(::2)), 1e-12_dp, "strided")

    call fgt1d_density_hdi(density, 0.8_dp, intervals, error)
    call check_ok(error)
    call check(all(shape(intervals) == [2, 2]), "two intervals")
    call fgt1d_density_mass(density, intervals(1, 1), intervals(2, 1), mass, error)
    call fgt1d_density_mass(density, intervals(1, 2), intervals(2, 2), value, error)
    call check_close(error, [mass + value], [0.8_dp], 1e-9_dp, "their mass")
    call fgt1d_density_destroy(density)

    call fgt1d_density_create(density, x, [0.1_dp, 0.2_dp, 0.5_dp], error)
    call fgt1d_density_evaluate(density, FGT1D_DENSITY_PDF, 1.0_dp, value, error)
    call check_close(error, [value], [0.6649930208_dp], 1e-10_dp, "a bandwidth each")
    call fgt1d_density_destroy(density)

    ! A half-normal distribution, whose mean is sqrt(2 / pi). The bound is five standard errors.
    options%lower = 0
    call fgt1d_density_create(density, x, 1.0_dp, error, [1.0_dp, 0.0_dp, 0.0_dp], options)
    call fgt1d_density_draw(density, 7_c_int64_t, draws(2, :), error)
    call check_close(error, [sum(draws(2, :)) / 4000], [sqrt(2 / pi)], 0.05_dp, "draws")
    call fgt1d_density_destroy(density)
end program
