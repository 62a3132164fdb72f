! C's static strings as Fortran ones. Results have computed lengths, since gfortran keeps the length
! of an allocatable result in a static variable that threads would share.
module fgt1d_strings
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: fgt1d_string, fgt1d_version, fgt1d_warning_string, read_string

    interface
        pure integer(c_size_t) function strlen(string) bind(c)
            import
            type(c_ptr), value :: string
        end function

        pure type(c_ptr) function c_version() bind(c, name="fgt1d_version")
            import
        end function

        pure type(c_ptr) function c_warning_string(warning) bind(c, name="fgt1d_warning_string")
            import
            integer(c_int), value :: warning
        end function
    end interface

contains

    pure integer function string_length(string)
        type(c_ptr), intent(in) :: string
        string_length = 0
        if (c_associated(string)) string_length = int(strlen(string))
    end function

    ! Cuts or pads, as an assignment does.
    subroutine read_string(string, text)
        type(c_ptr), intent(in) :: string
        character(*), intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: i

        text = ""
        if (.not. c_associated(string)) return
        call c_f_pointer(string, letters, [string_length(string)])
        do i = 1, min(len(text), size(letters))
            text(i:i) = letters(i)
        end do
    end subroutine

    function fgt1d_string(string) result(text)
        type(c_ptr), intent(in) :: string
        character(string_length(string)) :: text
        call read_string(string, text)
    end function

    function fgt1d_version() result(text)
        character(string_length(c_version())) :: text
        call read_string(c_version(), text)
    end function

    function fgt1d_warning_string(warning) result(text)
        integer(c_int64_t), intent(in) :: warning
        character(string_length(c_warning_string(int(warning, c_int)))) :: text
        call read_string(c_warning_string(int(warning, c_int)), text)
    end function
end module
