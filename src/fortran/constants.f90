! The constants of the C headers, which say what each means.
module fgt1d_constants
    use, intrinsic :: iso_c_binding, only: c_int, c_int64_t
    implicit none
    private :: c_int, c_int64_t

    integer(c_int64_t), parameter :: FGT1D_MAX_COUNT = 2_c_int64_t**44
    integer(c_int), parameter :: FGT1D_MAX_MODES = 64
    integer(c_int), parameter :: FGT1D_GAP_BANDWIDTHS = 3

    enum, bind(c)
        enumerator :: FGT1D_OK = 0
        enumerator :: FGT1D_ERROR_COUNT = 1
        enumerator :: FGT1D_ERROR_NULL = 2
        enumerator :: FGT1D_ERROR_NOT_FINITE = 3
        enumerator :: FGT1D_ERROR_DELTA = 4
        enumerator :: FGT1D_ERROR_TOLERANCE = 5
        enumerator :: FGT1D_ERROR_OPTION = 6
        enumerator :: FGT1D_ERROR_UNSUPPORTED = 7
        enumerator :: FGT1D_ERROR_MEMORY = 8
        enumerator :: FGT1D_ERROR_DATA = 9
        enumerator :: FGT1D_ERROR_COMMUNICATION = 10
        enumerator :: FGT1D_ERROR_CANCELLED = 11

        enumerator :: FGT1D_METHOD_AUTO = 0
        enumerator :: FGT1D_METHOD_SORTED = 1
        enumerator :: FGT1D_METHOD_BINNED = 2
        enumerator :: FGT1D_METHOD_DIRECT = 3

        enumerator :: FGT1D_SCHEDULE_AUTO = 0
        enumerator :: FGT1D_SCHEDULE_MODES = 1
        enumerator :: FGT1D_SCHEDULE_BLOCKS = 2

        enumerator :: FGT1D_PINNING_AUTO = 0
        enumerator :: FGT1D_PINNING_NONE = 1
        enumerator :: FGT1D_PINNING_SPREAD = 2
        enumerator :: FGT1D_PINNING_CLOSE = 3

        enumerator :: FGT1D_WEIGHTS_IMPORTANCE = 0
        enumerator :: FGT1D_WEIGHTS_COUNTS = 1

        enumerator :: FGT1D_DENSITY = 0
        enumerator :: FGT1D_LOG_DENSITY = 1
        enumerator :: FGT1D_CDF = 2

        enumerator :: FGT1D_DENSITY_PDF = 0
        enumerator :: FGT1D_DENSITY_CDF = 1
        enumerator :: FGT1D_DENSITY_SF = 2
        enumerator :: FGT1D_DENSITY_LOG_PDF = 3
        enumerator :: FGT1D_DENSITY_PPF = 4
        enumerator :: FGT1D_DENSITY_ISF = 5
        enumerator :: FGT1D_DENSITY_STDERR = 6

        enumerator :: FGT1D_RULE_NRD0 = 0
        enumerator :: FGT1D_RULE_NRD = 1
        enumerator :: FGT1D_RULE_SCOTT = 2
        enumerator :: FGT1D_RULE_SILVERMAN = 3
        enumerator :: FGT1D_RULE_SJ = 4
        enumerator :: FGT1D_RULE_SJ_DPI = 5
        enumerator :: FGT1D_RULE_UCV = 6
        enumerator :: FGT1D_RULE_ISJ = 7
    end enum

    ! Of the kind of the field that holds them, as iand demands.
    integer(c_int64_t), parameter :: FGT1D_WARNING_ZERO_IQR = 1
    integer(c_int64_t), parameter :: FGT1D_WARNING_LOWER_EDGE = 2
    integer(c_int64_t), parameter :: FGT1D_WARNING_UPPER_EDGE = 4
    integer(c_int64_t), parameter :: FGT1D_WARNING_ROUNDED = 8
    integer(c_int64_t), parameter :: FGT1D_WARNING_DISCRETE = 16
    integer(c_int64_t), parameter :: FGT1D_WARNING_TIES = 32
    integer(c_int64_t), parameter :: FGT1D_WARNING_OVERSMOOTHED = 64
    integer(c_int64_t), parameter :: FGT1D_WARNING_CORRELATED = 128
    integer(c_int64_t), parameter :: FGT1D_WARNING_NO_ROOT = 256
end module
