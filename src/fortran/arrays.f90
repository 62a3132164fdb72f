! Assumed-shape arrays as C takes them. A contiguous one is passed where it lies. Any other is
! copied here and not by the compiler, which would stop the program if memory ran out.
!
! The arrays given to these procedures, and the views, must be targets. Each does nothing after a
! failure, so that a caller checks once.
module fgt1d_arrays
    use, intrinsic :: iso_c_binding
    use fgt1d_constants
    use fgt1d_errors
    implicit none
    private
    public :: view_points, view_targets, view_input, view_output, view_batch, copy_back
    public :: copy_batch_back

    type, public :: c_view
        type(c_ptr) :: address = c_null_ptr ! null for an empty or absent array
        integer(c_int64_t) :: n = 0
        real(c_double), allocatable :: copy(:, :)
    end type

contains

    subroutine make_room(argument, rows, columns, view, error)
        character(*), intent(in) :: argument
        integer(c_int64_t), intent(in) :: rows, columns
        type(c_view), intent(inout), target :: view
        type(fgt1d_error), intent(inout) :: error
        integer :: status

        allocate (view%copy(rows, columns), stat=status)
        if (status == 0) then
            view%address = c_loc(view%copy)
        else
            call fail(error, FGT1D_ERROR_MEMORY, argument, &
                      " is not contiguous, and there is no memory for a copy")
        end if
    end subroutine

    ! Room for n results, which copy_back delivers.
    subroutine view_output(argument, array, n, view, error)
        character(*), intent(in) :: argument
        real(c_double), target :: array(:)
        integer(c_int64_t), intent(in) :: n
        type(c_view), intent(out), target :: view
        type(fgt1d_error), intent(inout) :: error

        call check_extent(argument, size(array, kind=c_int64_t), n, "elements", error)
        view%n = n
        if (failed(error) .or. n == 0) return
        view%address = c_loc(array(1))
        if (.not. is_contiguous(array)) call make_room(argument, n, 1_c_int64_t, view, error)
    end subroutine

    subroutine copy_back(view, array, error)
        type(c_view), intent(in) :: view
        real(c_double), intent(inout) :: array(:)
        type(fgt1d_error), intent(in) :: error
        if (allocated(view%copy) .and. .not. failed(error)) array = view%copy(:, 1)
    end subroutine

    ! An input that must have n elements, if it is present.
    subroutine view_input(argument, array, n, view, error)
        character(*), intent(in) :: argument
        real(c_double), intent(in), optional, target :: array(:)
        integer(c_int64_t), intent(in) :: n
        type(c_view), intent(out), target :: view
        type(fgt1d_error), intent(inout) :: error
        integer(c_int64_t) :: i

        if (.not. present(array)) return
        call view_output(argument, array, n, view, error)
        if (.not. allocated(view%copy)) return
        ! An array assignment between two targets would go through a temporary.
        do i = 1, n
            view%copy(i, 1) = array(i)
        end do
    end subroutine

    ! An input of any size.
    subroutine view_points(argument, array, view, error)
        character(*), intent(in) :: argument
        real(c_double), intent(in), target :: array(:)
        type(c_view), intent(out), target :: view
        type(fgt1d_error), intent(inout) :: error
        call view_input(argument, array, size(array, kind=c_int64_t), view, error)
    end subroutine

    ! Targets that are absent, or are the sources' own elements, get the sources' address, by which
    ! C knows the identical case.
    subroutine view_targets(targets, sources, source_view, view, error)
        real(c_double), intent(in), optional, target :: targets(:)
        real(c_double), intent(in), target :: sources(:)
        type(c_view), intent(in) :: source_view
        type(c_view), intent(out), target :: view
        type(fgt1d_error), intent(inout) :: error
        real(c_double), pointer :: same(:)

        view%address = source_view%address
        view%n = source_view%n
        if (.not. present(targets)) return
        same => sources
        if (.not. associated(same, targets)) call view_points("targets", targets, view, error)
    end subroutine

    ! Vectors as columns: an input, or room for results that copy_batch_back delivers.
    subroutine view_batch(argument, array, rows, columns, is_input, view, error)
        character(*), intent(in) :: argument
        real(c_double), target :: array(:, :)
        integer(c_int64_t), intent(in) :: rows, columns
        logical, intent(in) :: is_input
        type(c_view), intent(out), target :: view
        type(fgt1d_error), intent(inout) :: error
        integer(c_int64_t) :: i, j

        call check_extent(argument, size(array, 1, c_int64_t), rows, "rows", error)
        call check_extent(argument, size(array, 2, c_int64_t), columns, "columns", error)
        if (failed(error) .or. rows == 0 .or. columns == 0) return
        view%address = c_loc(array(1, 1))
        if (.not. is_contiguous(array)) call make_room(argument, rows, columns, view, error)
        if (.not. (allocated(view%copy) .and. is_input)) return
        do j = 1, columns
            do i = 1, rows
                view%copy(i, j) = array(i, j)
            end do
        end do
    end subroutine

    subroutine copy_batch_back(view, array, error)
        type(c_view), intent(in) :: view
        real(c_double), intent(inout) :: array(:, :)
        type(fgt1d_error), intent(in) :: error
        if (allocated(view%copy) .and. .not. failed(error)) array = view%copy
    end subroutine
end module
