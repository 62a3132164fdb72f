/* Moves points between the line and the lanes of a tile. */
#include "sweep/tile.h"

/* Lane l gets points[l steps ...]. points[-1] is where the tile starts. */
static void fill_lanes(const fgt1d_sweep *sweep, const double *points, const double *strengths,
                       fgt1d_tile *tile) {
    vec scale = vec_set(sweep->scale), reach = vec_set(sweep->approximation.tables->reach);
    int steps = tile->steps;
    for (int step = 0; step < steps; step += VEC_WIDTH) {
        for (int line = 0; line < VEC_WIDTH * VEC_WIDTH; line += 8) {
            prefetch_next_tile(points + step * VEC_WIDTH + line);
            prefetch_next_tile(strengths + step * VEC_WIDTH + line);
        }
        vec square[VEC_WIDTH];
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            /* Subtract before scaling: the difference of neighbours is exact at any offset. */
            const double *x = points + lane * steps + step;
            vec gap = vec_sub(vec_load(x), vec_load(x - 1));
            square[lane] = vec_min(vec_mul(gap, scale), reach);
        }
        vec_transpose(square);
        UNROLLED for (int i = 0; i < VEC_WIDTH; i++) tile->gaps[step + i] = square[i];
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            square[lane] = vec_load(strengths + lane * steps + step);
        }
        vec_transpose(square);
        UNROLLED for (int i = 0; i < VEC_WIDTH; i++) tile->strengths[step + i] = square[i];
    }
    tile->gaps[steps] = vec_set(0);
}

static void empty_lanes(const double *values, int steps, double *flat) {
    for (int step = 0; step < steps; step += VEC_WIDTH) {
        vec square[VEC_WIDTH];
        UNROLLED for (int i = 0; i < VEC_WIDTH; i++) {
            square[i] = vec_load(values + (step + i) * VEC_WIDTH);
        }
        vec_transpose(square);
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            vec_store(flat + lane * steps + step, square[lane]);
        }
    }
}

static void fill_lanes_from_flat(const fgt1d_sweep *sweep, fgt1d_tile *tile) {
    tile->flat_points[0] = tile->segments.edges[0];
    fill_lanes(sweep, tile->flat_points + 1, tile->flat_data, tile);
}

/* Points of no strength at one position change nothing. */
static void pad_flat(fgt1d_tile *tile, int64_t begin, int64_t end, double position) {
    for (int64_t i = begin; i < end; i++) tile->flat_points[1 + i] = position;
    for (int64_t i = begin; i < end; i++) tile->flat_data[i] = 0;
}

static void copy_sources(const fgt1d_line *line, int64_t first, int64_t n, fgt1d_tile *tile,
                         int64_t at) {
    memcpy(tile->flat_points + 1 + at, line->sources + first, (size_t)n * sizeof(double));
    memcpy(tile->flat_data + at, line->strengths + first, (size_t)n * sizeof(double));
}

static void load_identical(const fgt1d_sweep *sweep, fgt1d_tile *tile) {
    const fgt1d_line *line = &sweep->line;
    int64_t size = (int64_t)tile->steps * VEC_WIDTH, first = tile->segments.cuts[0].source;
    int64_t n = tile->segments.cuts[VEC_WIDTH].source - first;
    if (first > 0 && n == size) {
        fill_lanes(sweep, line->sources + first, line->strengths + first, tile);
        return;
    }
    copy_sources(line, first, n, tile, 0);
    pad_flat(tile, n, size, tile->flat_points[n]);
    fill_lanes_from_flat(sweep, tile);
}

/* Near the end of either array. */
static void merge_with_checks(const fgt1d_line *line, fgt1d_tile *tile) {
    cut at = tile->segments.cuts[0], end = tile->segments.cuts[VEC_WIDTH];
    int64_t slot = 0, first_target = at.target;
    for (; at.source < end.source || at.target < end.target; slot++) {
        if (at.target == end.target ||
            (at.source < end.source && line->sources[at.source] <= line->targets[at.target])) {
            tile->flat_points[1 + slot] = line->sources[at.source];
            tile->flat_data[slot] = line->strengths[at.source++];
        } else {
            tile->flat_points[1 + slot] = line->targets[at.target];
            tile->flat_data[slot] = 0;
            tile->target_slots[at.target++ - first_target] = (uint16_t)slot;
        }
    }
    pad_flat(tile, slot, (int64_t)tile->steps * VEC_WIDTH, tile->flat_points[slot]);
}

