! Prints a constant, or a field's name, type, offset and bits, as mirror.h does.
module mirror_lines
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: show_number, show_field

    interface show_field
        module procedure show_int32, show_int64, show_real, show_pointer
    end interface

contains

    subroutine show_number(name, value)
        character(*), intent(in) :: name
        integer(c_int64_t), intent(in) :: value
        print "(a, 1x, i0)", name, value
    end subroutine

    subroutine show(name, type, whole, field, bits)
        character(*), intent(in) :: name, type
        type(c_ptr), intent(in) :: whole, field
        integer(c_int64_t), intent(in) :: bits
        print "(2x, a, 1x, a, ' at ', i0, ' = ', i0)", name, type, &
            transfer(field, 0_c_intptr_t) - transfer(whole, 0_c_intptr_t), bits
    end subroutine

    subroutine show_int32(name, whole, field)
        character(*), intent(in) :: name
        type(c_ptr), intent(in) :: whole
        integer(c_int32_t), intent(in), target :: field
        call show(name, "integer*4", whole, c_loc(field), int(field, c_int64_t))
    end subroutine

    subroutine show_int64(name, whole, field)
        character(*), intent(in) :: name
        type(c_ptr), intent(in) :: whole
        integer(c_int64_t), intent(in), target :: field
        call show(name, "integer*8", whole, c_loc(field), field)
    end subroutine

    subroutine show_real(name, whole, field)
        character(*), intent(in) :: name
        type(c_ptr), intent(in) :: whole
        real(c_double), intent(in), target :: field
        call show(name, "real*8", whole, c_loc(field), transfer(field, 0_c_int64_t))
    end subroutine

    subroutine show_pointer(name, whole, field)
        character(*), intent(in) :: name
        type(c_ptr), intent(in) :: whole
        type(c_ptr), intent(in), target :: field
        call show(name, "pointer*8", whole, c_loc(field), transfer(field, 0_c_int64_t))
    end subroutine
end module
