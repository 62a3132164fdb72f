/* The calls of <fgt1d/ranks.h>, over MPI. An fgt1d_mpi_plan is an fgt1d_ranks_plan. */
#include "mpi/handles.h"
#include "mpi/link.h"

fgt1d_status fgt1d_mpi_transform(int64_t n_sources, const double *sources, const double *strengths,
                                 int64_t n_targets, const double *targets, double delta,
                                 double *values, const fgt1d_options *options, MPI_Comm comm) {
    fgt1d_link link;
    fgt1d_status status = fgt1d_mpi_open_link(&link, comm);
    if (status) return status;
    status = fgt1d_ranks_transform(n_sources, sources, strengths, n_targets, targets, delta, values,
                                   options, &link);
    fgt1d_mpi_close_link(link.context);
    return status;
}

fgt1d_status fgt1d_mpi_plan_create(fgt1d_mpi_plan **plan, int64_t n_sources, const double *sources,
                                   int64_t n_targets, const double *targets, double delta,
                                   const fgt1d_options *options, MPI_Comm comm) {
    if (plan) *plan = NULL;
    fgt1d_link link;
    fgt1d_status status = fgt1d_mpi_open_link(&link, comm);
    if (status) return status;
    fgt1d_ranks_plan *made = NULL;
    status = fgt1d_ranks_plan_create(plan ? &made : NULL, n_sources, sources, n_targets, targets,
                                     delta, options, &link);
    if (plan) *plan = (fgt1d_mpi_plan *)made;
    if (status) fgt1d_mpi_close_link(link.context);
    return status;
}

fgt1d_status fgt1d_mpi_plan_apply(fgt1d_mpi_plan *plan, int64_t n_vectors, const double *strengths,
                                  double *values) {
    fgt1d_status status = fgt1d_mpi_check_running(plan != NULL);
    return status ? status
                  : fgt1d_ranks_plan_apply((fgt1d_ranks_plan *)plan, n_vectors, strengths, values);
}

void fgt1d_mpi_plan_destroy(fgt1d_mpi_plan *plan) {
    if (plan) fgt1d_mpi_close_link(fgt1d_ranks_plan_destroy((fgt1d_ranks_plan *)plan));
}

fgt1d_status fgt1d_mpi_plan_describe(const fgt1d_mpi_plan *plan, fgt1d_ranks_info *info) {
    return fgt1d_ranks_plan_describe((const fgt1d_ranks_plan *)plan, info);
}

/* Unless MPI runs, no handle can be converted, and the call is refused for that reason. */
static MPI_Comm from_fortran(fgt1d_mpi_handle comm) {
    bool predefined = comm >= 0 && comm <= LAST_PREDEFINED_HANDLE;
    return fgt1d_mpi_check_running(!predefined) ? MPI_COMM_NULL : comm_of_handle(comm);
}

fgt1d_status fgt1d_mpi_transform_f(int64_t n_sources, const double *sources,
                                   const double *strengths, int64_t n_targets,
                                   const double *targets, double delta, double *values,
                                   const fgt1d_options *options, fgt1d_mpi_handle comm) {
    return fgt1d_mpi_transform(n_sources, sources, strengths, n_targets, targets, delta, values,
                               options, from_fortran(comm));
}

fgt1d_status fgt1d_mpi_plan_create_f(fgt1d_mpi_plan **plan, int64_t n_sources,
                                     const double *sources, int64_t n_targets,
                                     const double *targets, double delta,
                                     const fgt1d_options *options, fgt1d_mpi_handle comm) {
    return fgt1d_mpi_plan_create(plan, n_sources, sources, n_targets, targets, delta, options,
                                 from_fortran(comm));
}
