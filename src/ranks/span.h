/* The interval that a rank's points lie in. */
#ifndef FGT1D_RANKS_SPAN_H
#define FGT1D_RANKS_SPAN_H

#include "base/numbers.h"
#include "runtime/survey.h"

#include <math.h>

/* One rank's points, which are finite, and their surveys. */
typedef struct fgt1d_holding {
    fgt1d_points sources, targets;
    fgt1d_survey surveys[2];
} fgt1d_holding;

static inline bool is_identical(const fgt1d_holding *points) {
    return points->sources.n == points->targets.n &&
           (points->sources.x == points->targets.x || points->sources.n == 0);
}

static inline void survey_holding(fgt1d_holding *points, const fgt1d_runtime *runtime) {
    points->surveys[0] = fgt1d_survey_array(runtime, points->sources.x, points->sources.n);
    points->surveys[1] = is_identical(points)
                             ? points->surveys[0]
                             : fgt1d_survey_array(runtime, points->targets.x, points->targets.n);
}

typedef struct fgt1d_span {
    double lowest, highest;
} fgt1d_span;

static inline fgt1d_span joined(fgt1d_span a, fgt1d_span b) {
    return (fgt1d_span){fmin(a.lowest, b.lowest), fmax(a.highest, b.highest)};
}

static inline fgt1d_span span_of(const fgt1d_holding *points) {
    fgt1d_span span = {INFINITY, -INFINITY};
    for (int i = 0; i < 2; i++)
        if ((i ? points->targets : points->sources).n > 0)
            span =
                joined(span, (fgt1d_span){points->surveys[i].lowest, points->surveys[i].highest});
    return span;
}

static inline bool is_empty(fgt1d_span span) { return span.lowest > span.highest; }

/* As for qsort. Empty spans come last. */
static inline int compare_spans(fgt1d_span a, fgt1d_span b) {
    if (a.lowest != b.lowest) return a.lowest < b.lowest ? -1 : 1;
    return (a.highest > b.highest) - (a.highest < b.highest);
}

/* From the end of one span to the start of another, a period later, without cancellation. */
static inline double gap_around(fgt1d_span from, fgt1d_span to, double period) {
    double back = from.highest, lost = 0;
    add_exactly(&back, &lost, -to.lowest);
    return (period - back) - lost;
}

#endif
