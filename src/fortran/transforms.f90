! The transform, in one call or through a plan. Without targets, it is evaluated at the sources.
module fgt1d_transforms
    use, intrinsic :: iso_c_binding
    use fgt1d_arrays
    use fgt1d_errors
    use fgt1d_structs
    implicit none
    private
    public :: fgt1d_transform, fgt1d_plan_create, fgt1d_plan_apply, fgt1d_plan_set_delta
    public :: fgt1d_plan_describe, fgt1d_plan_destroy, fgt1d_plan_apply_rows
    public :: fgt1d_transform_widths, fgt1d_plan_create_widths

    type, public :: fgt1d_plan
        private
        type(c_ptr) :: handle = c_null_ptr
        integer(c_int64_t) :: n_sources = 0, n_targets = 0
    end type

    interface fgt1d_plan_apply
        module procedure apply_to_vector, apply_to_columns
    end interface

    interface
        integer(c_int) function c_transform(n_sources, sources, strengths, n_targets, targets, &
                                            delta, values, options) bind(c, name="fgt1d_transform")
            import
            integer(c_int64_t), value :: n_sources, n_targets
            type(c_ptr), value :: sources, strengths, targets, values
            real(c_double), value :: delta
            type(fgt1d_options), intent(in), optional :: options
        end function

        integer(c_int) function c_create(plan, n_sources, sources, n_targets, targets, delta, &
                                         options) bind(c, name="fgt1d_plan_create")
            import
            type(c_ptr), intent(out) :: plan
            integer(c_int64_t), value :: n_sources, n_targets
            type(c_ptr), value :: sources, targets
            real(c_double), value :: delta
            type(fgt1d_options), intent(in), optional :: options
        end function

        integer(c_int) function c_transform_widths(n_sources, sources, strengths, n_targets, &
                                                   targets, deltas, values, options) &
            bind(c, name="fgt1d_transform_widths")
            import
            integer(c_int64_t), value :: n_sources, n_targets
            type(c_ptr), value :: sources, strengths, targets, deltas, values
            type(fgt1d_options), intent(in), optional :: options
        end function

        integer(c_int) function c_create_widths(plan, n_sources, sources, n_targets, targets, &
                                                deltas, options) &
            bind(c, name="fgt1d_plan_create_widths")
            import
            type(c_ptr), intent(out) :: plan
            integer(c_int64_t), value :: n_sources, n_targets
            type(c_ptr), value :: sources, targets, deltas
            type(fgt1d_options), intent(in), optional :: options
        end function

        integer(c_int) function c_apply_strided(plan, n_vectors, strengths, strength_stride, &
                                                strength_distance, values, value_stride, &
                                                value_distance) &
            bind(c, name="fgt1d_plan_apply_strided")
            import
            type(c_ptr), value :: plan, strengths, values
            integer(c_int64_t), value :: n_vectors, strength_stride, strength_distance
            integer(c_int64_t), value :: value_stride, value_distance
        end function

        integer(c_int) function c_apply(plan, n_vectors, strengths, values) &
            bind(c, name="fgt1d_plan_apply")
            import
            type(c_ptr), value :: plan, strengths, values
            integer(c_int64_t), value :: n_vectors
        end function

        integer(c_int) function c_set_delta(plan, delta) bind(c, name="fgt1d_plan_set_delta")
            import
            type(c_ptr), value :: plan
            real(c_double), value :: delta
        end function

        integer(c_int) function c_describe(plan, info) bind(c, name="fgt1d_plan_describe")
            import
            type(c_ptr), value :: plan
            type(fgt1d_plan_info), intent(inout) :: info
        end function

        subroutine c_destroy(plan) bind(c, name="fgt1d_plan_destroy")
            import
            type(c_ptr), value :: plan
        end subroutine
    end interface

