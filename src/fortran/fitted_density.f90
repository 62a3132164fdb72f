! A kernel density that is fitted once.
module fgt1d_fitted_density
    use, intrinsic :: iso_c_binding
    use fgt1d_arrays
    use fgt1d_constants
    use fgt1d_errors
    use fgt1d_structs
    implicit none
    private
    public :: fgt1d_density_create, fgt1d_density_evaluate, fgt1d_density_mass, fgt1d_density_draw
    public :: fgt1d_density_modes, fgt1d_density_hdi, fgt1d_density_describe, fgt1d_density_destroy

    ! Fortran ignores case, so C's name belongs to the constant FGT1D_DENSITY.
    type, public :: fgt1d_fitted
        private
        type(c_ptr) :: handle = c_null_ptr
    end type

    interface fgt1d_density_create
        module procedure create_with_one_bandwidth, create_with_bandwidths
    end interface

    interface fgt1d_density_evaluate
        module procedure evaluate_one, evaluate_many
    end interface

    interface
        integer(c_int) function c_create(density, n_samples, samples, weights, bandwidth, &
                                         bandwidths, options) bind(c, name="fgt1d_density_create")
            import
            type(c_ptr), intent(out) :: density
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: samples, weights, bandwidths
            real(c_double), value :: bandwidth
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_evaluate(density, function, n_arguments, arguments, values) &
            bind(c, name="fgt1d_density_evaluate")
            import
            type(c_ptr), value :: density, arguments, values
            integer(c_int), value :: function
            integer(c_int64_t), value :: n_arguments
        end function

        integer(c_int) function c_mass(density, low, high, mass) bind(c, name="fgt1d_density_mass")
            import
            type(c_ptr), value :: density
            real(c_double), value :: low, high
            real(c_double), intent(inout) :: mass
        end function

        integer(c_int) function c_draw(density, seed, n_draws, draws) &
            bind(c, name="fgt1d_density_draw")
            import
            type(c_ptr), value :: density, draws
            integer(c_int64_t), value :: seed, n_draws
        end function

        integer(c_int) function c_modes(density, capacity, positions, count) &
            bind(c, name="fgt1d_density_modes")
            import
            type(c_ptr), value :: density
            integer(c_int64_t), value :: capacity
            real(c_double), intent(inout) :: positions(*)
            integer(c_int64_t), intent(inout) :: count
        end function

        integer(c_int) function c_hdi(density, mass, capacity, intervals, count) &
            bind(c, name="fgt1d_density_hdi")
            import
            type(c_ptr), value :: density
            real(c_double), value :: mass
            integer(c_int64_t), value :: capacity
            real(c_double), intent(inout) :: intervals(2, *)
            integer(c_int64_t), intent(inout) :: count
        end function

        integer(c_int) function c_describe(density, info) bind(c, name="fgt1d_density_describe")
            import
            type(c_ptr), value :: density
            type(fgt1d_density_info), intent(inout) :: info
        end function

        subroutine c_destroy(density) bind(c, name="fgt1d_density_destroy")
            import
            type(c_ptr), value :: density
        end subroutine
    end interface

