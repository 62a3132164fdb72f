/* Ranks as some of the processes of one mpirun, in reverse order. */
#include "watch.h"
#include "world.h"

#include <fgt1d/mpi.h>

#include <time.h>

static MPI_Comm comm_of(const world *w) { return *(MPI_Comm *)w->handle; }

/* MPI would spin, and take the cores from the ranks that have work. */
static void sleep_until_all_arrive(void) {
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; (void)nanosleep(&(struct timespec){0, 2000000}, NULL))
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
}

void on_ranks(int ranks, void (*body)(const world *)) {
    int process, processes;
    MPI_Comm comm;
    MPI_Comm_rank(MPI_COMM_WORLD, &process);
    MPI_Comm_size(MPI_COMM_WORLD, &processes);
    assert_true(ranks <= processes);
    MPI_Comm_split(MPI_COMM_WORLD, process < ranks, -process, &comm);
    if (process < ranks) body(&(world){ranks - 1 - process, ranks, true, &comm});
    PMPI_Comm_free(&comm);
    sleep_until_all_arrive();
}

void world_maximum(const world *w, int64_t *words, int count) {
    unwatched_maximum(words, count, comm_of(w));
}

fgt1d_status world_transform(const world *w, const problem *p) {
    return fgt1d_mpi_transform(p->n_sources, p->sources, p->strengths, p->n_targets, p->targets,
                               p->delta, p->values, &p->options, comm_of(w));
}

fgt1d_status world_plan_create(const world *w, void **plan, const problem *p) {
    fgt1d_mpi_plan *made = (void *)plan; /* to be overwritten */
    fgt1d_status status =
        fgt1d_mpi_plan_create(plan ? &made : NULL, p->n_sources, p->sources, p->n_targets,
                              p->targets, p->delta, &p->options, comm_of(w));
    if (plan) *plan = made;
    return status;
}

fgt1d_status world_plan_apply(void *plan, int64_t n_vectors, const double *strengths,
                              double *values) {
    return fgt1d_mpi_plan_apply(plan, n_vectors, strengths, values);
}

fgt1d_ranks_info world_plan_describe(const void *plan) {
    fgt1d_ranks_info info = FGT1D_RANKS_INFO_INIT;
    assert_ok(fgt1d_mpi_plan_describe(plan, &info));
    return info;
}

void world_plan_destroy(void *plan) { fgt1d_mpi_plan_destroy(plan); }
