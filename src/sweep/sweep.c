/* The two ways to share a sweep among threads. */
#include "sweep/sweep.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/numbers.h"

#include <math.h>

/* The modes schedule adds up its pass sets this often, to bound their size. */
enum { WINDOW_POINTS = 1 << 16 };

static int64_t tile_points(const fgt1d_sweep *sweep) {
    return (int64_t)sweep->steps * sweep->runtime->isa->width;
}

static int64_t window_tiles(const fgt1d_sweep *sweep) { return WINDOW_POINTS / tile_points(sweep); }

static int64_t window_points(const fgt1d_sweep *sweep) {
    return min_count(window_tiles(sweep), sweep->tiles) * tile_points(sweep);
}

/* A mode's two passes use the same exponentials, so they part only when threads are left over. */
static int count_pass_sets(int threads, int modes) {
    return threads < 2 * modes ? (int)min_count(threads, modes) : 2 * modes;
}

static fgt1d_pass_set pass_set_of(const fgt1d_sweep *sweep, int index) {
    int modes = sweep->approximation.tables->soe->modes;
    if (sweep->pass_sets > modes)
        return (fgt1d_pass_set){index / 2, index / 2 + 1, index % 2 == 0, index % 2 == 1};
    return (fgt1d_pass_set){(int)part_start(modes, index, sweep->pass_sets),
                            (int)part_start(modes, index + 1, sweep->pass_sets), true, true};
}

fgt1d_status fgt1d_sweep_create(fgt1d_sweep *sweep, const fgt1d_runtime *runtime,
                                fgt1d_approximation approximation, double delta, int64_t points,
                                fgt1d_schedule schedule) {
    int width = runtime->isa->width, modes = approximation.tables->soe->modes;
    *sweep = (fgt1d_sweep){
        .runtime = runtime,
        .approximation = approximation,
        .scale = 1 / sqrt(delta),
        .steps = (int)min_count(round_up(divide_up(points, width), STEP_MULTIPLE), MAX_STEPS),
        .pass_sets =
            schedule == FGT1D_SCHEDULE_MODES ? count_pass_sets(runtime->team.size, modes) : 0,
    };
    sweep->tiles = divide_up(points, tile_points(sweep));
    sweep->blocks = divide_up(sweep->tiles, BLOCK_TILES);
    sweep->block_carries =
        fgt1d_allocate(sweep->blocks * (CARRY_KINDS * modes + 1), sizeof(running_state));
    sweep->carries = fgt1d_allocate(sweep->tiles * CARRY_KINDS * modes * 2 * width, sizeof(double));
    sweep->moments = fgt1d_allocate(sweep->tiles * width * (MAX_DEGREE + 1), sizeof(double));
    sweep->sources_before = fgt1d_allocate(sweep->tiles * width + 1, sizeof(int64_t));
    bool stepped = approximation.tables->kernel == KERNEL_CUMULATIVE;
    if (stepped) sweep->masses = fgt1d_allocate(sweep->tiles * width, sizeof(double));
    sweep->workspaces = fgt1d_allocate(runtime->team.size, sweep_loops(runtime->isa)->tile_size);
    if (sweep->pass_sets)
        sweep->partials = fgt1d_allocate(sweep->pass_sets * window_points(sweep), sizeof(double));
    if (sweep->carries && sweep->block_carries && sweep->moments && sweep->sources_before &&
        sweep->workspaces && (sweep->partials || !sweep->pass_sets) && (sweep->masses || !stepped))
        return FGT1D_OK;
    fgt1d_sweep_destroy(sweep);
    return fail_memory();
}

