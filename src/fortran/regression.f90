! Kernel regression of y on x.
module fgt1d_regression
    use, intrinsic :: iso_c_binding
    use fgt1d_arrays
    use fgt1d_constants
    use fgt1d_errors
    use fgt1d_structs
    implicit none
    private
    public :: fgt1d_smooth, fgt1d_smooth_gaps, fgt1d_smooth_leave_one_out, fgt1d_smooth_bandwidth
    public :: fgt1d_smooth_columns, fgt1d_smooth_outlier

    type :: sample_views
        type(c_view) :: x, y, weights
    end type

    interface
        integer(c_int) function c_smooth(n_samples, x, y, weights, n_targets, targets, bandwidth, &
                                         degree, values, options) bind(c, name="fgt1d_smooth")
            import
            integer(c_int64_t), value :: n_samples, n_targets
            type(c_ptr), value :: x, y, weights, targets, values
            real(c_double), value :: bandwidth
            integer(c_int), value :: degree
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_columns(n_samples, x, n_columns, y, weights, n_targets, targets, &
                                          bandwidth, degree, derivative, values, standard_errors, &
                                          options) bind(c, name="fgt1d_smooth_columns")
            import
            integer(c_int64_t), value :: n_samples, n_columns, n_targets
            type(c_ptr), value :: x, y, weights, targets, values, standard_errors
            real(c_double), value :: bandwidth
            integer(c_int), value :: degree, derivative
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_outlier(n_samples, x, y, weights, bandwidth, degree, index, &
                                          options) bind(c, name="fgt1d_smooth_outlier")
            import
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: x, y, weights
            real(c_double), value :: bandwidth
            integer(c_int), value :: degree
            integer(c_int64_t), intent(inout) :: index
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_gaps(n_samples, x, weights, n_targets, targets, bandwidth, &
                                       in_gap, count, options) bind(c, name="fgt1d_smooth_gaps")
            import
            integer(c_int64_t), value :: n_samples, n_targets
            type(c_ptr), value :: x, weights, targets
            real(c_double), value :: bandwidth
            integer(c_signed_char), intent(out) :: in_gap(*)
            integer(c_int64_t), intent(out) :: count
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_leave_one_out(n_samples, x, y, weights, bandwidth, degree, &
                                                values, options) &
            bind(c, name="fgt1d_smooth_leave_one_out")
            import
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: x, y, weights, values
            real(c_double), value :: bandwidth
            integer(c_int), value :: degree
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_bandwidth(n_samples, x, y, weights, degree, info, options) &
            bind(c, name="fgt1d_smooth_bandwidth")
            import
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: x, y, weights
            integer(c_int), value :: degree
            type(fgt1d_bandwidth_info), intent(inout) :: info
            type(fgt1d_stats_options), intent(in), optional :: options
        end function
    end interface

