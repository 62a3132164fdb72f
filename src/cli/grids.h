/* Grids that are even, and grids that follow clusters of samples. */
#ifndef FGT1D_CLI_GRIDS_H
#define FGT1D_CLI_GRIDS_H

#include "clusters.h"
#include "input/table.h"

/* A grid covers a kernel out to so many bandwidths, beyond which lies 6e-5 of its mass. */
enum { KERNEL_REACH = 4 };

/* Both ends are included, if there is room for two points. */
void fill_even_grid(series *grid, interval ends);

typedef struct {
    interval ends;
    bool with_ends; /* as points, even if no sample is near */
    double bandwidth;
    bool with_tails; /* cover each kernel, and not only the samples */
    double widest_step;
    double fewest_points, most_points; /* over all the clusters; these overrule widest_step */
} grid_plan;

/* Appends ascending points, evenly spaced within each cluster. A kernel that is narrower than the
 * spacing of doubles has no shape to cover, so it is left out, and its position is put in
 * *unresolved. Returns false after running out of memory. */
bool follow_clusters(series *grid, const clusters *set, const grid_plan *plan, double *unresolved);

#endif
