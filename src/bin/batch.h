/* The points that a vector loop takes at once, side by side. */
#ifndef FGT1D_BIN_BATCH_H
#define FGT1D_BIN_BATCH_H

#include "base/selection.h"
#include "bin/loops.h"

/* A loop over a selection starts anew at every multiple of the first, so that its batches are the
 * same however the points are shared out. */
enum { BATCH_BREAK = 4 * BIN_BATCH, BIN_CHUNK = 2 * BATCH_BREAK /* a task */ };

typedef struct fgt1d_point_batch {
    int n;
    int64_t begin, end; /* the points that it was taken from */
    const double *x;
    bool is_picked;              /* from among them, rather than all */
    uint16_t offsets[BIN_BATCH]; /* of the picked points, from begin */
    double packed[BIN_BATCH];
} fgt1d_point_batch;

/* Takes the next selected points from begin on. */
void fgt1d_open_batch(fgt1d_point_batch *batch, const double *x, fgt1d_selection selected,
                      int64_t begin, int64_t end);

/* The batch's part of an array for all points: itself, or packed. Without an array, it is ones. */
const double *fgt1d_pack(const fgt1d_point_batch *batch, const double *data, double *packed);

/* Does some work on a batch, and writes its rows. */
typedef void fgt1d_batch_step(void *context, fgt1d_lookup lookup, const fgt1d_point_batch *batch,
                              uint32_t *rows);

/* Runs the step, and runs it again with hashing on the points that pages have missed. With
 * stray_bits for all points, it marks the strays of a batch that is not picked, and counts them. */
int fgt1d_visit_batch(const fgt1d_bin_loops *loops, fgt1d_lookup lookup,
                      const fgt1d_point_batch *batch, fgt1d_batch_step *step, void *context,
                      uint64_t *stray_bits);

#endif
