! The calls of <fgt1d/mpi.h>. comm is an INTEGER handle, or the MPI_VAL of a TYPE(MPI_Comm).
!
! A rank whose arrays are refused here must still enter the collective call, or the others would
! wait for ever. It enters with a negative count, which C refuses on every rank.
module fgt1d_mpi
    use, intrinsic :: iso_c_binding
    use fgt1d_arrays
    use fgt1d_constants
    use fgt1d_errors
    use fgt1d_structs
    implicit none
    private
    public :: fgt1d_mpi_transform, fgt1d_mpi_plan_create, fgt1d_mpi_plan_apply
    public :: fgt1d_mpi_plan_destroy

    type, public :: fgt1d_mpi_plan
        private
        type(c_ptr) :: handle = c_null_ptr
        integer(c_int64_t) :: n_sources = 0, n_targets = 0
    end type

    interface fgt1d_mpi_plan_apply
        module procedure apply_to_vector, apply_to_columns
    end interface

    interface
        integer(c_int) function c_transform(n_sources, sources, strengths, n_targets, targets, &
                                            delta, values, options, comm) &
            bind(c, name="fgt1d_mpi_transform_f")
            import
            integer(c_int64_t), value :: n_sources, n_targets
            type(c_ptr), value :: sources, strengths, targets, values
            real(c_double), value :: delta
            type(fgt1d_options), intent(in), optional :: options
            integer(c_int), value :: comm
        end function

        integer(c_int) function c_create(plan, n_sources, sources, n_targets, targets, delta, &
                                         options, comm) bind(c, name="fgt1d_mpi_plan_create_f")
            import
            type(c_ptr), intent(out) :: plan
            integer(c_int64_t), value :: n_sources, n_targets
            type(c_ptr), value :: sources, targets
            real(c_double), value :: delta
            type(fgt1d_options), intent(in), optional :: options
            integer(c_int), value :: comm
        end function

        integer(c_int) function c_apply(plan, n_vectors, strengths, values) &
            bind(c, name="fgt1d_mpi_plan_apply")
            import
            type(c_ptr), value :: plan, strengths, values
            integer(c_int64_t), value :: n_vectors
        end function

        subroutine c_destroy(plan) bind(c, name="fgt1d_mpi_plan_destroy")
            import
            type(c_ptr), value :: plan
        end subroutine
    end interface

contains

    pure integer(c_int64_t) function unless_refused(count, refusal)
        integer(c_int64_t), intent(in) :: count
        type(fgt1d_error), intent(in) :: refusal
        unless_refused = merge(-1_c_int64_t, count, failed(refusal))
    end function

    ! Every rank takes C's status. Only one that was refused knows the reason.
    subroutine record_collective(status, count_name, refusal, error)
        integer(c_int), intent(in) :: status
        character(*), intent(in) :: count_name
        type(fgt1d_error), intent(in) :: refusal
        type(fgt1d_error), intent(out) :: error
        character(*), parameter :: complaint = " is negative"
        character(len(error%message)) :: original
        integer :: at

        call record(status, error)
        if (error%argument /= count_name .or. index(error%message, complaint) == 0) return
        if (failed(refusal)) then
            error%argument = refusal%argument
            error%message = refusal%message
            return
        end if
        original = error%message
        at = index(original, count_name)
        error%argument = ""
        error%message(at:) = "an array has the wrong size or could not be copied"
        at = at + len(count_name) + len(complaint)
        error%message(len_trim(error%message) + 1:) = original(at:)
    end subroutine

    subroutine fgt1d_mpi_transform(sources, strengths, delta, values, comm, error, targets, options)
        real(c_double), intent(in), target :: sources(:), strengths(:)
        real(c_double), intent(in) :: delta
        real(c_double), intent(inout), target :: values(:)
        integer(c_int), intent(in) :: comm
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:)
        type(fgt1d_options), intent(in), optional :: options
        type(c_view), target :: y, alpha, x, u
        type(fgt1d_error) :: refusal
        integer(c_int) :: status

        call view_points("sources", sources, y, refusal)
        call view_input("strengths", strengths, y%n, alpha, refusal)
        call view_targets(targets, sources, y, x, refusal)
        call view_output("values", values, x%n, u, refusal)
        status = c_transform(unless_refused(y%n, refusal), y%address, alpha%address, x%n, &
                             x%address, delta, u%address, options, comm)
        call record_collective(status, "n_sources", refusal, error)
        call copy_back(u, values, error)
    end subroutine

    subroutine fgt1d_mpi_plan_create(plan, sources, delta, comm, error, targets, options)
        type(fgt1d_mpi_plan), intent(out) :: plan
        real(c_double), intent(in), target :: sources(:)
        real(c_double), intent(in) :: delta
        integer(c_int), intent(in) :: comm
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:)
        type(fgt1d_options), intent(in), optional :: options
        type(c_view), target :: y, x
        type(fgt1d_error) :: refusal
        integer(c_int) :: status

        call view_points("sources", sources, y, refusal)
        call view_targets(targets, sources, y, x, refusal)
        status = c_create(plan%handle, unless_refused(y%n, refusal), y%address, x%n, x%address, &
                          delta, options, comm)
        call record_collective(status, "n_sources", refusal, error)
        plan%n_sources = y%n
        plan%n_targets = x%n
    end subroutine

    subroutine apply_to_views(plan, columns, alpha, u, refusal, error)
        type(fgt1d_mpi_plan), intent(inout) :: plan
        integer(c_int64_t), intent(in) :: columns
        type(c_view), intent(in), target :: alpha, u
        type(fgt1d_error), intent(in) :: refusal
        type(fgt1d_error), intent(out) :: error
        integer(c_int) :: status

        call check_created("plan", plan%handle, error)
        if (failed(error)) return
        status = c_apply(plan%handle, unless_refused(columns, refusal), alpha%address, u%address)
        call record_collective(status, "n_vectors", refusal, error)
    end subroutine

    subroutine apply_to_vector(plan, strengths, values, error)
        type(fgt1d_mpi_plan), intent(inout) :: plan
        real(c_double), intent(in), target :: strengths(:)
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: alpha, u
        type(fgt1d_error) :: refusal

        call view_input("strengths", strengths, plan%n_sources, alpha, refusal)
        call view_output("values", values, plan%n_targets, u, refusal)
        call apply_to_views(plan, 1_c_int64_t, alpha, u, refusal, error)
        call copy_back(u, values, error)
    end subroutine

    subroutine apply_to_columns(plan, strengths, values, error)
        type(fgt1d_mpi_plan), intent(inout) :: plan
        real(c_double), intent(in), target :: strengths(:, :)
        real(c_double), intent(inout), target :: values(:, :)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: alpha, u
        type(fgt1d_error) :: refusal
        integer(c_int64_t) :: columns

        columns = size(strengths, 2, c_int64_t)
        call view_batch("strengths", strengths, plan%n_sources, columns, .true., alpha, refusal)
        call view_batch("values", values, plan%n_targets, columns, .false., u, refusal)
        call apply_to_views(plan, columns, alpha, u, refusal, error)
        call copy_batch_back(u, values, error)
    end subroutine

    subroutine fgt1d_mpi_plan_destroy(plan)
        type(fgt1d_mpi_plan), intent(inout) :: plan
        call c_destroy(plan%handle)
        plan%handle = c_null_ptr
    end subroutine
end module
