! Densities, bandwidths and regression against direct sums and closed forms.
program test_stats
    use checks
    implicit none

    integer, parameter :: n = 200, m = 50
    real(dp), parameter :: h = 0.07_dp, delta = h**2 / 2, peak = 1 / (h * sqrt(2 * pi))
    real(dp) :: x(n), y(n), w(n), at(m), u(2 * n)
    type(fgt1d_bandwidth_info) :: info
    type(fgt1d_error) :: error

    x = uniform(n, 1)
    y = sin(6 * x) + uniform(n, 2)
    w = uniform(n, 3)
    at = uniform(m, 4)
    call densities
    call bandwidths
    call regression
    call columns
    call misleading_answers
    call refusals

contains

    subroutine densities
        real(dp) :: others(n)

        call fgt1d_kde(x, h, u(:n), error)
        call check_close(error, u(:n), direct(x, 0 * w + peak / n, delta, x), 1e-10_dp * peak, &
                         "a density")
        call fgt1d_kde(x(n:1:-1), h, u(:2 * m:2), error, at, w(n:1:-1))
        call check_close(error, u(:2 * m:2), direct(x, w, delta, at) * peak / sum(w), &
                         1e-10_dp * peak, "a weighted density")
        call fgt1d_kde([0.0_dp, 1.0_dp], 1.0_dp, u(:1), error, [50.0_dp], &
                       quantity=FGT1D_LOG_DENSITY)
        call check_close(error, u(:1), [-1202.1120857138_dp], 1e-6_dp, "a far tail")
        call fgt1d_kde([0.0_dp], h, u(:m), error, at, quantity=FGT1D_CDF, &
                       options=fgt1d_stats_options(lower=0))
        call check_close(error, u(:m), erf(at / (h * sqrt(2.0_dp))), 1e-10_dp, "a reflected CDF")

        others = (direct(x, w, delta, x) - w) * peak / (sum(w) - w)
        call fgt1d_kde_leave_one_out(x, h, u(::2), error, w)
        call check_close(error, u(::2), others, 1e-10_dp * peak, "leaving one out")
        call fgt1d_kde_leave_one_out(x, h, u(:n), error, w, FGT1D_LOG_DENSITY)
        call check_close(error, u(:n), log(others), 1e-6_dp, "its logarithm")
    end subroutine

    subroutine bandwidths
        call fgt1d_bandwidth([1, 1, 1, 1, 2] * 1.0_dp, info, error)
        call check_close(error, [info%bandwidth], [0.9_dp * 5**(-0.7_dp)], 1e-12_dp, "nrd0")
        call check(iand(info%warnings, FGT1D_WARNING_ZERO_IQR) /= 0, "its warning")
        call check(index(fgt1d_warning_string(FGT1D_WARNING_ZERO_IQR), "quartile") > 0, "in words")
        call fgt1d_bandwidth([0, 1, 3] * 1.0_dp, info, error, [100, 200, 100] * 1.0_dp, &
                             FGT1D_RULE_SCOTT, &
                             fgt1d_stats_options(weight_kind=FGT1D_WEIGHTS_COUNTS))
        call check_close(error, [info%bandwidth], [sqrt(475 / 399.0_dp) * 400**(-0.2_dp)], &
                         1e-12_dp, "Scott's rule on counts")
    end subroutine

    function fits_from_others(bandwidth) result(fits)
        real(dp), intent(in) :: bandwidth
        real(dp) :: fits(n)
        fits = (direct(x, w * y, bandwidth**2 / 2, x) - w * y) &
               / (direct(x, w, bandwidth**2 / 2, x) - w)
    end function

    subroutine regression
        call fgt1d_smooth(x, y, h, 0, u(:2 * m:2), error, at, w)
        call check_close(error, u(:2 * m:2), &
                         direct(x, w * y, delta, at) / direct(x, w, delta, at), 1e-8_dp, &
                         "a local constant")
        call fgt1d_smooth(x(::2), 3 * x(::2) - 1, h, 1, u(:n / 2), error)
        call check_close(error, u(:n / 2), 3 * x(::2) - 1, 1e-8_dp, "a line is its own fit")
        call fgt1d_smooth_leave_one_out(x, y, h, 0, u(::2), error, w)
        call check_close(error, u(::2), fits_from_others(h), 1e-8_dp, "fits from the others")
        call fgt1d_smooth_bandwidth(x, y, 0, info, error, w)
        call check_close(error, [info%score], &
                         [sum(w * (y - fits_from_others(info%bandwidth))**2) / sum(w)], 1e-6_dp, &
                         "the score of cross-validation")
    end subroutine

    subroutine columns
        real(dp) :: both(n, 2), fits(m, 2), errors(2 * m, 2), marked(n)
        integer(selected_int_kind(18)) :: row

        both(:, 1) = 3 * x - 1
        both(:, 2) = y
        call fgt1d_smooth_columns(x, both, h, 1, fits, error, at, derivative=1)
        call check_close(error, fits(:, 1), 3 + 0 * at, 1e-7_dp, "the slope of a line")
        call fgt1d_smooth_columns(x, both, h, 0, fits, error, at, w, standard_errors=errors(::2, :))
        call check_close(error, errors(::2, 2), &
                         sqrt(direct(x, (w * (y - fits_from_others(h)))**2, delta / 2, at)) &
                         / direct(x, w, delta, at), 1e-7_dp, "standard errors")
        both(5, 2) = transfer(int(-1, kind(row)), 1.0_dp)
        call fgt1d_smooth_columns(x, both, h, 1, fits, error, at)
        call check_refused(error, FGT1D_ERROR_NOT_FINITE, "y(5, 2) is not finite")

        marked = y
        call fgt1d_smooth_outlier(x, marked, 0.2_dp, 1, row, error)
        call check(error%status == FGT1D_OK .and. row == 0, "no outlier")
        marked(9) = -9999
        call fgt1d_smooth_outlier(x, marked, 0.2_dp, 1, row, error)
        call check(error%status == FGT1D_OK .and. row == 9, "a marker of a missing value")
    end subroutine

    subroutine misleading_answers
        real(dp), parameter :: apart(*) = [0, 1, 2, 100, 101, 102]
        logical :: in_gap(6)
        integer :: i

        call fgt1d_kde_mass([0.0_dp, 9.0_dp], 30.0_dp, huge(h), 1.0_dp, u(1), error, &
                            [1.0_dp, 0.0_dp], fgt1d_stats_options(lower=0))
        call check_close(error, [u(1) / erfc(30 / sqrt(2.0_dp))], [1.0_dp], 1e-9_dp, "a far tail")

        call fgt1d_smooth_gaps(apart, [1.0_dp, 50.0_dp, 106.0_dp], 1.0_dp, in_gap(::2), error)
        call check_ok(error)
        call check(all(in_gap(::2) .eqv. [.false., .true., .true.]), "targets in gaps")
        call fgt1d_smooth_gaps(apart, apart(:5), 1.0_dp, in_gap, error)
        call check(error%status == FGT1D_ERROR_COUNT, "a mark for each target")

        call fgt1d_bandwidth(10 * aint(4 * x), info, error)
        call check_close(error, [info%step], [10.0_dp], 0.0_dp, "the step of rounded data")
        call check(info%warnings == FGT1D_WARNING_DISCRETE, "its warning")
        u(:n) = [(i, i=1, n)]
        call fgt1d_smooth_bandwidth(u(:n), u(:n) / 10 + sin(u(:n) * pi / 6), 1, info, error)
        call check_ok(error)
        call check(info%warnings == FGT1D_WARNING_CORRELATED, "a trend and a season")
    end subroutine

    subroutine refusals
        character(*), parameter :: too_few = " has the wrong number of elements: 0 instead of 200"

        ! C would take these for equal weights.
        call fgt1d_kde(x, h, u(:n), error, weights=w(:0))
        call check_refused(error, FGT1D_ERROR_COUNT, "weights" // too_few)
        call fgt1d_smooth(x, y(:0), h, 1, u(:n), error)
        call check_refused(error, FGT1D_ERROR_COUNT, "y" // too_few)
        w(7) = -1
        call fgt1d_bandwidth(x, info, error, w)
        call check(error%status == FGT1D_ERROR_DATA .and. error%index == 7, "a negative weight")
        call check(index(error%message, "weights(7) ") == 1, error%message)
        call check(index(error%message, "transform") > 0, error%message)
    end subroutine
end program
