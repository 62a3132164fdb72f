/* Moving points to the ranks that own their stretch of the line, and their values back. */
#ifndef FGT1D_RANKS_SHUFFLE_H
#define FGT1D_RANKS_SHUFFLE_H

#include "ranks/overview.h"

/* The first point that a rank owns. Points are numbered through all ranks, as in the overview, and
 * ordered by position and then by number, so that ties can be split as evenly as anything. */
typedef struct fgt1d_splitter {
    int64_t position_bits, number;
} fgt1d_splitter;

/* Collective. Fills in those of ranks 1 and up, from a sample. There must be a point. */
fgt1d_status fgt1d_choose_splitters(fgt1d_peers *peers, const fgt1d_runtime *runtime,
                                    const fgt1d_overview *overview, const fgt1d_plan *local,
                                    fgt1d_splitter *splitters);

typedef struct fgt1d_shuffle {
    fgt1d_peers *peers;
    int64_t n;
    uint32_t *groups; /* of each point: one of a few that go to its owner */
    /* Threads take parts of the points. By part and group: the owner's points before those, and
     * scratch for one shuffle at a time. */
    int parts;
    int64_t *starts;
    double **cursors;
    int64_t *sent_before, *received_before; /* by rank, and then the total */
    int64_t held;                           /* the points that this rank owns */
} fgt1d_shuffle;

/* These three are collective. */
fgt1d_status fgt1d_shuffle_create(fgt1d_shuffle *shuffle, fgt1d_peers *peers,
                                  const fgt1d_runtime *runtime, const fgt1d_splitter *splitters,
                                  fgt1d_points points, int64_t first_number);

/* data and stage have a double for each of the caller's points, and held for each owned one. */
void fgt1d_shuffle_out(const fgt1d_shuffle *shuffle, const fgt1d_runtime *runtime,
                       const double *data, double *stage, double *held);
void fgt1d_shuffle_back(const fgt1d_shuffle *shuffle, const fgt1d_runtime *runtime,
                        const double *held, double *stage, double *data);

/* Safe on a partly built struct. */
void fgt1d_shuffle_destroy(fgt1d_shuffle *shuffle);

#endif
