/* What the schedules ask of a tile, done the narrow way where its segments allow. */
#include "sweep/exponentials.h"
#include "sweep/narrow.h"
#include "sweep/wide.h"

static void recall(const fgt1d_sweep *sweep, int64_t index, fgt1d_tile *tile) {
    tile->index = index;
    recall_segments(sweep, index, &tile->segments);
}

static double summarize(const fgt1d_sweep *sweep, int64_t first, int64_t end, fgt1d_tile *tile) {
    const cut *cuts = tile->segments.cuts;
    double start = 0;
    for (int64_t index = first; index < end; index++) {
        if (sweep->line.targets) {
            tile->index = index;
            find_segments(sweep, index, index > first ? cuts[VEC_WIDTH] : (cut){0, 0},
                          &tile->segments);
            /* Nothing else here reads the targets ahead of the next search. */
            for (int64_t i = cuts[0].target; i < cuts[VEC_WIDTH].target; i += 8)
                prefetch_next_tile(sweep->line.targets + i);
        } else {
            recall(sweep, index, tile);
        }
        if (index == first) start = tile->segments.edges[0];
        int degree = ISA_NAME(narrow_degree)(sweep, tile);
        if (degree) {
            ISA_NAME(summarize_narrow)(sweep, tile, degree);
        } else {
            ISA_NAME(load_sources)(sweep, tile);
            ISA_NAME(summarize_wide)(sweep, tile);
        }
    }
    return tile->segments.edges[VEC_WIDTH] - start;
}

static void finish(const fgt1d_sweep *sweep, int64_t first, int64_t end, fgt1d_tile *tile) {
    fgt1d_pass_set everything = {0, sweep->approximation.tables->soe->modes, true, true};
    for (int64_t index = first; index < end; index++) {
        recall(sweep, index, tile);
        int degree = ISA_NAME(narrow_degree)(sweep, tile);
        if (degree) {
            ISA_NAME(finish_narrow)(sweep, tile, degree);
        } else {
            ISA_NAME(load_lanes)(sweep, tile);
            ISA_NAME(run_passes)(sweep, tile, everything);
            ISA_NAME(store_lanes)(sweep, tile, (const double *)tile->values);
        }
    }
}

static void run_pass_set(const fgt1d_sweep *sweep, int64_t index, fgt1d_tile *tile,
                         fgt1d_pass_set set, double *partial) {
    recall(sweep, index, tile);
    ISA_NAME(load_lanes)(sweep, tile);
    ISA_NAME(run_passes)(sweep, tile, set);
    memcpy(partial, tile->values, (size_t)tile->steps * sizeof(vec));
}

static void store_total(const fgt1d_sweep *sweep, int64_t index, fgt1d_tile *tile,
                        const double *total) {
    recall(sweep, index, tile);
    ISA_NAME(load_lanes)(sweep, tile);
    ISA_NAME(store_lanes)(sweep, tile, total);
}

const fgt1d_sweep_loops ISA_NAME(sweep_loops) = {
    .tile_size = sizeof(fgt1d_tile),
    .summarize = summarize,
    .finish = finish,
    .run_pass_set = run_pass_set,
    .store_total = store_total,
};
