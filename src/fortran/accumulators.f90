! Sources that arrive in chunks.
module fgt1d_accumulators
    use, intrinsic :: iso_c_binding
    use fgt1d_arrays
    use fgt1d_errors
    use fgt1d_structs
    implicit none
    private
    public :: fgt1d_accumulator_create, fgt1d_accumulator_add, fgt1d_accumulator_merge
    public :: fgt1d_accumulator_evaluate, fgt1d_accumulator_describe, fgt1d_accumulator_destroy

    type, public :: fgt1d_accumulator
        private
        type(c_ptr) :: handle = c_null_ptr
    end type

    interface
        integer(c_int) function c_create(accumulator, delta, options) &
            bind(c, name="fgt1d_accumulator_create")
            import
            type(c_ptr), intent(out) :: accumulator
            real(c_double), value :: delta
            type(fgt1d_options), intent(in), optional :: options
        end function

        integer(c_int) function c_add(accumulator, n_sources, sources, strengths) &
            bind(c, name="fgt1d_accumulator_add")
            import
            type(c_ptr), value :: accumulator, sources, strengths
            integer(c_int64_t), value :: n_sources
        end function

        integer(c_int) function c_merge(accumulator, other) bind(c, name="fgt1d_accumulator_merge")
            import
            type(c_ptr), value :: accumulator, other
        end function

        integer(c_int) function c_evaluate(accumulator, n_targets, targets, values) &
            bind(c, name="fgt1d_accumulator_evaluate")
            import
            type(c_ptr), value :: accumulator, targets, values
            integer(c_int64_t), value :: n_targets
        end function

        integer(c_int) function c_describe(accumulator, info) &
            bind(c, name="fgt1d_accumulator_describe")
            import
            type(c_ptr), value :: accumulator
            type(fgt1d_accumulator_info), intent(inout) :: info
        end function

        subroutine c_destroy(accumulator) bind(c, name="fgt1d_accumulator_destroy")
            import
            type(c_ptr), value :: accumulator
        end subroutine
    end interface

contains

    subroutine fgt1d_accumulator_create(accumulator, delta, error, options)
        type(fgt1d_accumulator), intent(out) :: accumulator
        real(c_double), intent(in) :: delta
        type(fgt1d_error), intent(out) :: error
        type(fgt1d_options), intent(in), optional :: options
        call record(c_create(accumulator%handle, delta, options), error)
    end subroutine

    subroutine fgt1d_accumulator_add(accumulator, sources, strengths, error)
        type(fgt1d_accumulator), intent(inout) :: accumulator
        real(c_double), intent(in), target :: sources(:), strengths(:)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: y, alpha

        call check_created("accumulator", accumulator%handle, error)
        call view_points("sources", sources, y, error)
        call view_input("strengths", strengths, y%n, alpha, error)
        if (failed(error)) return
        call record(c_add(accumulator%handle, y%n, y%address, alpha%address), error)
    end subroutine

    subroutine fgt1d_accumulator_merge(accumulator, other, error)
        type(fgt1d_accumulator), intent(inout) :: accumulator
        type(fgt1d_accumulator), intent(in) :: other
        type(fgt1d_error), intent(out) :: error

        call check_created("accumulator", accumulator%handle, error)
        call check_created("other", other%handle, error)
        if (.not. failed(error)) call record(c_merge(accumulator%handle, other%handle), error)
    end subroutine

    subroutine fgt1d_accumulator_evaluate(accumulator, targets, values, error)
        type(fgt1d_accumulator), intent(in) :: accumulator
        real(c_double), intent(in), target :: targets(:)
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: x, u

        call check_created("accumulator", accumulator%handle, error)
        call view_points("targets", targets, x, error)
        call view_output("values", values, x%n, u, error)
        if (failed(error)) return
        call record(c_evaluate(accumulator%handle, x%n, x%address, u%address), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine fgt1d_accumulator_describe(accumulator, info, error)
        type(fgt1d_accumulator), intent(in) :: accumulator
        type(fgt1d_accumulator_info), intent(inout) :: info
        type(fgt1d_error), intent(out) :: error
        call check_created("accumulator", accumulator%handle, error)
        if (.not. failed(error)) call record(c_describe(accumulator%handle, info), error)
    end subroutine

    subroutine fgt1d_accumulator_destroy(accumulator)
        type(fgt1d_accumulator), intent(inout) :: accumulator
        call c_destroy(accumulator%handle)
        accumulator%handle = c_null_ptr
    end subroutine
end module
