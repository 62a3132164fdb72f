/* The moments of sources whose cells are not all known beforehand. */
#ifndef FGT1D_BIN_MOMENTS_H
#define FGT1D_BIN_MOMENTS_H

#include "bin/summation.h"

/* Start from zeros. */
typedef struct fgt1d_moments {
    double *table; /* of each channel */
    int64_t length;
    fgt1d_scratch scratch, for_owners; /* apart, since malloc reuses only blocks up to 32 MB */
} fgt1d_moments;

/* Sums the selected sources that the look-up finds, and marks the others as fgt1d_sum_moments does.
 * A second call for the same cells and sources allocates nothing. */
fgt1d_status fgt1d_take_moments(fgt1d_moments *moments, const fgt1d_runtime *runtime,
                                const fgt1d_binning_budget *budget, fgt1d_lookup lookup,
                                fgt1d_points sources, fgt1d_selection selected,
                                const double *strengths, int channels, fgt1d_selection *strays);

/* Adds the strays of one channel, once they have hashed cells, and so brings the table to its new
 * length. */
fgt1d_status fgt1d_add_stray_moments(fgt1d_moments *moments, const fgt1d_runtime *runtime,
                                     const fgt1d_binning_budget *budget, const fgt1d_cells *cells,
                                     fgt1d_points sources, fgt1d_selection strays,
                                     const double *strengths);

void fgt1d_moments_destroy(fgt1d_moments *moments);

#endif
