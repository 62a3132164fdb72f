! Stopping a long call, as <fgt1d/fgt1d.h> describes.
module fgt1d_cancellation
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: fgt1d_cancel_check, fgt1d_set_cancel_check

    ! A specific procedure may not share its name with the C function.
    interface fgt1d_set_cancel_check
        module procedure set_cancel_check
    end interface

    abstract interface
        integer(c_int) function fgt1d_cancel_check(context) bind(c)
            import
            type(c_ptr), value :: context
        end function
    end interface

    interface
        subroutine c_set_cancel_check(check, context) bind(c, name="fgt1d_set_cancel_check")
            import
            type(c_funptr), value :: check
            type(c_ptr), value :: context
        end subroutine
    end interface

contains

    ! With no arguments, removes the calling thread's check.
    subroutine set_cancel_check(check, context)
        procedure(fgt1d_cancel_check), optional :: check
        type(c_ptr), intent(in), optional :: context
        type(c_funptr) :: given_check
        type(c_ptr) :: given_context

        given_check = c_null_funptr
        given_context = c_null_ptr
        if (present(check)) given_check = c_funloc(check)
        if (present(context)) given_context = context
        call c_set_cancel_check(given_check, given_context)
    end subroutine
end module
