! What a program uses: see docs/fortran.md. The other modules are its parts.
module fgt1d
    use fgt1d_accumulators
    use fgt1d_cancellation
    use fgt1d_constants
    use fgt1d_densities
    use fgt1d_errors, only: fgt1d_error
    use fgt1d_fitted_density
    use fgt1d_regression
    use fgt1d_strings, only: fgt1d_string, fgt1d_version, fgt1d_warning_string
    use fgt1d_structs
    use fgt1d_transforms
    use fgt1d_workspaces
    implicit none
end module
