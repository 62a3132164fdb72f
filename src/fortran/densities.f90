! Kernel density estimates and their bandwidths.
module fgt1d_densities
    use, intrinsic :: iso_c_binding
    use fgt1d_arrays
    use fgt1d_constants
    use fgt1d_errors
    use fgt1d_structs
    implicit none
    private
    public :: fgt1d_kde, fgt1d_kde_leave_one_out, fgt1d_kde_mass, fgt1d_bandwidth
    public :: fgt1d_kde_widths, fgt1d_adaptive_bandwidths

    interface
        integer(c_int) function c_kde(n_samples, samples, weights, n_targets, targets, bandwidth, &
                                      quantity, values, options) bind(c, name="fgt1d_kde")
            import
            integer(c_int64_t), value :: n_samples, n_targets
            type(c_ptr), value :: samples, weights, targets, values
            real(c_double), value :: bandwidth
            integer(c_int), value :: quantity
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_kde_widths(n_samples, samples, weights, n_targets, targets, &
                                             bandwidths, quantity, values, options) &
            bind(c, name="fgt1d_kde_widths")
            import
            integer(c_int64_t), value :: n_samples, n_targets
            type(c_ptr), value :: samples, weights, targets, bandwidths, values
            integer(c_int), value :: quantity
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_adaptive(n_samples, samples, weights, bandwidth, bandwidths, &
                                           options) bind(c, name="fgt1d_adaptive_bandwidths")
            import
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: samples, weights, bandwidths
            real(c_double), value :: bandwidth
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_leave_one_out(n_samples, samples, weights, bandwidth, quantity, &
                                                values, options) &
            bind(c, name="fgt1d_kde_leave_one_out")
            import
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: samples, weights, values
            real(c_double), value :: bandwidth
            integer(c_int), value :: quantity
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_mass(n_samples, samples, weights, low, high, bandwidth, mass, &
                                       options) bind(c, name="fgt1d_kde_mass")
            import
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: samples, weights
            real(c_double), value :: low, high, bandwidth
            real(c_double), intent(inout) :: mass
            type(fgt1d_stats_options), intent(in), optional :: options
        end function

        integer(c_int) function c_bandwidth(n_samples, samples, weights, rule, info, options) &
            bind(c, name="fgt1d_bandwidth")
            import
            integer(c_int64_t), value :: n_samples
            type(c_ptr), value :: samples, weights
            integer(c_int), value :: rule
            type(fgt1d_bandwidth_info), intent(inout) :: info
            type(fgt1d_stats_options), intent(in), optional :: options
        end function
    end interface

contains

    pure integer(c_int) function given_or(given, default)
        integer(c_int), intent(in), optional :: given
        integer(c_int), intent(in) :: default
        given_or = default
        if (present(given)) given_or = given
    end function

    subroutine fgt1d_kde(samples, bandwidth, values, error, targets, weights, quantity, options)
        real(c_double), intent(in), target :: samples(:)
        real(c_double), intent(in) :: bandwidth
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:), weights(:)
        integer(c_int), intent(in), optional :: quantity
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: y, w, x, u

        call view_points("samples", samples, y, error)
        call view_input("weights", weights, y%n, w, error)
        call view_targets(targets, samples, y, x, error)
        call view_output("values", values, x%n, u, error)
        if (failed(error)) return
        call record(c_kde(y%n, y%address, w%address, x%n, x%address, bandwidth, &
                          given_or(quantity, FGT1D_DENSITY), u%address, options), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine fgt1d_kde_widths(samples, bandwidths, values, error, targets, weights, quantity, &
                                options)
        real(c_double), intent(in), target :: samples(:), bandwidths(:)
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: targets(:), weights(:)
        integer(c_int), intent(in), optional :: quantity
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: y, h, w, x, u

        call view_points("samples", samples, y, error)
        call view_input("bandwidths", bandwidths, y%n, h, error)
        call view_input("weights", weights, y%n, w, error)
        call view_targets(targets, samples, y, x, error)
        call view_output("values", values, x%n, u, error)
        if (failed(error)) return
        call record(c_kde_widths(y%n, y%address, w%address, x%n, x%address, h%address, &
                                 given_or(quantity, FGT1D_DENSITY), u%address, options), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine fgt1d_adaptive_bandwidths(samples, bandwidth, bandwidths, error, weights, options)
        real(c_double), intent(in), target :: samples(:)
        real(c_double), intent(in) :: bandwidth
        real(c_double), intent(inout), target :: bandwidths(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: y, w, h

        call view_points("samples", samples, y, error)
        call view_input("weights", weights, y%n, w, error)
        call view_output("bandwidths", bandwidths, y%n, h, error)
        if (failed(error)) return
        call record(c_adaptive(y%n, y%address, w%address, bandwidth, h%address, options), error)
        call copy_back(h, bandwidths, error)
    end subroutine

    subroutine fgt1d_kde_leave_one_out(samples, bandwidth, values, error, weights, quantity, &
                                       options)
        real(c_double), intent(in), target :: samples(:)
        real(c_double), intent(in) :: bandwidth
        real(c_double), intent(inout), target :: values(:)
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        integer(c_int), intent(in), optional :: quantity
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: y, w, u

        call view_points("samples", samples, y, error)
        call view_input("weights", weights, y%n, w, error)
        call view_output("values", values, y%n, u, error)
        if (failed(error)) return
        call record(c_leave_one_out(y%n, y%address, w%address, bandwidth, &
                                    given_or(quantity, FGT1D_DENSITY), u%address, options), error)
        call copy_back(u, values, error)
    end subroutine

    subroutine fgt1d_kde_mass(samples, low, high, bandwidth, mass, error, weights, options)
        real(c_double), intent(in), target :: samples(:)
        real(c_double), intent(in) :: low, high, bandwidth
        real(c_double), intent(inout) :: mass
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: y, w

        call view_points("samples", samples, y, error)
        call view_input("weights", weights, y%n, w, error)
        if (failed(error)) return
        call record(c_mass(y%n, y%address, w%address, low, high, bandwidth, mass, options), error)
    end subroutine

    subroutine fgt1d_bandwidth(samples, info, error, weights, rule, options)
        real(c_double), intent(in), target :: samples(:)
        type(fgt1d_bandwidth_info), intent(inout) :: info
        type(fgt1d_error), intent(out) :: error
        real(c_double), intent(in), optional, target :: weights(:)
        integer(c_int), intent(in), optional :: rule
        type(fgt1d_stats_options), intent(in), optional :: options
        type(c_view), target :: y, w

        call view_points("samples", samples, y, error)
        call view_input("weights", weights, y%n, w, error)
        if (failed(error)) return
        call record(c_bandwidth(y%n, y%address, w%address, given_or(rule, FGT1D_RULE_NRD0), info, &
                                options), error)
    end subroutine
end module