contains

    subroutine view_samples(x, y, weights, views, error)
        real(c_double), intent(in), target :: x(:), y(:)
        real(c_double), intent(in), optional, target :: weights(:)
        type(sample_views), intent(out), target :: views
        type(fgt1d_error), intent(inout) :: error

        call view_points("x", x, views%x, error)
        call view_input("y", y, views%x%n, views%y, error)
        call view_input("weights", weights, views%x%n, views%weights, error)
    end subroutine

    subroutine fgt1d_smooth(x, y, bandwidth, degree, values, error, targets, weights, options)
        real(c_double), intent(in), target :: x(:), y(:)
        real(c_double), intent(in) :: bandwidth
        integer(c_int), intent(in) :: degree
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:), weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(sample_views), target :: s
        type(c_view), target :: at, fit

        call view_samples(x, y, weights, s, error)
        call view_targets(targets, x, s%x, at, error)
        call view_output("values", values, at%n, fit, error)
        if (failed(error)) return
        call record(c_smooth(s%x%n, s%x%address, s%y%address, s%weights%address, at%n, at%address, &
                             bandwidth, degree, fit%address, options), error)
        call copy_back(fit, values, error)
    end subroutine

    subroutine fgt1d_smooth_columns(x, y, bandwidth, degree, values, error, targets, weights, &
                                    derivative, standard_errors, options)
        real(c_double), intent(in), target :: x(:), y(:, :)
        real(c_double), intent(in) :: bandwidth
        integer(c_int), intent(in) :: degree
        real(c_double), intent(inout), target :: values(:, :)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:), weights(:)
        integer(c_int), intent(in), optional :: derivative
        real(c_double), intent(inout), optional, target :: standard_errors(:, :)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(sample_views), target :: s
        type(c_view), target :: at, fit, spread
        integer(c_int64_t) :: k
        integer(c_int) :: order, status

        k = size(y, 2, c_int64_t)
        order = 0
        if (present(derivative)) order = derivative
        call view_points("x", x, s%x, error)
        call view_batch("y", y, s%x%n, k, .true., s%y, error)
        call view_input("weights", weights, s%x%n, s%weights, error)
        call view_targets(targets, x, s%x, at, error)
        call view_batch("values", values, at%n, k, .false., fit, error)
        if (present(standard_errors)) &
            call view_batch("standard_errors", standard_errors, at%n, k, .false., spread, error)
        if (failed(error)) return
        status = c_columns(s%x%n, s%x%address, k, s%y%address, s%weights%address, at%n, &
                           at%address, bandwidth, degree, order, fit%address, spread%address, &
                           options)
        call record(status, error)
        if (error%argument == "y") call record(status, error, s%x%n)
        call copy_batch_back(fit, values, error)
        if (present(standard_errors)) call copy_batch_back(spread, standard_errors, error)
    end subroutine

    ! row is 0 if no outlier pulls the fit.
    subroutine fgt1d_smooth_outlier(x, y, bandwidth, degree, row, error, weights, options)
        real(c_double), intent(in), target :: x(:), y(:)
        real(c_double), intent(in) :: bandwidth
        integer(c_int), intent(in) :: degree
        integer(c_int64_t), intent(out) :: row
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(sample_views), target :: s

        row = -1
        call view_samples(x, y, weights, s, error)
        if (.not. failed(error)) &
            call record(c_outlier(s%x%n, s%x%address, s%y%address, s%weights%address, bandwidth, &
                                  degree, row, options), error)
        row = row + 1
    end subroutine

    subroutine fgt1d_smooth_gaps(x, targets, bandwidth, in_gap, error, weights, options)
        real(c_double), intent(in), target :: x(:), targets(:)
        real(c_double), intent(in) :: bandwidth
        logical, intent(inout) :: in_gap(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: samples, w, at
        integer(c_signed_char), allocatable :: marks(:)
        integer(c_int64_t) :: found
        integer :: status

        call view_points("x", x, samples, error)
        call view_input("weights", weights, samples%n, w, error)
        call view_points("targets", targets, at, error)
        call check_extent("in_gap", size(in_gap, kind=c_int64_t), at%n, "elements", error)
        if (failed(error)) return
        allocate (marks(at%n), stat=status)
        if (status /= 0) then
            call fail(error, FGT1D_ERROR_MEMORY, "in_gap", " needs a copy, and there is no memory")
            return
        end if
        call record(c_gaps(samples%n, samples%address, w%address, at%n, at%address, bandwidth, &
                           marks, found, options), error)
        if (.not. failed(error)) in_gap = marks /= 0
    end subroutine

    subroutine fgt1d_smooth_leave_one_out(x, y, bandwidth, degree, values, error, weights, options)
        real(c_double), intent(in), target :: x(:), y(:)
        real(c_double), intent(in) :: bandwidth
        integer(c_int), intent(in) :: degree
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(sample_views), target :: s
        type(c_view), target :: fit

        call view_samples(x, y, weights, s, error)
        call view_output("values", values, s%x%n, fit, error)
        if (failed(error)) return
        call record(c_leave_one_out(s%x%n, s%x%address, s%y%address, s%weights%address, bandwidth, &
                                    degree, fit%address, options), error)
        call copy_back(fit, values, error)
    end subroutine

    subroutine fgt1d_smooth_bandwidth(x, y, degree, info, error, weights, options)
        real(c_double), intent(in), target :: x(:), y(:)
        integer(c_int), intent(in) :: degree
        type(fgt1d_bandwidth_info), intent(inout) :: info
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(sample_views), target :: s

        call view_samples(x, y, weights, s, error)
        if (failed(error)) return
        call record(c_bandwidth(s%x%n, s%x%address, s%y%address, s%weights%address, degree, info, &
                                options), error)
    end subroutine
end module