contains

    subroutine create(density, samples, bandwidth, bandwidths, error, weights, options)
        type(fgt1d_fitted), intent(out) :: density
        real(c_double), intent(in), target :: samples(:)
        real(c_double), intent(in) :: bandwidth
        real(c_double), intent(in), optional, target :: bandwidths(:), weights(:)
        type(fgt1d_error), intent(out) :: error
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: y, w, h

        call view_points("samples", samples, y, error)
        call view_input("weights", weights, y%n, w, error)
        call view_input("bandwidths", bandwidths, y%n, h, error)
        if (failed(error)) return
        call record(c_create(density%handle, y%n, y%address, w%address, bandwidth, h%address, &
                             options), error)
    end subroutine

    subroutine create_with_one_bandwidth(density, samples, bandwidth, error, weights, options)
        type(fgt1d_fitted), intent(out) :: density
        real(c_double), intent(in) :: samples(:), bandwidth
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        call create(density, samples, bandwidth, error=error, weights=weights, options=options)
    end subroutine

    subroutine create_with_bandwidths(density, samples, bandwidths, error, weights, options)
        type(fgt1d_fitted), intent(out) :: density
        real(c_double), intent(in) :: samples(:), bandwidths(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        ! Without samples C sees no array, and would blame a bandwidth of 0.
        call create(density, samples, 1.0_c_double, bandwidths, error, weights, options)
    end subroutine

    subroutine evaluate_many(density, function, arguments, values, error)
        type(fgt1d_fitted), intent(in) :: density
        integer(c_int), intent(in) :: function
        real(c_double), intent(in), target :: arguments(:)
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: x, u

        call check_created("density", density%handle, error)
        call view_points("arguments", arguments, x, error)
        call view_output("values", values, x%n, u, error)
        if (failed(error)) return
        call record(c_evaluate(density%handle, function, x%n, x%address, u%address), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine evaluate_one(density, function, argument, value, error)
        type(fgt1d_fitted), intent(in) :: density
        integer(c_int), intent(in) :: function
        real(c_double), intent(in) :: argument
        real(c_double), intent(inout) :: value
        type(fgt1d_error), intent(out) :: error
        real(c_double) :: values(1)

        call evaluate_many(density, function, [argument], values, error)
        if (.not. failed(error)) value = values(1)
    end subroutine

    subroutine fgt1d_density_mass(density, low, high, mass, error)
        type(fgt1d_fitted), intent(in) :: density
        real(c_double), intent(in) :: low, high
        real(c_double), intent(inout) :: mass
        type(fgt1d_error), intent(out) :: error
        call check_created("density", density%handle, error)
        if (.not. failed(error)) call record(c_mass(density%handle, low, high, mass), error)
    end subroutine

    subroutine fgt1d_density_draw(density, seed, draws, error)
        type(fgt1d_fitted), intent(in) :: density
        integer(c_int64_t), intent(in) :: seed
        real(c_double), intent(inout), target :: draws(:)
        type(fgt1d_error), intent(out) :: error
        type(c_view), target :: u

        call check_created("density", density%handle, error)
        call view_output("draws", draws, size(draws, kind=c_int64_t), u, error)
        if (failed(error)) return
        call record(c_draw(density%handle, seed, u%n, u%address), error)
        call copy_back(u, draws, error)
    end subroutine

    ! The modes, or with a mass the intervals, in the first count columns.
    subroutine list(density, argument, found, count, error, mass)
        type(fgt1d_fitted), intent(in) :: density
        character(*), intent(in) :: argument
        real(c_double), allocatable, intent(out) :: found(:, :)
        integer(c_int64_t), intent(out) :: count
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional :: mass
        type(fgt1d_density_info) :: info
        integer(c_int64_t) :: capacity
        integer :: status

        call fgt1d_density_describe(density, info, error)
        ! Room for a result a sample is nearly always enough, and costs only the pages written.
        count = info%n_samples + 2
        capacity = 0
        do while (count > capacity .and. .not. failed(error))
            capacity = count
            if (allocated(found)) deallocate (found, stat=status)
            allocate (found(merge(2, 1, present(mass)), capacity), stat=status)
            if (status /= 0) then
                call fail_memory(argument, error)
            else if (present(mass)) then
                call record(c_hdi(density%handle, mass, capacity, found, count), error)
            else
                call record(c_modes(density%handle, capacity, found, count), error)
            end if
        end do
    end subroutine

    subroutine fail_memory(argument, error)
        character(*), intent(in) :: argument
        type(fgt1d_error), intent(out) :: error
        call fail(error, FGT1D_ERROR_MEMORY, argument, " cannot be allocated: out of memory")
    end subroutine

    subroutine fgt1d_density_modes(density, positions, error)
        type(fgt1d_fitted), intent(in) :: density
        real(c_double), allocatable, intent(out) :: positions(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), allocatable :: found(:, :)
        integer(c_int64_t) :: count
        integer :: status

        call list(density, "positions", found, count, error)
        if (failed(error)) return
        allocate (positions(count), stat=status)
        if (status == 0) positions(:) = found(1, :count)
        if (status /= 0) call fail_memory("positions", error)
    end subroutine

    subroutine fgt1d_density_hdi(density, mass, intervals, error)
        type(fgt1d_fitted), intent(in) :: density
        real(c_double), intent(in) :: mass
        real(c_double), allocatable, intent(out) :: intervals(:, :)
        type(fgt1d_error), intent(out) :: error
        real(c_double), allocatable :: found(:, :)
        integer(c_int64_t) :: count
        integer :: status

        call list(density, "intervals", found, count, error, mass)
        if (failed(error)) return
        allocate (intervals(2, count), stat=status)
        if (status == 0) intervals(:, :) = found(:, :count)
        if (status /= 0) call fail_memory("intervals", error)
    end subroutine

    subroutine fgt1d_density_describe(density, info, error)
        type(fgt1d_fitted), intent(in) :: density
        type(fgt1d_density_info), intent(inout) :: info
        type(fgt1d_error), intent(out) :: error
        call check_created("density", density%handle, error)
        if (.not. failed(error)) call record(c_describe(density%handle, info), error)
    end subroutine

    subroutine fgt1d_density_destroy(density)
        type(fgt1d_fitted), intent(inout) :: density
        call c_destroy(density%handle)
        density%handle = c_null_ptr
    end subroutine
end module
