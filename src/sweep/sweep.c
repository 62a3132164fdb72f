/* The two ways to share a sweep among threads. */
#include "sweep/sweep.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <math.h>

enum {
    BLOCK_TILES = 32,  /* a task of the blocks schedule */
    WINDOW_TILES = 128 /* the modes schedule adds up its shares this often, to bound their size */
};

static int64_t tile_points(const fgt1d_sweep *sweep) {
    return (int64_t)sweep->steps * sweep->runtime->isa->width;
}

static int64_t window_points(const fgt1d_sweep *sweep) {
    return min_count(WINDOW_TILES, sweep->tiles) * tile_points(sweep);
}

/* A mode's two passes use the same exponentials, so they part only when threads are left over. */
static int count_shares(int threads, int modes) {
    return threads < 2 * modes ? (int)min_count(threads, modes) : 2 * modes;
}

static fgt1d_share share_of(const fgt1d_sweep *sweep, int index) {
    int modes = sweep->approximation.tables->soe->modes;
    if (sweep->shares > modes)
        return (fgt1d_share){index / 2, index / 2 + 1, index % 2 == 0, index % 2 == 1};
    return (fgt1d_share){(int)part_start(modes, index, sweep->shares),
                         (int)part_start(modes, index + 1, sweep->shares), true, true};
}

bool fgt1d_sweep_create(fgt1d_sweep *sweep, const fgt1d_runtime *runtime,
                        fgt1d_approximation approximation, double delta, int64_t points,
                        fgt1d_schedule schedule) {
    int width = runtime->isa->width, modes = approximation.tables->soe->modes;
    *sweep = (fgt1d_sweep){
        .runtime = runtime,
        .approximation = approximation,
        .scale = 1 / sqrt(delta),
        .steps = (int)min_count(round_up(divide_up(points, width), STEP_MULTIPLE), MAX_STEPS),
        .shares = schedule == FGT1D_SCHEDULE_MODES ? count_shares(runtime->team.size, modes) : 0,
    };
    sweep->tiles = divide_up(points, tile_points(sweep));
    sweep->carries = fgt1d_allocate(sweep->tiles * CARRY_KINDS * modes * 2 * width, sizeof(double));
    sweep->moments = fgt1d_allocate(sweep->tiles * width * (MAX_DEGREE + 1), sizeof(double));
    sweep->sources_before = fgt1d_allocate(sweep->tiles * width + 1, sizeof(int64_t));
    bool stepped = approximation.tables->kernel == KERNEL_CUMULATIVE;
    if (stepped) sweep->masses = fgt1d_allocate(sweep->tiles * width, sizeof(double));
    sweep->workspaces = fgt1d_allocate(runtime->team.size, sweep_loops(runtime->isa)->tile_size);
    if (sweep->shares)
        sweep->partials = fgt1d_allocate(sweep->shares * window_points(sweep), sizeof(double));
    if (sweep->carries && sweep->moments && sweep->sources_before && sweep->workspaces &&
        (sweep->partials || !sweep->shares) && (sweep->masses || !stepped))
        return true;
    fgt1d_sweep_destroy(sweep);
    return false;
}

void fgt1d_sweep_destroy(fgt1d_sweep *sweep) {
    fgt1d_free(sweep->carries);
    fgt1d_free(sweep->moments);
    fgt1d_free(sweep->masses);
    fgt1d_free(sweep->sources_before);
    fgt1d_free(sweep->workspaces);
    fgt1d_free(sweep->partials);
    *sweep = (fgt1d_sweep){0};
}

static struct fgt1d_tile *workspace(const fgt1d_sweep *sweep, int worker) {
    return (void *)(sweep->workspaces +
                    (size_t)worker * sweep_loops(sweep->runtime->isa)->tile_size);
}

static int64_t block_end(const fgt1d_sweep *sweep, int64_t block) {
    return min_count((block + 1) * BLOCK_TILES, sweep->tiles);
}

static void summarize_block(void *context, fgt1d_range range) {
    int64_t block = range.index;
    int worker = range.worker;
    const fgt1d_sweep *sweep = context;
    sweep_loops(sweep->runtime->isa)
        ->summarize(sweep, block * BLOCK_TILES, block_end(sweep, block), workspace(sweep, worker));
}

static void finish_block(void *context, fgt1d_range range) {
    int64_t block = range.index;
    int worker = range.worker;
    const fgt1d_sweep *sweep = context;
    sweep_loops(sweep->runtime->isa)
        ->finish(sweep, block * BLOCK_TILES, block_end(sweep, block), workspace(sweep, worker));
}

typedef struct {
    const fgt1d_sweep *sweep;
    int64_t first, tiles;
} window;

static double *partial_at(const fgt1d_sweep *sweep, int64_t share, int64_t tile_in_window) {
    return sweep->partials + share * window_points(sweep) + tile_in_window * tile_points(sweep);
}

static void finish_share(void *context, fgt1d_range range) {
    int64_t share = range.index;
    int worker = range.worker;
    const window *job = context;
    const fgt1d_sweep *sweep = job->sweep;
    for (int64_t i = 0; i < job->tiles; i++)
        sweep_loops(sweep->runtime->isa)
            ->run_share(sweep, job->first + i, workspace(sweep, worker),
                        share_of(sweep, (int)share), partial_at(sweep, share, i));
}

static void add_shares(void *context, fgt1d_range range) {
    int64_t i = range.index;
    int worker = range.worker;
    const window *job = context;
    const fgt1d_sweep *sweep = job->sweep;

    double *total = partial_at(sweep, 0, i);
    for (int share = 1; share < sweep->shares; share++) {
        const double *part = partial_at(sweep, share, i);
        for (int64_t j = 0, points = tile_points(sweep); j < points; j++) total[j] += part[j];
    }
    sweep_loops(sweep->runtime->isa)
        ->store_total(sweep, job->first + i, workspace(sweep, worker), total);
}

static void finish_by_modes(const fgt1d_sweep *sweep) {
    for (window job = {sweep, 0, 0}; job.first < sweep->tiles; job.first += WINDOW_TILES) {
        job.tiles = min_count(WINDOW_TILES, sweep->tiles - job.first);
        for_each(&sweep->runtime->team, sweep->shares, finish_share, &job);
        for_each(&sweep->runtime->team, job.tiles, add_shares, &job);
    }
}

void fgt1d_sweep_run(fgt1d_sweep *sweep, fgt1d_line line) {
    int64_t blocks = divide_up(sweep->tiles, BLOCK_TILES);
    sweep->line = line;
    for_each_uneven(&sweep->runtime->team, blocks, summarize_block, sweep);
    fgt1d_scan_carries(sweep);
    if (sweep->shares)
        finish_by_modes(sweep);
    else
        for_each_uneven(&sweep->runtime->team, blocks, finish_block, sweep);
}
