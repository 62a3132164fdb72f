/* One transform over points that several ranks share, with any means of communication.
 * <fgt1d/mpi.h> is these calls over MPI.
 *
 * Each rank passes any share of the sources and targets, and gets the values at its own targets.
 * The promise of <fgt1d/fgt1d.h> holds, with the sum of |alpha| taken over all ranks.
 *
 * Every rank must make the same calls in the same order, with the same version of the library, and
 * the same delta, n_vectors and options. Only threads, schedule and pinning may differ. If one
 * rank has bad input or runs out of memory, all return the same status and last error, which names
 * the lowest such rank, and none writes a value. */
#ifndef FGT1D_RANKS_H
#define FGT1D_RANKS_H

#include <fgt1d/fgt1d.h>

#ifdef __cplusplus
extern "C" {
#endif

/* How ranks talk. The functions are called only from the thread that called the library, and block
 * until their buffers may be used again. What passes through them is for transport only: its
 * layout may change in any release.
 *
 * A function that fails returns the status of fgt1d_set_last_error. The call then ends with that
 * error on this rank, which can tell no other, and may have written to its values. */
typedef struct fgt1d_link {
    size_t size; /* sizeof(fgt1d_link), so that the struct can grow */
    int rank, ranks;
    void *context;

    /* Called by all ranks. Replaces each word by its largest value on any rank. */
    fgt1d_status (*maximum)(void *context, int64_t *words, int count);
    /* Called by all ranks. Writes every rank's bytes to all, in the order of the ranks. */
    fgt1d_status (*gather)(void *context, const void *mine, int bytes, void *all);
    /* Sends to one other rank while it receives from one, which may be the same. Both ends of a
     * message know its length. With a length of 0 there is no message, and that rank is ignored. */
    fgt1d_status (*swap)(void *context, int to, const void *out, int64_t out_bytes, int from,
                         void *in, int64_t in_bytes);
} fgt1d_link;

/* What the ranks exchange. */
typedef enum fgt1d_route {
    FGT1D_ROUTE_STATES = 0,        /* mode states, since the ranks' intervals do not overlap */
    FGT1D_ROUTE_MOMENTS = 1,       /* the moments of cells, since the sources fill few */
    FGT1D_ROUTE_REDISTRIBUTED = 2, /* the points, into balanced intervals, and then mode states */
    FGT1D_ROUTE_SERIES = 3,        /* the Fourier coefficients of a short period */
    FGT1D_ROUTE_DIRECT = 4         /* all sources, a few at a time, for FGT1D_METHOD_DIRECT */
} fgt1d_route;

/* As fgt1d_transform. */
FGT1D_API fgt1d_status fgt1d_ranks_transform(int64_t n_sources, const double *sources,
                                             const double *strengths, int64_t n_targets,
                                             const double *targets, double delta, double *values,
                                             const fgt1d_options *options, const fgt1d_link *link);

/* Unlike an fgt1d_plan, it serves one thread at a time. */
typedef struct fgt1d_ranks_plan fgt1d_ranks_plan;

/* As fgt1d_plan_create. The link is copied, and its context must outlive the plan. */
FGT1D_API fgt1d_status fgt1d_ranks_plan_create(fgt1d_ranks_plan **plan, int64_t n_sources,
                                               const double *sources, int64_t n_targets,
                                               const double *targets, double delta,
                                               const fgt1d_options *options,
                                               const fgt1d_link *link);

/* As fgt1d_plan_apply. A rank whose plan is NULL has no way to tell the others. */
FGT1D_API fgt1d_status fgt1d_ranks_plan_apply(fgt1d_ranks_plan *plan, int64_t n_vectors,
                                              const double *strengths, double *values);

/* Frees this rank's plan without communicating, and returns its link's context for the caller to
 * release. NULL is allowed, and returns NULL. */
FGT1D_API void *fgt1d_ranks_plan_destroy(fgt1d_ranks_plan *plan);

/* Start from FGT1D_RANKS_INFO_INIT. */
typedef struct fgt1d_ranks_info {
    size_t size;
    fgt1d_route route;
    int ranks;
    int64_t n_sources, n_targets;       /* on all ranks together */
    int64_t held_sources, held_targets; /* those that this rank works on, once redistributed */
    /* What this rank gave to the link, and got from other ranks, in the plan's creation or, once
     * there is one, its latest application. */
    int64_t bytes_sent, bytes_received;
} fgt1d_ranks_info;

/* clang-format off */
#define FGT1D_RANKS_INFO_INIT {sizeof(fgt1d_ranks_info), FGT1D_ROUTE_STATES, 0, 0, 0, 0, 0, 0, 0}
/* clang-format on */

/* Any rank may call this alone. */
FGT1D_API fgt1d_status fgt1d_ranks_plan_describe(const fgt1d_ranks_plan *plan,
                                                 fgt1d_ranks_info *info);

#ifdef __cplusplus
}
#endif

#endif
