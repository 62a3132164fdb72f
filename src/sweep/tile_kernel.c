/* Moves points between the line and the lanes of a tile. */
#include "sort/merge_sort.h"
#include "sweep/tile.h"

/* Lane l gets points[l steps ...]. points[-1] is where the tile starts. */
static void fill_lanes(const fgt1d_sweep *sweep, const double *points, const double *strengths,
                       fgt1d_tile *tile) {
    vec scale = vec_set(sweep->scale), reach = vec_set(sweep->recipe.tables->reach);
    int steps = tile->steps;
    for (int step = 0; step < steps; step += VEC_WIDTH) {
        vec square[VEC_WIDTH];
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            /* Subtract before scaling: the difference of neighbours is exact at any offset. */
            const double *x = points + lane * steps + step;
            square[lane] = vec_min(vec_mul(vec_sub(vec_load(x), vec_load(x - 1)), scale), reach);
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
    int64_t size = (int64_t)tile->steps * VEC_WIDTH, first = tile->index * size;
    int64_t n = min_count(size, line->n_sources - first);
    tile->first_target = first;
    tile->n_targets = n;
    if (first > 0 && n == size) {
        fill_lanes(sweep, line->sources + first, line->strengths + first, tile);
        return;
    }
    tile->flat_points[0] = line->sources[max_count(first - 1, 0)];
    copy_sources(line, first, n, tile, 0);
    pad_flat(tile, n, size, tile->flat_points[n]);
    fill_lanes_from_flat(sweep, tile);
}

/* A place on the merged line, as the numbers of sources and targets before it. */
typedef struct {
    int64_t source, target;
} cut;

static cut cut_after(const fgt1d_line *line, cut from, int64_t points) {
    int64_t sources = line->n_sources - from.source, targets = line->n_targets - from.target;
    points = min_count(points, sources + targets);
    int64_t taken = merge_split(line->sources + from.source, sources, line->targets + from.target,
                                targets, points);
    return (cut){from.source + taken, from.target + points - taken};
}

/* The position of the last point before a cut, or of the first if there is none. */
static double position_at(const fgt1d_line *line, cut at) {
    double y = line->sources[max_count(at.source - 1, 0)];
    double x = line->targets[max_count(at.target - 1, 0)];
    if (at.source == 0 && at.target == 0) return x < y ? x : y;
    return at.source == 0 || (at.target > 0 && x > y) ? x : y;
}

static void cut_segments(const fgt1d_sweep *sweep, fgt1d_tile *tile, cut cuts[VEC_WIDTH + 1]) {
    cuts[0] = cut_after(&sweep->line, (cut){0, 0}, tile->index * VEC_WIDTH * sweep->steps);
    for (int lane = 1; lane <= VEC_WIDTH; lane++)
        cuts[lane] = cut_after(&sweep->line, cuts[0], (int64_t)lane * sweep->steps);
    tile->flat_points[0] = position_at(&sweep->line, cuts[0]);
}

/* Near the end of either array. */
static void merge_with_checks(const fgt1d_line *line, cut at, cut end, fgt1d_tile *tile) {
    int64_t slot = 0;
    for (; at.source < end.source || at.target < end.target; slot++) {
        if (at.target == end.target ||
            (at.source < end.source && line->sources[at.source] <= line->targets[at.target])) {
            tile->flat_points[1 + slot] = line->sources[at.source];
            tile->flat_data[slot] = line->strengths[at.source++];
        } else {
            tile->flat_points[1 + slot] = line->targets[at.target];
            tile->flat_data[slot] = 0;
            tile->target_slots[at.target++ - tile->first_target] = (uint16_t)slot;
        }
    }
    pad_flat(tile, slot, (int64_t)tile->steps * VEC_WIDTH, tile->flat_points[slot]);
}

/* Merges all segments in step and without branches, which would be mispredicted half the time. */
static void merge_segments(const fgt1d_line *line, const cut *cuts, fgt1d_tile *tile) {
    enum { TOGETHER = VEC_WIDTH < 4 ? VEC_WIDTH : 4 };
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

void ISA_NAME(load_tile)(const fgt1d_sweep *sweep, int64_t index, fgt1d_tile *tile) {
    const fgt1d_line *line = &sweep->line;
    tile->index = index;
    tile->steps = sweep->steps;
    if (!line->targets) {
        load_identical(sweep, tile);
        return;
    }
    cut cuts[VEC_WIDTH + 1];
    cut_segments(sweep, tile, cuts);
    cut end = cuts[VEC_WIDTH];
    tile->first_target = cuts[0].target;
    tile->n_targets = end.target - cuts[0].target;
    if (end.source < line->n_sources && end.target < line->n_targets)
        merge_segments(line, cuts, tile);
    else
        merge_with_checks(line, cuts[0], end, tile);
    fill_lanes_from_flat(sweep, tile);
}

void ISA_NAME(load_sources)(const fgt1d_sweep *sweep, int64_t index, fgt1d_tile *tile) {
    const fgt1d_line *line = &sweep->line;
    if (!line->targets) {
        ISA_NAME(load_tile)(sweep, index, tile);
        return;
    }
    cut cuts[VEC_WIDTH + 1];
    tile->index = index;
    cut_segments(sweep, tile, cuts);
    int64_t most = 0;
    for (int lane = 0; lane < VEC_WIDTH; lane++)
        most = max_count(most, cuts[lane + 1].source - cuts[lane].source);
    /* One step more leads to the segment's end, unless it is all sources and ends at the last. */
    tile->steps = (int)min_count(round_up(most + 1, STEP_MULTIPLE), sweep->steps);
    for (int lane = 0; lane < VEC_WIDTH; lane++) {
        int64_t n = cuts[lane + 1].source - cuts[lane].source, at = (int64_t)lane * tile->steps;
        copy_sources(line, cuts[lane].source, n, tile, at);
        pad_flat(tile, at + n, at + tile->steps, position_at(line, cuts[lane + 1]));
    }
    fill_lanes_from_flat(sweep, tile);
}

void ISA_NAME(store_tile)(const fgt1d_sweep *sweep, fgt1d_tile *tile, const double *values) {
    double *to = sweep->line.values + tile->first_target;
    if (tile->n_targets == (int64_t)tile->steps * VEC_WIDTH) {
        empty_lanes(values, tile->steps, to);
        return;
    }
    empty_lanes(values, tile->steps, tile->flat_data);
    if (!sweep->line.targets)
        memcpy(to, tile->flat_data, (size_t)tile->n_targets * sizeof *to);
    else
        for (int64_t i = 0; i < tile->n_targets; i++)
            to[i] = tile->flat_data[tile->target_slots[i]];
}
