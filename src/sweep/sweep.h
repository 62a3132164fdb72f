/* The SOE transform of points in ascending order.
 *
 * Sources and targets form one line, which is cut into segments of at most MAX_STEPS points. A
 * tile is as many segments as a vector has lanes, and a block is BLOCK_TILES tiles. The sweep
 * summarizes each segment, scans the summaries for the states that enter it from both sides, and
 * then runs the passes within it. The cuts depend on the points alone, never on the threads. */
#ifndef FGT1D_SWEEP_SWEEP_H
#define FGT1D_SWEEP_SWEEP_H

#include "approx/budget.h"
#include "approx/states.h"
#include "runtime/runtime.h"

enum { STEP_MULTIPLE = 8 }; /* segment lengths are multiples of every vector width */

typedef struct fgt1d_line {
    int64_t n_sources, n_targets;
    const double *sources, *targets; /* targets is NULL, and n_targets 0, in the identical case */
    const double *strengths;
    double *values;       /* may be strengths in the identical case */
    double before, after; /* from the ends of the stretch that holds the line to its outer points */
} fgt1d_line;

typedef struct fgt1d_sweep {
    const fgt1d_runtime *runtime;
    fgt1d_approximation approximation;
    double scale; /* 1 / sqrt(delta) */
    fgt1d_line line;
    bool has_ends; /* where states leave */
    int steps;     /* points in a segment */
    int64_t tiles, blocks;
    double *carries;              /* see carry_at */
    running_state *block_carries; /* see block_carries */
    double *moments;              /* of narrow segments, by power, tile and lane */
    int64_t *sources_before;      /* each segment, in the distinct case */
    double *masses;   /* for the cumulative kernel: each segment's strength, then all before it */
    char *workspaces; /* a tile for each worker */

    /* Only for FGT1D_SCHEDULE_MODES: */
    int pass_sets;
    double *partials; /* each pass set's values, for a window of tiles */
} fgt1d_sweep;

/* Allocates all that a line of this many points needs. On failure it holds nothing. */
fgt1d_status fgt1d_sweep_create(fgt1d_sweep *sweep, const fgt1d_runtime *runtime,
                                fgt1d_approximation approximation, double delta, int64_t points,
                                fgt1d_schedule schedule);

/* Takes a zeroed sweep too. */
void fgt1d_sweep_destroy(fgt1d_sweep *sweep);

/* The states are those at the ends of the stretch, or NULL if it has none. */
void fgt1d_sweep_summarize(fgt1d_sweep *sweep, fgt1d_line line, double complex *leaving);
void fgt1d_sweep_finish(const fgt1d_sweep *sweep, const double complex *entering);

/* The rest is between the schedules and the vector loops. */

enum { BLOCK_TILES = 32 };

/* For each segment and mode, FORWARD and BACKWARD hold first the state that its own sources send
 * out of its end or start, and after the scan the state that comes in from the other side. ACROSS
 * holds exp(-t span) - 1. A segment starts at the last point of the one before. */
typedef unsigned fgt1d_carry_kind;
enum { ACROSS = BACKWARD + 1, CARRY_KINDS };

/* A vector of real parts, one segment to a lane, and then one of imaginary parts. */
static inline double *carry_at(const fgt1d_sweep *sweep, int64_t tile, fgt1d_carry_kind kind,
                               int mode) {
    int64_t pair = (tile * CARRY_KINDS + kind) * sweep->approximation.tables->soe->modes + mode;
    return sweep->carries + pair * 2 * sweep->runtime->isa->width;
}

/* The same for each block in turn. The masses follow, as the first mode of one more kind. */
static inline running_state *block_carries(const fgt1d_sweep *sweep, fgt1d_carry_kind kind,
                                           int mode) {
    int64_t row = (int64_t)kind * sweep->approximation.tables->soe->modes + mode;
    return sweep->block_carries + row * sweep->blocks;
}

/* Such a block's carries are zero, since nothing lies beyond it. */
static inline bool is_lone_block(const fgt1d_sweep *sweep) {
    return sweep->blocks == 1 && !sweep->has_ends;
}

/* Some of the passes. */
typedef struct fgt1d_pass_set {
    int first_mode, end_mode;
    bool forward, backward;
} fgt1d_pass_set;

struct fgt1d_tile;

typedef struct fgt1d_sweep_loops {
    size_t tile_size;
    /* For the tiles from first to end: before the scan, and after it. The first returns the length
     * of the line that they cover. */
    double (*summarize)(const fgt1d_sweep *sweep, int64_t first, int64_t end,
                        struct fgt1d_tile *tile);
    void (*finish)(const fgt1d_sweep *sweep, int64_t first, int64_t end, struct fgt1d_tile *tile);
    /* Finishing by pass sets. A partial or total is steps * width doubles, by step and lane. */
    void (*run_pass_set)(const fgt1d_sweep *sweep, int64_t index, struct fgt1d_tile *tile,
                         fgt1d_pass_set set, double *partial);
    void (*store_total)(const fgt1d_sweep *sweep, int64_t index, struct fgt1d_tile *tile,
                        const double *total);
} fgt1d_sweep_loops;
DECLARE_LOOPS(sweep_loops)

typedef struct fgt1d_scan_loops {
    /* With keep it starts from the states that enter the block, and the segments' carries become
     * those that enter them. Otherwise it starts from nothing, and stores the states that leave. */
    void (*cross_block)(const fgt1d_sweep *sweep, fgt1d_range tiles, bool keep);
} fgt1d_scan_loops;
DECLARE_LOOPS(scan_loops)

/* The scan has three steps. The first gives a block its carries, from those of its segments. */
void fgt1d_summarize_carries(const fgt1d_sweep *sweep, fgt1d_range tiles, double length);

/* Turns the states that enter at the line's outer points into those that leave there. With keep,
 * each block's carries become the states that enter it. */
void fgt1d_scan_blocks(const fgt1d_sweep *sweep, double complex *states, bool keep);

/* The carries of a block's segments become the states that enter them. */
void fgt1d_scan_segments(const fgt1d_sweep *sweep, fgt1d_range tiles);

#endif
