! Bad input comes back as a status and a message in Fortran's terms, and changes no output.
program test_errors
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
    use checks
    implicit none

    character(*), parameter :: wrong = " has the wrong number of "
    character(*), parameter :: missing = " was not created, or has been destroyed"
    real(dp) :: y(12), bad(12), u(24), batch(12, 3), results(12, 3)
    type(fgt1d_error) :: error
    type(fgt1d_plan) :: plan

    y = uniform(12, 1)
    bad = y
    bad(11) = ieee_value(0.0_dp, ieee_quiet_nan)
    u = -7
    results = -7
    batch = 1
    call indices
    call sizes
    call settings
    call handles
    call no_memory
    call check(all(abs(u + 7) <= 0) .and. all(abs(results + 7) <= 0), "outputs are as they were")

    call fgt1d_transform(y, y, 1.0_dp, u(:12), error)
    call check_ok(error)
    call check(error%index == 0 .and. error%argument == "", "success clears the error")

contains

    subroutine indices
        call fgt1d_transform(bad, y, 1.0_dp, u(::2), error)
        call check_refused(error, FGT1D_ERROR_NOT_FINITE, "sources(11) is not finite")
        call check(error%index == 11 .and. error%column == 0, "the index")
        call fgt1d_transform(y, y, 1.0_dp, u(:6), error, bad(11:1:-2))
        call check_refused(error, FGT1D_ERROR_NOT_FINITE, "targets(1) is not finite")

        call fgt1d_plan_create(plan, y, 1.0_dp, error)
        call fgt1d_plan_apply(plan, bad, u(:12), error)
        call check_refused(error, FGT1D_ERROR_NOT_FINITE, "strengths(11) is not finite")
        batch(12, 2) = bad(11)
        call fgt1d_plan_apply(plan, batch, results(:, 3:1:-1), error)
        call check_refused(error, FGT1D_ERROR_NOT_FINITE, "strengths(12, 2) is not finite")
        call check(error%index == 12 .and. error%column == 2, "the row and the column")
        call fgt1d_plan_destroy(plan)
    end subroutine

    subroutine check_size(argument, complaint)
        character(*), intent(in) :: argument, complaint
        call check_refused(error, FGT1D_ERROR_COUNT, argument // wrong // complaint)
    end subroutine

    subroutine sizes
        type(fgt1d_accumulator) :: accumulator

        call fgt1d_transform(y, y(:0), 1.0_dp, u, error)
        call check_size("strengths", "elements: 0 instead of 12")
        call fgt1d_transform(y, y, 1.0_dp, u, error)
        call check_size("values", "elements: 24 instead of 12")
        call fgt1d_transform(y, y, 1.0_dp, u(:12), error, y(:10))
        call check_size("values", "elements: 12 instead of 10")

        call fgt1d_plan_create(plan, y, 1.0_dp, error, y(:5))
        call fgt1d_plan_apply(plan, y(:5), u(:5), error)
        call check_size("strengths", "elements: 5 instead of 12")
        call fgt1d_plan_apply(plan, y, u(:4), error)
        call check_size("values", "elements: 4 instead of 5")
        call fgt1d_plan_apply(plan, transpose(batch), results, error)
        call check_size("strengths", "rows: 3 instead of 12")
        call fgt1d_plan_apply(plan, batch, results, error)
        call check_size("values", "rows: 12 instead of 5")
        call fgt1d_plan_apply(plan, batch, results(:5, :2), error)
        call check_size("values", "columns: 2 instead of 3")
        call fgt1d_plan_destroy(plan)

        call fgt1d_accumulator_create(accumulator, 1.0_dp, error)
        call fgt1d_accumulator_add(accumulator, y, y(2:), error)
        call check_size("strengths", "elements: 11 instead of 12")
        call fgt1d_accumulator_evaluate(accumulator, y, u(:1), error)
        call check_size("values", "elements: 1 instead of 12")
        call fgt1d_accumulator_destroy(accumulator)
    end subroutine

    subroutine settings
        type(fgt1d_accumulator) :: accumulator

        call fgt1d_transform(y, y, 0.0_dp, u(:12), error)
        call check_refused(error, FGT1D_ERROR_DELTA, "delta must be positive")
        call check(error%index == 0, "no element is at fault")
        call fgt1d_accumulator_create(accumulator, 1.0_dp, error, fgt1d_options(threads=-1))
        call check_refused(error, FGT1D_ERROR_OPTION, "threads is negative")
    end subroutine

    subroutine handles
        type(fgt1d_accumulator) :: accumulator, other
        type(fgt1d_plan_info) :: info

        call fgt1d_plan_destroy(plan)
        call fgt1d_plan_set_delta(plan, 1.0_dp, error)
        call check_refused(error, FGT1D_ERROR_NULL, "plan" // missing)
        call fgt1d_plan_describe(plan, info, error)
        call check_refused(error, FGT1D_ERROR_NULL, "plan" // missing)
        call fgt1d_plan_create(plan, bad, 1.0_dp, error)
        call check_refused(error, FGT1D_ERROR_NOT_FINITE, "sources(11) is not finite")
        call fgt1d_plan_apply(plan, y, u(:12), error)
        call check_refused(error, FGT1D_ERROR_NULL, "plan" // missing)

        call fgt1d_accumulator_create(accumulator, 1.0_dp, error)
        call fgt1d_accumulator_merge(accumulator, other, error)
        call check_refused(error, FGT1D_ERROR_NULL, "other" // missing)
        call fgt1d_accumulator_destroy(accumulator)
        call fgt1d_accumulator_add(accumulator, y, y, error)
        call check_refused(error, FGT1D_ERROR_NULL, "accumulator" // missing)
    end subroutine

    ! No address space holds a copy of this section, whose elements are never read.
    subroutine no_memory
        real(dp), target :: start(1)
        real(dp), pointer :: vast(:)
        type(c_ptr) :: address

        address = c_loc(start)
        call c_f_pointer(address, vast, [2_c_int64_t**58])
        call fgt1d_plan_create(plan, vast(::2), 1.0_dp, error)
        call check_refused(error, FGT1D_ERROR_MEMORY, &
                           "sources is not contiguous, and there is no memory for a copy")
    end subroutine
end program