void fgt1d_sweep_destroy(fgt1d_sweep *sweep) {
    fgt1d_free(sweep->carries);
    fgt1d_free(sweep->block_carries);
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

static void summarize_block(void *context, fgt1d_range tiles) {
    const fgt1d_sweep *sweep = context;
    if (fgt1d_is_cancelled(&sweep->runtime->team)) return;
    double length = sweep_loops(sweep->runtime->isa)
                        ->summarize(sweep, tiles.begin, tiles.end, workspace(sweep, tiles.worker));
    fgt1d_summarize_carries(sweep, tiles, length);
}

static void scan_block(void *context, fgt1d_range tiles) {
    const fgt1d_sweep *sweep = context;
    if (!fgt1d_is_cancelled(&sweep->runtime->team)) fgt1d_scan_segments(sweep, tiles);
}

static void finish_block(void *context, fgt1d_range tiles) {
    const fgt1d_sweep *sweep = context;
    if (fgt1d_is_cancelled(&sweep->runtime->team)) return;
    fgt1d_scan_segments(sweep, tiles);
    sweep_loops(sweep->runtime->isa)
        ->finish(sweep, tiles.begin, tiles.end, workspace(sweep, tiles.worker));
}

typedef struct {
    const fgt1d_sweep *sweep;
    int64_t first, tiles;
} window;

static double *partial_at(const fgt1d_sweep *sweep, int64_t set, int64_t tile_in_window) {
    return sweep->partials + set * window_points(sweep) + tile_in_window * tile_points(sweep);
}

static void finish_pass_set(void *context, fgt1d_range range) {
    int64_t set = range.index;
    const window *job = context;
    const fgt1d_sweep *sweep = job->sweep;
    for (int64_t i = 0; i < job->tiles; i++)
        sweep_loops(sweep->runtime->isa)
            ->run_pass_set(sweep, job->first + i, workspace(sweep, range.worker),
                           pass_set_of(sweep, (int)set), partial_at(sweep, set, i));
}

static void add_pass_sets(void *context, fgt1d_range range) {
    int64_t i = range.index;
    const window *job = context;
    const fgt1d_sweep *sweep = job->sweep;

    double *total = partial_at(sweep, 0, i);
    for (int set = 1; set < sweep->pass_sets; set++) {
        const double *part = partial_at(sweep, set, i);
        for (int64_t j = 0, points = tile_points(sweep); j < points; j++) total[j] += part[j];
    }
    sweep_loops(sweep->runtime->isa)
        ->store_total(sweep, job->first + i, workspace(sweep, range.worker), total);
}

static void finish_by_modes(const fgt1d_sweep *sweep) {
    fgt1d_for_ranges(&sweep->runtime->team, sweep->tiles, BLOCK_TILES, scan_block, (void *)sweep);
    for (window job = {sweep, 0, 0}; job.first < sweep->tiles; job.first += window_tiles(sweep)) {
        if (fgt1d_is_cancelled(&sweep->runtime->team)) return;
        job.tiles = min_count(window_tiles(sweep), sweep->tiles - job.first);
        for_each(&sweep->runtime->team, sweep->pass_sets, finish_pass_set, &job);
        for_each(&sweep->runtime->team, job.tiles, add_pass_sets, &job);
    }
}

void fgt1d_sweep_summarize(fgt1d_sweep *sweep, fgt1d_line line, double complex *leaving) {
    const fgt1d_decay_tables *tables = sweep->approximation.tables;
    sweep->line = line;
    sweep->has_ends = leaving != NULL;
    fgt1d_for_uneven_ranges(&sweep->runtime->team, sweep->tiles, BLOCK_TILES, summarize_block,
                            sweep);
    if (!leaving) return;
    for (int i = 0; i < states_length(tables); i++) leaving[i] = 0;
    fgt1d_scan_blocks(sweep, leaving, false);
    fgt1d_move_states(tables, line.after * sweep->scale, line.before * sweep->scale, leaving);
}

void fgt1d_sweep_finish(const fgt1d_sweep *sweep, const double complex *entering) {
    const fgt1d_decay_tables *tables = sweep->approximation.tables;
    double complex states[MAX_STATES];
    for (int i = 0; i < states_length(tables); i++) states[i] = entering ? entering[i] : 0;
    if (entering)
        fgt1d_move_states(tables, sweep->line.before * sweep->scale,
                          sweep->line.after * sweep->scale, states);
    if (entering || !is_lone_block(sweep)) fgt1d_scan_blocks(sweep, states, true);
    if (sweep->pass_sets)
        finish_by_modes(sweep);
    else
        fgt1d_for_uneven_ranges(&sweep->runtime->team, sweep->tiles, BLOCK_TILES, finish_block,
                                (void *)sweep);
}