/* Merges all segments in step and without branches, which would be mispredicted half the time. */
static void merge_segments(const fgt1d_line *line, fgt1d_tile *tile) {
    const cut *cuts = tile->segments.cuts;
    enum { TOGETHER = VEC_WIDTH > 2 ? 4 : 2 };
    const double *y = line->sources + cuts[0].source, *x = line->targets + cuts[0].target;
    const double *strengths = line->strengths + cuts[0].source;
    int64_t steps = tile->steps;
    /* Every step names its slot as the next target's, so each segment needs room for one extra. */
    uint16_t *slots = tile->target_slots;
    for (int first = 0; first < VEC_WIDTH; first += TOGETHER) {
        int64_t taken[TOGETHER];
        UNROLLED for (int i = 0; i < TOGETHER; i++) taken[i] =
            cuts[first + i].source - cuts[0].source;
        for (int64_t step = 0; step < steps; step++) {
            UNROLLED for (int i = 0; i < TOGETHER; i++) {
                int64_t slot = (first + i) * steps + step, source = taken[i],
                        target = slot - source;
                double next_y = y[source], next_x = x[target];
                int64_t is_source = next_y <= next_x;
                tile->flat_points[1 + slot] = next_y < next_x ? next_y : next_x;
                tile->flat_data[slot] =
                    from_bits(bits_of(strengths[source]) & (uint64_t)-is_source);
                slots[target + first + i] = (uint16_t)slot;
                taken[i] += is_source;
            }
        }
    }
    for (int lane = 1; lane < VEC_WIDTH; lane++) {
        uint16_t *to = slots + (cuts[lane].target - cuts[0].target);
        memmove(to, to + lane, (size_t)(cuts[lane + 1].target - cuts[lane].target) * sizeof *to);
    }
}

void ISA_NAME(load_lanes)(const fgt1d_sweep *sweep, fgt1d_tile *tile) {
    const fgt1d_line *line = &sweep->line;
    tile->steps = sweep->steps;
    if (!line->targets) {
        load_identical(sweep, tile);
        return;
    }
    cut start = tile->segments.cuts[0], end = tile->segments.cuts[VEC_WIDTH];
    for (int64_t i = start.source; i < end.source; i += 8) {
        prefetch_next_tile(line->sources + i);
        prefetch_next_tile(line->strengths + i);
    }
    for (int64_t i = start.target; i < end.target; i += 8) prefetch_next_tile(line->targets + i);
    if (end.source < line->n_sources && end.target < line->n_targets)
        merge_segments(line, tile);
    else
        merge_with_checks(line, tile);
    fill_lanes_from_flat(sweep, tile);
}

void ISA_NAME(load_sources)(const fgt1d_sweep *sweep, fgt1d_tile *tile) {
    if (!sweep->line.targets) {
        ISA_NAME(load_lanes)(sweep, tile);
        return;
    }
    const cut *cuts = tile->segments.cuts;
    int64_t most = 0;
    for (int lane = 0; lane < VEC_WIDTH; lane++)
        most = max_count(most, cuts[lane + 1].source - cuts[lane].source);
    /* One step more leads to the segment's end, unless it is all sources and ends at the last. */
    tile->steps = (int)min_count(round_up(most + 1, STEP_MULTIPLE), sweep->steps);
    for (int lane = 0; lane < VEC_WIDTH; lane++) {
        int64_t n = cuts[lane + 1].source - cuts[lane].source, at = (int64_t)lane * tile->steps;
        copy_sources(&sweep->line, cuts[lane].source, n, tile, at);
        pad_flat(tile, at + n, at + tile->steps, tile->segments.edges[lane + 1]);
    }
    fill_lanes_from_flat(sweep, tile);
}

void ISA_NAME(store_lanes)(const fgt1d_sweep *sweep, fgt1d_tile *tile, const double *values) {
    int64_t first = tile->segments.cuts[0].target;
    int64_t n = tile->segments.cuts[VEC_WIDTH].target - first;
    double *to = sweep->line.values + first;
    if (n == (int64_t)tile->steps * VEC_WIDTH) {
        empty_lanes(values, tile->steps, to);
        return;
    }
    empty_lanes(values, tile->steps, tile->flat_data);
    if (!sweep->line.targets)
        memcpy(to, tile->flat_data, (size_t)n * sizeof *to);
    else
        for (int64_t i = 0; i < n; i++) to[i] = tile->flat_data[tile->target_slots[i]];
}
