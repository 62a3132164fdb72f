/* What the strengths give: the groups' moments, direct sums, and the cumulative kernel's steps. */
#ifndef FGT1D_WIDTHS_SOURCES_H
#define FGT1D_WIDTHS_SOURCES_H

#include "base/scratch.h"
#include "widths/loops.h"

typedef struct fgt1d_source_copies {
    double *y, *deltas, *strengths;
    uint32_t *group_of;
} fgt1d_source_copies;

typedef struct fgt1d_width_sources {
    const fgt1d_layout *layout;
    const fgt1d_runtime *runtime;
    const double *strengths; /* in the layout's order */
    double *moments;         /* moments_a_group for each */
    double *stretch_sums;    /* of direct sources */

    /* Only where unsorted sources are dealt to threads: */
    int64_t round_begin, round_length;
    fgt1d_source_copies dealt; /* a round's sources, with each part's ordered by their owners */
    uint32_t *owner_starts;    /* within each part */
} fgt1d_width_sources;

/* Takes its arrays from the scratch. */
fgt1d_width_sources fgt1d_take_width_sources(const fgt1d_layout *layout,
                                             const fgt1d_runtime *runtime, fgt1d_scratch *scratch);

/* Leaves each moment over p!. */
void fgt1d_find_width_moments(fgt1d_width_sources *sources);

int64_t fgt1d_stretch_sums_length(const fgt1d_layout *layout);
void fgt1d_sum_stretches(fgt1d_width_sources *sources);

/* After that, adds to the values of the block of targets from begin on. */
void fgt1d_add_direct_sources(const fgt1d_width_sources *sources, int64_t begin, double *values);

/* For each place, and the one beyond, the total strength whose step it has passed. Overwrites as
 * many doubles again. */
void fgt1d_add_up_steps(const fgt1d_width_sources *sources, double *steps);

#endif
