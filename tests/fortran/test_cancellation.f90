! A Fortran function as the cancel check.
module stopping
    use, intrinsic :: iso_c_binding
    implicit none
contains
    integer(c_int) function count_and_stop(context) bind(c)
        type(c_ptr), value :: context
        integer(c_int), pointer :: calls
        call c_f_pointer(context, calls)
        calls = calls + 1
        count_and_stop = 1
    end function
end module

program test_cancellation
    use checks
    use stopping
    implicit none

    integer(c_int), target, volatile :: calls = 0
    real(dp) :: y(100), u(100)
    type(fgt1d_options) :: options
    type(fgt1d_error) :: error

    y = uniform(100, 1)
    options%method = FGT1D_METHOD_DIRECT
    call fgt1d_set_cancel_check(count_and_stop, c_loc(calls))
    call fgt1d_transform(y, y, 1.0_dp, u, error, options=options)
    call check(error%status == FGT1D_ERROR_CANCELLED, "the status")
    call check(error%message == "the call was cancelled", "the message")

    call fgt1d_set_cancel_check()
    call fgt1d_transform(y, y, 1.0_dp, u, error, options=options)
    call check_transform(error, u, y, y, 1.0_dp, y, "once the check is removed")
    call check(calls == 1, "the check got its context, once")
end program
