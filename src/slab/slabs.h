/* Points split into slabs: stretches of the line with few enough points to stay in cache. Each is
 * solved by itself, and they then trade states. */
#ifndef FGT1D_SLAB_SLABS_H
#define FGT1D_SLAB_SLABS_H

#include "slab/slab.h"
#include "slab/split.h"

/* Start from zeros. */
typedef struct fgt1d_slabs {
    int count;
    int before_divider;
    bool trade_states;
    fgt1d_slab_tools tools;
    fgt1d_split splits[2]; /* of the sources, and of the targets unless they are identical */
    fgt1d_slab *all;
} fgt1d_slabs;

typedef struct fgt1d_slab_problem {
    const fgt1d_binning_budget *budget;
    fgt1d_point_sets sets; /* with at least one point selected */
    bool identical;
    bool kept;      /* then the ways are chosen at once, and otherwise as each slab is solved */
    bool has_ends;  /* through which states pass */
    double divider; /* a position that no slab holds, where another stretch lies; or NaN */
} fgt1d_slab_problem;

/* They must be destroyed even on failure. */
fgt1d_status fgt1d_slabs_create(fgt1d_slabs *slabs, const fgt1d_runtime *runtime,
                                const fgt1d_slab_problem *problem);
void fgt1d_slabs_destroy(fgt1d_slabs *slabs);
int64_t fgt1d_slabs_bytes(const fgt1d_slabs *slabs);

/* One application. */
typedef struct fgt1d_slabs_work {
    fgt1d_slabs *slabs; /* read only, if they are kept */
    fgt1d_runtime runtime;
    int64_t n_vectors;
    bool batched, has_ones;
    double *strengths, *values; /* staged; one array in the identical case */
    /* One for each thread, and then one for each slab that holds more than a thread's share. */
    struct fgt1d_slab_worker *workers;
    int n_workers;
    int64_t share;
    char *scratch; /* that they borrow */
    /* The caller's, by vector and then by slab, with a gap for the stretch at the divider. */
    double complex *states;
    double largest_strengths[MAX_SLAB_VECTORS]; /* infinite if one is not finite */
} fgt1d_slabs_work;

/* For up to so many vectors at a time, out of a whole batch. If the slabs are kept,
 * nothing is left to allocate later. It must be destroyed even on failure. */
fgt1d_status fgt1d_slabs_work_create(fgt1d_slabs_work *work, fgt1d_slabs *slabs,
                                     const fgt1d_runtime *runtime, int64_t n_vectors,
                                     int64_t whole_batch, double complex *states);
void fgt1d_slabs_work_destroy(fgt1d_slabs_work *work);

/* Solves each slab, and writes the states that leave it if they trade any. A point that is not
 * finite gives that status, with no error recorded. Without strengths, all are 1. */
fgt1d_status fgt1d_slabs_summarize(fgt1d_slabs_work *work, int64_t n_vectors,
                                   const double *strengths);

/* Reads the states that enter each, and writes the values of the selected targets. */
void fgt1d_slabs_finish(fgt1d_slabs_work *work, double *values);

/* A slab's place in a vector's row of states. */
static inline int place_in_row(const fgt1d_slabs *slabs, int slab) {
    return slab + (slab >= slabs->before_divider);
}

#endif
