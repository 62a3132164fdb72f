/* Where the segments of a tile lie on the line. */
#ifndef FGT1D_SWEEP_SEGMENTS_H
#define FGT1D_SWEEP_SEGMENTS_H

#include "base/numbers.h"
#include "simd/simd.h"
#include "sweep/sweep.h"

/* A place on the line, as the numbers of sources and targets before it. */
typedef struct {
    int64_t source, target;
} cut;

/* Segment l lies between cuts l and l + 1, and between edges l and l + 1. */
typedef struct {
    cut cuts[VEC_WIDTH + 1];
    double edges[VEC_WIDTH + 1];
} segments;

static inline int64_t points_before(const fgt1d_sweep *sweep, int64_t segment) {
    return min_count(segment * sweep->steps, sweep->line.n_sources + sweep->line.n_targets);
}

/* The position of the last point before a cut, or of the first if there is none. */
static inline double position_at(const fgt1d_line *line, cut at) {
    double y = line->sources[max_count(at.source - 1, 0)];
    if (!line->targets) return y;
    double x = line->targets[max_count(at.target - 1, 0)];
    if (at.source == 0 && at.target == 0) return x < y ? x : y;
    return at.source == 0 || (at.target > 0 && x > y) ? x : y;
}

/* How many of the first `taken` elements of the merge come from a. Ties go to a. */
static inline int64_t merge_split(const double *a, int64_t n_a, const double *b, int64_t n_b,
                                  int64_t taken) {
    int64_t low = max_count(taken - n_b, 0), open = min_count(taken, n_a) - low;
    while (open > 0) {
        int64_t half = open / 2;
        low += (open - half) & -(int64_t)(a[low + half] <= b[taken - low - half - 1]);
        open = half;
    }
    return low;
}

/* The cut that so many points of the merged line precede. It is not before `from`. */
static inline cut find_cut(const fgt1d_line *line, cut from, int64_t points) {
    int64_t ahead = points - from.source - from.target;
    int64_t sources =
        merge_split(line->sources + from.source, line->n_sources - from.source,
                    line->targets + from.target, line->n_targets - from.target, ahead);
    return (cut){from.source + sources, from.target + ahead - sources};
}

/* Searches for a tile's cuts, from any earlier cut, and saves them in the sweep. */
static inline void find_segments(const fgt1d_sweep *sweep, int64_t index, cut from,
                                 segments *found) {
    for (int i = 0; i <= VEC_WIDTH; i++) {
        int64_t segment = index * VEC_WIDTH + i;
        cut at = find_cut(&sweep->line, i ? found->cuts[0] : from, points_before(sweep, segment));
        found->cuts[i] = at;
        found->edges[i] = position_at(&sweep->line, at);
        if (i > 0) sweep->sources_before[segment] = at.source;
    }
}

/* The segments of the identical case, or those that were saved. */
static inline void recall_segments(const fgt1d_sweep *sweep, int64_t index, segments *found) {
    for (int i = 0; i <= VEC_WIDTH; i++) {
        int64_t segment = index * VEC_WIDTH + i, points = points_before(sweep, segment);
        cut at = {points, points};
        if (sweep->line.targets && segment > 0)
            at = (cut){sweep->sources_before[segment], points - sweep->sources_before[segment]};
        found->cuts[i] = at;
        found->edges[i] = position_at(&sweep->line, at);
    }
}

/* Half the length of each segment, in units of sqrt(delta). It may be infinite. */
INLINE vec half_widths(const fgt1d_sweep *sweep, const segments *of) {
    return vec_mul(vec_sub(vec_load(of->edges + 1), vec_load(of->edges)),
                   vec_set(sweep->scale / 2));
}

#endif
