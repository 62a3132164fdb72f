/* One slab by itself, in cache: the way that suits its points, and their transform by that way.
 * Its arrays hold the sources and then, unless they are identical, the targets. */
#ifndef FGT1D_SLAB_SLAB_H
#define FGT1D_SLAB_SLAB_H

#include "bin/summation.h"
#include "bin/translate.h"
#include "slab/gridding.h"
#include "slab/near_pairs.h"

enum { MAX_SLAB_VECTORS = 8 }; /* solved together; each takes 8 bytes of scratch a point */

typedef enum {
    WAY_UNCHOSEN,
    WAY_NOTHING, /* it lacks sources or targets */
    WAY_WINDOW,
    WAY_HASHED,
    WAY_GRIDDING,
    WAY_NEAR_PAIRS,
    WAY_PIECES /* clumps out of each other's reach, each solved as a slab of its own */
} fgt1d_way;

/* What all slabs of a plan have in common. */
typedef struct fgt1d_slab_tools {
    fgt1d_binning_budget budget;
    const fgt1d_isa *isa;
    bool identical, kept;
    double reach; /* of near pairs */
    fgt1d_grid window_grid, dyadic_grid;
    double translation_cost; /* shared out, for each point */
    fgt1d_gridding gridding;
    /* Each is made when it is first needed, as are the weights of gridding. */
    fgt1d_translation *for_window, *for_dyadic;
    bool has_pair_kernel;
    fgt1d_pair_kernel pair_kernel;
} fgt1d_slab_tools;

/* For slabs with so many points in all. */
fgt1d_slab_tools fgt1d_slab_tools_of(const fgt1d_binning_budget *budget, const fgt1d_isa *isa,
                                     int64_t points, bool identical, bool kept);

/* Makes what a way needs, unless it is there. Not for several threads at once. */
fgt1d_status fgt1d_make_tools_for(fgt1d_slab_tools *tools, fgt1d_way way);
void fgt1d_slab_tools_destroy(fgt1d_slab_tools *tools);

typedef struct fgt1d_slab {
    int64_t n_sources, n_points;
    fgt1d_interval interval; /* of its points */
    fgt1d_way way;
    fgt1d_cells cells;
    uint32_t *order; /* that sorts the points for near pairs, or groups them by piece */
    uint8_t *places;
    struct fgt1d_slab *pieces; /* ascending */
    int n_pieces;
    int cuts_in_vain; /* on the way to this piece, that left over half of the points in one */
    /* Near pairs share their kernel among vectors, and so may win for a batch where cells win for
     * one. A kept slab then has this second way, which is marked as batched. */
    struct fgt1d_slab *for_batches;
    bool batched;
    int64_t *near_ends, n_near_ends; /* the points within reach of either end, ascending */
} fgt1d_slab;

static inline int64_t first_target(const fgt1d_slab *slab, const fgt1d_slab_tools *tools) {
    return tools->identical ? 0 : slab->n_sources;
}

/* The doubles from one vector to the next, with room for the padding of near pairs. */
static inline int64_t slab_stride(const fgt1d_slab *slab) {
    /* An odd number of cache lines, or vectors read side by side would share cache sets. */
    return round_up(slab->n_points, PAIR_TILE) + 2 * PAIR_PADDING + 8;
}

/* Sets the interval and the way, and makes the tools for it. If that has an order, the points are
 * left in it in ordered, an array of one stride. A point that is not finite gives that status, with
 * no error recorded. */
fgt1d_status fgt1d_choose_way(fgt1d_slab *slab, fgt1d_slab_tools *tools,
                              const fgt1d_runtime *serial, const double *x, double *ordered);

/* For a slab that has its way. */
fgt1d_status fgt1d_choose_way_for_batches(fgt1d_slab *slab, fgt1d_slab_tools *tools,
                                          const fgt1d_runtime *serial, const double *x,
                                          double *ordered);

/* Finds the pieces of a slab whose interval is set, and their order. There may be none. */
fgt1d_status fgt1d_find_pieces(fgt1d_slab *slab, const fgt1d_slab_tools *tools, const double *x);

/* The same from its sorted points, which it overwrites, and their order. It finds what is too
 * crowded for near pairs, however short the gaps beside it. */
fgt1d_status fgt1d_cut_out_crowds(fgt1d_slab *slab, const fgt1d_slab_tools *tools, double *sorted);

/* Frees what the way holds, which must then be chosen again. */
void fgt1d_forget_way(fgt1d_slab *slab);

int64_t fgt1d_way_bytes(const fgt1d_slab *slab);

/* The points that go by near pairs, less those that go by cells. */
int64_t fgt1d_sorted_less_binned(const fgt1d_slab *slab);

/* Puts the points in the way's order, if it has one, between the padding of near pairs. */
void fgt1d_put_in_order(const fgt1d_slab *slab, const double *x, double *ordered);

/* Takes as much scratch as solving does. */
void fgt1d_take_scratch_for_way(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                                const fgt1d_runtime *serial, int64_t n_vectors,
                                fgt1d_scratch *scratch);

/* Vectors that have the sources' strengths, and get the targets' values. */
typedef struct fgt1d_slab_data {
    int64_t n_vectors, stride;
    double *first;
} fgt1d_slab_data;

void fgt1d_solve_slab(const fgt1d_slab *slab, const fgt1d_slab_tools *tools,
                      const fgt1d_runtime *serial, const double *x, const double *ordered,
                      fgt1d_slab_data data, fgt1d_scratch scratch);

#endif