contains

    subroutine fgt1d_transform(sources, strengths, delta, values, error, targets, options)
        real(c_double), intent(in), target :: sources(:), strengths(:)
        real(c_double), intent(in) :: delta
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:)
        type(fgt1d_options), intent(in), optional :: options
        type(c_view), target :: y, alpha, x, u

        call view_points("sources", sources, y, error)
        call view_input("strengths", strengths, y%n, alpha, error)
        call view_targets(targets, sources, y, x, error)
        call view_output("values", values, x%n, u, error)
        if (failed(error)) return
        call record(c_transform(y%n, y%address, alpha%address, x%n, x%address, delta, u%address, &
                                options), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine fgt1d_plan_create(plan, sources, delta, error, targets, options)
        type(fgt1d_plan), intent(out) :: plan
        real(c_double), intent(in), target :: sources(:)
        real(c_double), intent(in) :: delta
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:)
        type(fgt1d_options), intent(in), optional :: options
        type(c_view), target :: y, x

        call view_points("sources", sources, y, error)
        call view_targets(targets, sources, y, x, error)
        if (failed(error)) return
        call record(c_create(plan%handle, y%n, y%address, x%n, x%address, delta, options), error)
        plan%n_sources = y%n
        plan%n_targets = x%n
    end subroutine

    subroutine fgt1d_transform_widths(sources, strengths, deltas, values, error, targets, options)
        real(c_double), intent(in), target :: sources(:), strengths(:), deltas(:)
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:)
        type(fgt1d_options), intent(in), optional :: options
        type(c_view), target :: y, alpha, d, x, u

        call view_points("sources", sources, y, error)
        call view_input("strengths", strengths, y%n, alpha, error)
        call view_input("deltas", deltas, y%n, d, error)
        call view_targets(targets, sources, y, x, error)
        call view_output("values", values, x%n, u, error)
        if (failed(error)) return
        call record(c_transform_widths(y%n, y%address, alpha%address, x%n, x%address, d%address, &
                                       u%address, options), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine fgt1d_plan_create_widths(plan, sources, deltas, error, targets, options)
        type(fgt1d_plan), intent(out) :: plan
        real(c_double), intent(in), target :: sources(:), deltas(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:)
        type(fgt1d_options), intent(in), optional :: options
        type(c_view), target :: y, d, x

        call view_points("sources", sources, y, error)
        call view_input("deltas", deltas, y%n, d, error)
        call view_targets(targets, sources, y, x, error)
        if (failed(error)) return
        call record(c_create_widths(plan%handle, y%n, y%address, x%n, x%address, d%address, &
                                    options), error)
        plan%n_sources = y%n
        plan%n_targets = x%n
    end subroutine

    subroutine apply_to_vector(plan, strengths, values, error)
        type(fgt1d_plan), intent(in) :: plan
        real(c_double), intent(in), target :: strengths(:)
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: alpha, u

        call check_created("plan", plan%handle, error)
        call view_input("strengths", strengths, plan%n_sources, alpha, error)
        call view_output("values", values, plan%n_targets, u, error)
        if (failed(error)) return
        call record(c_apply(plan%handle, 1_c_int64_t, alpha%address, u%address), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine apply_to_columns(plan, strengths, values, error)
        type(fgt1d_plan), intent(in) :: plan
        real(c_double), intent(in), target :: strengths(:, :)
        real(c_double), intent(inout), target :: values(:, :)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: alpha, u
        integer(c_int64_t) :: columns

        columns = size(strengths, 2, c_int64_t)
        call check_created("plan", plan%handle, error)
        call view_batch("strengths", strengths, plan%n_sources, columns, .true., alpha, error)
        call view_batch("values", values, plan%n_targets, columns, .false., u, error)
        if (failed(error)) return
        call record(c_apply(plan%handle, columns, alpha%address, u%address), error, plan%n_sources)
        call copy_batch_back(u, values, error)
    end subroutine

    ! One vector to a row.
    subroutine fgt1d_plan_apply_rows(plan, strengths, values, error)
        type(fgt1d_plan), intent(in) :: plan
        real(c_double), intent(in), target :: strengths(:, :)
        real(c_double), intent(inout), target :: values(:, :)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: alpha, u
        integer(c_int64_t), parameter :: next = 1
        integer(c_int64_t) :: rows

        rows = size(strengths, 1, c_int64_t)
        call check_created("plan", plan%handle, error)
        call view_batch("strengths", strengths, rows, plan%n_sources, .true., alpha, error)
        call view_batch("values", values, rows, plan%n_targets, .false., u, error)
        if (failed(error)) return
        call record(c_apply_strided(plan%handle, rows, alpha%address, rows, next, u%address, rows, &
                                    next), error, columns=plan%n_sources)
        call copy_batch_back(u, values, error)
    end subroutine

    subroutine fgt1d_plan_set_delta(plan, delta, error)
        type(fgt1d_plan), intent(inout) :: plan
        real(c_double), intent(in) :: delta
        type(fgt1d_error), intent(out) :: error
        call check_created("plan", plan%handle, error)
        if (.not. failed(error)) call record(c_set_delta(plan%handle, delta), error)
    end subroutine

    subroutine fgt1d_plan_describe(plan, info, error)
        type(fgt1d_plan), intent(in) :: plan
        type(fgt1d_plan_info), intent(inout) :: info
        type(fgt1d_error), intent(out) :: error
        call check_created("plan", plan%handle, error)
        if (.not. failed(error)) call record(c_describe(plan%handle, info), error)
    end subroutine

    subroutine fgt1d_plan_destroy(plan)
        type(fgt1d_plan), intent(inout) :: plan
        call c_destroy(plan%handle)
        plan%handle = c_null_ptr
    end subroutine
end module
