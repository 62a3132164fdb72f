/* One rank's points, and the interval that they lie in. */
#ifndef FGT1D_RANKS_LOCAL_POINTS_H
#define FGT1D_RANKS_LOCAL_POINTS_H

#include "transform/plan.h"

/* Of a plan that is surveyed. */
static inline fgt1d_interval interval_of(const fgt1d_plan *local) {
    fgt1d_interval interval = EMPTY_INTERVAL;
    for (int i = 0; i < 2; i++) {
        fgt1d_survey survey = local->surveys[i];
        if ((i ? local->targets : local->sources).n > 0)
            interval = hull(interval, (fgt1d_interval){survey.lowest, survey.highest});
    }
    return interval;
}

/* As for qsort. Empty intervals come last. */
static inline int compare_intervals(fgt1d_interval a, fgt1d_interval b) {
    if (a.lowest != b.lowest) return a.lowest < b.lowest ? -1 : 1;
    return (a.highest > b.highest) - (a.highest < b.highest);
}

/* From the end of one interval to the start of another, a period later, without cancellation. */
static inline double gap_around(fgt1d_interval from, fgt1d_interval to, double period) {
    double back = from.highest, lost = 0;
    add_exactly(&back, &lost, -to.lowest);
    return (period - back) - lost;
}

#endif
