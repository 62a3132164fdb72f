! Transforms, plans and accumulators against direct sums, through every form of array.
program test_transforms
    use checks
    implicit none

    integer, parameter :: n = 300, m = 210
    real(dp), parameter :: delta = 0.003_dp
    real(dp) :: y(n), alpha(n), x(m), u(n)
    type(fgt1d_error) :: error

    y = uniform(n, 1)
    alpha = uniform(n, 2) - 0.3_dp
    x = uniform(m, 3)
    call any_strides
    call components_and_bounds
    call empty_arrays
    call options_reach_c
    call identical_points
    call workspace
    call batches
    call batches_of_rows
    call accumulators
    call version

contains

    subroutine any_strides
        integer, parameter :: strides(*) = [1, -1, 3]
        integer :: code, s(4), first(4), last(4)

        do code = 0, size(strides)**4 - 1
            s = strides(mod(code / [1, 3, 9, 27], 3) + 1)
            first = merge(1, 40, s > 0)
            last = first + 39 * s
            u = -7
            associate (sources => y(first(1):last(1):s(1)), &
                       strengths => alpha(first(2):last(2):s(2)), &
                       targets => x(first(3):last(3):s(3)), values => u(first(4):last(4):s(4)))
                call fgt1d_transform(sources, strengths, delta, values, error, targets)
                call check_transform(error, values, sources, strengths, delta, targets, "strides")
            end associate
            call check(count(abs(u + 7) > 0) == 40, "nothing else is written")
        end do
    end subroutine

    subroutine batches_of_rows
        use, intrinsic :: ieee_arithmetic
        type(fgt1d_plan) :: plan
        real(dp) :: strengths(5, n), values(5, m)
        integer :: step, i

        strengths = reshape(uniform(5 * n, 4), [5, n])
        call fgt1d_plan_create(plan, y, delta, error, x)
        do step = 1, 2
            values = -7
            call fgt1d_plan_apply_rows(plan, strengths(::step, :), values(::step, :), error)
            do i = 1, 5, step
                call check_transform(error, values(i, :), y, strengths(i, :), delta, x, "rows")
            end do
        end do
        strengths(4, 12) = ieee_value(delta, ieee_quiet_nan)
        call fgt1d_plan_apply_rows(plan, strengths, values, error)
        call check_refused(error, FGT1D_ERROR_NOT_FINITE, "strengths(4, 12) is not finite")
        call fgt1d_plan_destroy(plan)
    end subroutine

    subroutine components_and_bounds
        type particle
            real(dp) :: position, charge, potential
            integer :: label
        end type
        type(particle), target :: p(n)
        real(dp), pointer :: positions(:)
        real(dp) :: shifted(-5:n - 6)

        p%position = y
        p%charge = alpha
        positions => p%position
        call fgt1d_transform(positions, p%charge, delta, p%potential, error)
        call check_transform(error, p%potential, y, alpha, delta, y, "components")
        call fgt1d_transform(y, 2 * alpha, delta, shifted, error)
        call check_transform(error, shifted, y, 2 * alpha, delta, y, "an expression, and bounds")
    end subroutine

    subroutine empty_arrays
        type(fgt1d_plan) :: plan
        real(dp) :: none(0, 2), values(m, 2)

        u = 1
        call fgt1d_transform(y(:0), alpha(5:4:2), delta, u(:m), error, x)
        call check_close(error, u(:m), 0 * x, 0.0_dp, "no sources")
        call fgt1d_transform(y, alpha, delta, u(:0), error, x(:0))
        call check_ok(error)
        call fgt1d_transform(y(:0), alpha(:0), delta, u(:0), error)
        call check_ok(error)

        values = 1
        call fgt1d_plan_create(plan, y(:0), delta, error, x)
        call fgt1d_plan_apply(plan, none(:, :0), values(:, :0), error)
        call check_close(error, values(:, 1), 0 * x + 1, 0.0_dp, "no vectors")
        call fgt1d_plan_apply(plan, none, values, error)
        call check_close(error, values(:, 2), 0 * x, 0.0_dp, "a batch with no sources")
        call fgt1d_plan_destroy(plan)
    end subroutine

    subroutine options_reach_c
        type(fgt1d_mode), target :: laplace(1)

        call fgt1d_transform([0.5_dp], [1.0_dp], 0.25_dp, u(:m), error, x, &
                             fgt1d_options(tolerance=1e-12_dp, derivative=1))
        call check_close(error, u(:m), (1 - 2 * x) * exp(-(x - 0.5_dp)**2), 1e-12_dp, "derivative")
        laplace = fgt1d_mode(w_re=1, w_im=0, t_re=2, t_im=0)
        call fgt1d_transform([0.5_dp], [1.0_dp], 1.0_dp, u(:m), error, x, &
                             fgt1d_options(n_modes=1, modes=c_loc(laplace)))
        call check_close(error, u(:m), exp(-2 * abs(x - 0.5_dp)), 1e-10_dp, "a sum of one's own")
    end subroutine

    integer(c_int64_t) function plan_bytes(sources, targets)
        real(dp), intent(in) :: sources(:)
        real(dp), intent(in), optional :: targets(:)
        type(fgt1d_plan) :: plan
        type(fgt1d_plan_info) :: info
        character(*), parameter :: isas(*) = [character(7) :: "generic", "neon", "avx2", "avx512"]

        call fgt1d_plan_create(plan, sources, delta, error, targets, &
                               fgt1d_options(method=FGT1D_METHOD_SORTED))
        call fgt1d_plan_describe(plan, info, error)
        call check_ok(error)
        call check(info%method == FGT1D_METHOD_SORTED, "the method")
        call check(any(fgt1d_string(info%isa) == isas), "the instruction set")
        plan_bytes = info%bytes
        call fgt1d_plan_destroy(plan)
    end function

    ! A plan in the identical case holds its points once.
    subroutine identical_points
        integer(c_int64_t) :: once

        once = plan_bytes(y(::2))
        call check(plan_bytes(y(:n / 2), y(:n / 2)) == once, "the same array")
        call check(plan_bytes(y(::2), y(::2)) == once, "the same section")
        call check(plan_bytes(y(::2), y(2::2)) > once, "other targets")
        call fgt1d_transform(y(::2), alpha(::2), delta, u(::2), error, y(:n / 2))
        call check_transform(error, u(::2), y(::2), alpha(::2), delta, y(:n / 2), "same start")
    end subroutine

    subroutine workspace
        type(fgt1d_options) :: options
        integer :: step

        call fgt1d_workspace_create(options%workspace, error)
        call check(error%status == FGT1D_OK .and. c_associated(options%workspace), "a workspace")
        do step = 1, 3
            call fgt1d_transform(y * step, alpha, delta, u, error, options=options)
            call check_transform(error, u, y * step, alpha, delta, y * step, "moving points")
        end do
        call fgt1d_workspace_destroy(options%workspace)
        call check(.not. c_associated(options%workspace), "a destroyed workspace")
    end subroutine

    subroutine batches
        type(fgt1d_plan) :: plan
        real(dp) :: strengths(n + 1, 3), values(m + 1, 3), whole(m, 3)
        integer :: k

        strengths = reshape(uniform(size(strengths), 4), shape(strengths))
        values = -7
        call fgt1d_plan_create(plan, y, 1.0_dp, error, x)
        call fgt1d_plan_set_delta(plan, delta, error)
        call check_ok(error)
        call fgt1d_plan_apply(plan, alpha(n:1:-1), u(m:1:-1), error)
        call check_transform(error, u(m:1:-1), y, alpha(n:1:-1), delta, x, "one vector")
        call fgt1d_plan_apply(plan, 2 * strengths(:n, :), whole, error)
        do k = 1, 3
            call check_transform(error, whole(:, k), y, 2 * strengths(:n, k), delta, x, "a batch")
        end do
        call fgt1d_plan_apply(plan, strengths(:n, :), values(:m, 3:1:-1), error)
        do k = 1, 3
            call check_transform(error, values(:m, 4 - k), y, strengths(:n, k), delta, x, "padded")
        end do
        call check_close(error, values(m + 1, :), [-7, -7, -7] * 1.0_dp, 0.0_dp, "the padding")
        call fgt1d_plan_destroy(plan)
    end subroutine

    subroutine accumulators
        type(fgt1d_accumulator) :: halves(2)
        type(fgt1d_accumulator_info) :: info
        integer :: k

        do k = 1, 2
            call fgt1d_accumulator_create(halves(k), delta, error)
            call fgt1d_accumulator_add(halves(k), y(:0), alpha(:0), error)
            call check_ok(error)
            call fgt1d_accumulator_add(halves(k), y(k::2), alpha(k::2), error)
            call check_ok(error)
        end do
        call fgt1d_accumulator_merge(halves(1), halves(2), error)
        call fgt1d_accumulator_describe(halves(1), info, error)
        call check(info%n_sources == n, "the sources counted")
        call fgt1d_accumulator_evaluate(halves(1), x(::3), u(:m:3), error)
        call check_transform(error, u(:m:3), y, alpha, delta, x(::3), "merged")
        do k = 1, 2
            call fgt1d_accumulator_destroy(halves(k))
        end do
    end subroutine

    subroutine version
        character(32) :: expected
        call get_command_argument(1, expected)
        call check(fgt1d_version() // "." == trim(expected) // ".", "the version, unpadded")
    end subroutine
end program
