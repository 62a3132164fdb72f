/* A sample of a transform's points, from which to choose its cells and slabs. */
#ifndef FGT1D_BIN_SAMPLE_H
#define FGT1D_BIN_SAMPLE_H

#include "base/selection.h"
#include "runtime/runtime.h"

/* The sources and the targets, or some of them. The identical case has no targets. */
typedef struct fgt1d_point_sets {
    fgt1d_points points[2];
    fgt1d_selection selected[2];
} fgt1d_point_sets;

static inline fgt1d_point_sets all_points(fgt1d_points sources, fgt1d_points targets) {
    return (fgt1d_point_sets){{sources, targets}, {select_all(sources.n), select_all(targets.n)}};
}

static inline int64_t count_selected_points(const fgt1d_point_sets *sets) {
    return sets->selected[0].count + sets->selected[1].count;
}

/* Looks at so many of the selected points, and sorts those that are finite. Both sets have bits, or
 * neither has. The caller
 * frees the sample's array, even on failure. */
fgt1d_status fgt1d_draw_sample(const fgt1d_runtime *runtime, const fgt1d_point_sets *sets,
                               int64_t looks, fgt1d_points *sample);

#endif
