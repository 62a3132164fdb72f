/* Passes over points: into their cells' moments, out of their cells' polynomials, and in search of
 * strays. Each takes a selection of the points, and gives the same bits on any number of threads.
 */
#ifndef FGT1D_BIN_POINTS_H
#define FGT1D_BIN_POINTS_H

#include "base/scratch.h"
#include "base/selection.h"
#include "bin/loops.h"

/* The look-up in the hashed cells or in the window, for a table that is visited at random. */
fgt1d_lookup fgt1d_lookup_in(const fgt1d_cells *cells, bool hashed);

/* The look-up that finds most points. */
static inline fgt1d_lookup first_lookup(const fgt1d_cells *cells) {
    return fgt1d_lookup_in(cells, cells->window.cells == 0);
}

/* The sources are cut into parts by their number and the table's length alone. A wave of parts is
 * summed side by side, each in a table of its own, and the tables are then added up in order. */
typedef struct fgt1d_summation {
    const fgt1d_runtime *runtime;
    fgt1d_lookup lookup;
    fgt1d_points sources;
    fgt1d_selection selected;
    int64_t part_length, parts, wave;
    int plain_additions;
    bool counted, compensated; /* within a part, and in adding up the parts */
    double *total, *lost;
    double *tables, *settled; /* for each part of a wave */
    char *counters;
} fgt1d_summation;

/* The number of parts for so many sources and a table of so many doubles. */
int64_t fgt1d_summation_parts(int64_t n, int64_t table_length, int plain_additions);

/* Takes its memory from the scratch. */
fgt1d_summation fgt1d_summation_of(const fgt1d_runtime *runtime, const fgt1d_binning_budget *budget,
                                   fgt1d_lookup lookup, fgt1d_points sources,
                                   fgt1d_selection selected, fgt1d_scratch *scratch);

/* Fills in the total, with zeros in the strays' row. Unless it is NULL, strays has bits for all
 * sources, which must then all be selected. */
void fgt1d_sum_moments(const fgt1d_summation *summation, const double *strengths,
                       fgt1d_selection *strays);

/* A stray's value means nothing. */
void fgt1d_evaluate_polynomials(const fgt1d_runtime *runtime, fgt1d_lookup lookup,
                                const double *polynomials, fgt1d_points targets,
                                fgt1d_selection selected, double *values);

/* Bits for n points, which the caller frees. */
fgt1d_status fgt1d_allocate_strays(int64_t n, fgt1d_selection *strays);

/* Into bits for all of the points. */
void fgt1d_find_strays(const fgt1d_runtime *runtime, fgt1d_lookup lookup, fgt1d_points points,
                       fgt1d_selection *strays);

/* Adds the hashed cells that the points lack. One that is not finite gives that status, with no
 * error recorded. */
fgt1d_status fgt1d_add_cells_for(fgt1d_cells *cells, const fgt1d_runtime *runtime,
                                 fgt1d_points points, fgt1d_selection selected);

/* Near the largest moment, which a strength that is not finite makes infinite. */
double fgt1d_largest_moment(const fgt1d_runtime *runtime, const fgt1d_cells *cells,
                            const double *table);

#endif
