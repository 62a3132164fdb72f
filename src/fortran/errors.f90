! The outcome of a call, in Fortran's terms. Messages are built in place, with no I/O and no
! temporaries, so that reporting a lack of memory needs none.
module fgt1d_errors
    use, intrinsic :: iso_c_binding
    use fgt1d_constants
    use fgt1d_strings, only: read_string
    implicit none
    private
    public :: failed, fail, check_created, check_extent, record

    type, public :: fgt1d_error
        integer :: status = FGT1D_OK
        character(32) :: argument = "" ! blank if none is at fault
        integer(c_int64_t) :: index = 0 ! the first bad element, from 1; 0 if none is at fault
        integer(c_int64_t) :: column = 0 ! its column in a batch; otherwise 0
        character(256) :: message = "" ! all of this in one line
    end type

    type, bind(c) :: c_error
        integer(c_int) :: status
        type(c_ptr) :: argument
        integer(c_int64_t) :: index
        type(c_ptr) :: message
    end type

    interface
        type(c_ptr) function c_last_error() bind(c, name="fgt1d_last_error")
            import
        end function
    end interface

contains

    pure logical function failed(error)
        type(fgt1d_error), intent(in) :: error
        failed = error%status /= FGT1D_OK
    end function

    ! Adds the words, and then the number, to the message.
    subroutine append(error, words, number)
        type(fgt1d_error), intent(inout) :: error
        character(*), intent(in) :: words
        integer(c_int64_t), intent(in), optional :: number
        character(19) :: digits
        integer(c_int64_t) :: rest
        integer :: used, first

        used = len_trim(error%message)
        error%message(used + 1:) = words
        if (.not. present(number)) return
        rest = number
        do first = len(digits), 1, -1
            digits(first:first) = achar(iachar("0") + mod(rest, 10_c_int64_t))
            rest = rest / 10
            if (rest == 0) exit
        end do
        error%message(used + len(words) + 1:) = digits(first:)
    end subroutine

    ! The message is the argument's name, then the complaint.
    subroutine fail(error, status, argument, complaint)
        type(fgt1d_error), intent(out) :: error
        integer(c_int), intent(in) :: status
        character(*), intent(in) :: argument, complaint
        error%status = status
        error%argument = argument
        error%message = argument
        call append(error, complaint)
    end subroutine

    ! Like every check, this keeps an earlier failure.
    subroutine check_created(argument, handle, error)
        character(*), intent(in) :: argument
        type(c_ptr), intent(in) :: handle
        type(fgt1d_error), intent(inout) :: error
        if (failed(error) .or. c_associated(handle)) return
        call fail(error, FGT1D_ERROR_NULL, argument, " was not created, or has been destroyed")
    end subroutine

    subroutine check_extent(argument, extent, needed, units, error)
        character(*), intent(in) :: argument, units
        integer(c_int64_t), intent(in) :: extent, needed
        type(fgt1d_error), intent(inout) :: error
        if (failed(error) .or. extent == needed) return
        call fail(error, FGT1D_ERROR_COUNT, argument, " has the wrong number of")
        error%message(len_trim(error%message) + 2:) = units
        call append(error, ": ", extent)
        call append(error, " instead of ", needed)
    end subroutine

    ! Takes the status of the C call just made. For a batch, the length of a vector is rows, or
    ! columns if the vectors are rows.
    ! C's "strengths[3] is not finite" becomes "strengths(4) ..." or "strengths(2, 2) ...".
    subroutine record(status, error, rows, columns)
        integer(c_int), intent(in) :: status
        type(fgt1d_error), intent(out) :: error
        integer(c_int64_t), intent(in), optional :: rows, columns
        type(c_error), pointer :: latest
        character(len(error%message)) :: original

        if (status == FGT1D_OK) return
        call c_f_pointer(c_last_error(), latest)
        error%status = status
        call read_string(latest%argument, error%argument)
        call read_string(latest%message, error%message)
        if (latest%index < 0) return

        error%index = latest%index + 1
        if (present(rows)) then
            error%index = mod(latest%index, rows) + 1
            error%column = latest%index / rows + 1
        else if (present(columns)) then
            error%index = latest%index / columns + 1
            error%column = mod(latest%index, columns) + 1
        end if
        original = error%message
        error%message = original(:index(original, "[") - 1)
        call append(error, "(", error%index)
        if (error%column > 0) call append(error, ", ", error%column)
        call append(error, ")")
        call append(error, original(index(original, "]") + 1:))
    end subroutine
end module
