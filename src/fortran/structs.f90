! The structs of the C headers, with their initializers as default values. A type cannot ask for its
! own size, so each is written out for 64-bit addresses, and tests/fortran holds it to C's.
module fgt1d_structs
    use, intrinsic :: iso_c_binding
    use fgt1d_constants
    implicit none
    private

    real(c_double), parameter :: infinity = transfer(shiftl(2047_c_int64_t, 52), 0.0_c_double)

    type, bind(c), public :: fgt1d_mode
        real(c_double) :: w_re, w_im, t_re, t_im
    end type

    type, bind(c), public :: fgt1d_options
        integer(c_size_t) :: size = 72
        real(c_double) :: tolerance = 1e-10_c_double
        integer(c_int) :: threads = 0
        integer(c_int) :: method = FGT1D_METHOD_AUTO
        integer(c_int) :: schedule = FGT1D_SCHEDULE_AUTO
        integer(c_int) :: pinning = FGT1D_PINNING_AUTO
        integer(c_int) :: derivative = 0
        real(c_double) :: period = 0
        integer(c_int) :: cumulative = 0
        integer(c_int) :: n_modes = 0
        type(c_ptr) :: modes = c_null_ptr
        type(c_ptr) :: workspace = c_null_ptr
    end type

    type, bind(c), public :: fgt1d_plan_info
        integer(c_size_t) :: size = 72
        integer(c_int64_t) :: n_sources = 0, n_targets = 0
        real(c_double) :: delta = 0, tolerance = 0
        integer(c_int) :: method = FGT1D_METHOD_AUTO
        integer(c_int) :: schedule = FGT1D_SCHEDULE_AUTO
        integer(c_int) :: modes = 0, threads = 0
        type(c_ptr) :: isa = c_null_ptr
        integer(c_int64_t) :: bytes = 0
    end type

    type, bind(c), public :: fgt1d_accumulator_info
        integer(c_size_t) :: size = 40
        integer(c_int64_t) :: n_sources = 0, cells = 0, bytes = 0
        real(c_double) :: cell_width = 0
    end type

    type, bind(c), public :: fgt1d_stats_options
        integer(c_size_t) :: size = 56
        real(c_double) :: tolerance = 1e-10_c_double
        integer(c_int) :: threads = 0
        integer(c_int) :: pinning = FGT1D_PINNING_AUTO
        real(c_double) :: period = 0
        real(c_double) :: lower = -infinity, upper = infinity
        integer(c_int) :: weight_kind = FGT1D_WEIGHTS_IMPORTANCE
        integer(c_int) :: reserved = 0
    end type

    type, bind(c), public :: fgt1d_bandwidth_info
        integer(c_size_t) :: size = 48
        real(c_double) :: bandwidth = 0, effective_samples = 0, score = 0
        integer(c_int64_t) :: warnings = 0
        real(c_double) :: step = 0
    end type

    type, bind(c), public :: fgt1d_density_info
        integer(c_size_t) :: size = 24
        integer(c_int64_t) :: n_samples = 0, bytes = 0
    end type
end module
