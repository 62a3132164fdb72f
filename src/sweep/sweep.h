/* The SOE transform of points in ascending order.
 *
 * Sources and targets form one line, which is cut into segments of at most MAX_STEPS points. A
 * tile is as many segments as a vector has lanes. The sweep summarizes each segment, scans the
 * summaries for the states that enter it from both sides, and then runs the passes within it. The
 * cuts depend on the points alone, never on the threads. */
#ifndef FGT1D_SWEEP_SWEEP_H
#define FGT1D_SWEEP_SWEEP_H

#include "approx/budget.h"
#include "runtime/runtime.h"
#include "sweep/border.h"

enum { STEP_MULTIPLE = 8 }; /* segment lengths are multiples of every vector width */

typedef struct fgt1d_line {
    int64_t n_sources, n_targets;
    const double *sources, *targets; /* targets is NULL, and n_targets 0, in the identical case */
    const double *strengths;
    double *values; /* may be strengths in the identical case */
    /* In the identical case, sources may hold each point's distance from the one before, for
     * points whose positions no double holds. */
    bool as_gaps;
    /* For a periodic kernel, the period and the way on from the last point to the first. */
    double period, wrap_gap;
    /* NULL unless the line goes on in other ranks. The border then closes any period. */
    fgt1d_border *border;
    double lead; /* from the border's lowest to the first point; its highest is the last */
} fgt1d_line;

typedef struct fgt1d_sweep {
    const fgt1d_runtime *runtime;
    fgt1d_approximation approximation;
    double scale; /* 1 / sqrt(delta) */
    fgt1d_line line;
    int steps; /* points in a segment */
    int64_t tiles;
    double *carries;         /* see carry_at */
    double *moments;         /* of narrow segments, by power, tile and lane */
    int64_t *sources_before; /* each segment, in the distinct case */
    double *masses;   /* for the cumulative kernel: each segment's strength, then all before it */
    char *workspaces; /* a tile for each worker */

    /* Only for FGT1D_SCHEDULE_MODES: */
    int shares;
    double *partials; /* each share's values, for a window of tiles */
} fgt1d_sweep;

/* Allocates all that a line of this many points needs. On failure it holds nothing. */
bool fgt1d_sweep_create(fgt1d_sweep *sweep, const fgt1d_runtime *runtime,
                        fgt1d_approximation approximation, double delta, int64_t points,
                        fgt1d_schedule schedule);

/* Takes a zeroed sweep too. */
void fgt1d_sweep_destroy(fgt1d_sweep *sweep);

void fgt1d_sweep_run(fgt1d_sweep *sweep, fgt1d_line line);

/* The rest is between the schedules and the kernels. */

/* For each segment and mode, FORWARD and BACKWARD hold first the state that its own sources send
 * out of its end or start, and after the scan the state that comes in from the other side. ACROSS
 * holds exp(-t span) - 1. A segment starts at the last point of the one before. */
typedef enum { FORWARD, BACKWARD, ACROSS, CARRY_KINDS } fgt1d_carry_kind;

/* A vector of real parts, one segment to a lane, and then one of imaginary parts. */
static inline double *carry_at(const fgt1d_sweep *sweep, int64_t tile, fgt1d_carry_kind kind,
                               int mode) {
    int64_t pair = (tile * CARRY_KINDS + kind) * sweep->approximation.tables->soe->modes + mode;
    return sweep->carries + pair * 2 * sweep->runtime->isa->width;
}

/* Some of the passes. */
typedef struct fgt1d_share {
    int first_mode, end_mode;
    bool forward, backward;
} fgt1d_share;

struct fgt1d_tile;

typedef struct fgt1d_sweep_loops {
    size_t tile_size;
    /* For the tiles from first to end: before the scan, and after it. */
    void (*summarize)(const fgt1d_sweep *sweep, int64_t first, int64_t end,
                      struct fgt1d_tile *tile);
    void (*finish)(const fgt1d_sweep *sweep, int64_t first, int64_t end, struct fgt1d_tile *tile);
    /* Finishing by shares. A partial or total is steps * width doubles, by step and lane. */
    void (*run_share)(const fgt1d_sweep *sweep, int64_t index, struct fgt1d_tile *tile,
                      fgt1d_share share, double *partial);
    void (*store_total)(const fgt1d_sweep *sweep, int64_t index, struct fgt1d_tile *tile,
                        const double *total);
} fgt1d_sweep_loops;
DECLARE_LOOPS(sweep_loops)

void fgt1d_scan_carries(const fgt1d_sweep *sweep);

/* exp(-t_k distance / sqrt(delta)), which is exactly zero beyond the reach. */
double _Complex fgt1d_decay_over(const fgt1d_sweep *sweep, int k, double distance);

#endif
