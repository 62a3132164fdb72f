/* From sources to their cells' moments, with the same bits on any number of threads.
 *
 * The sources are cut into parts by their number and the table's length alone. A wave of parts is
 * summed side by side, each in a table of its own, and the tables are then added up in order. A
 * long table has few parts, so many threads also share each part: see owners.h. */
#ifndef FGT1D_BIN_SUMMATION_H
#define FGT1D_BIN_SUMMATION_H

#include "base/scratch.h"
#include "bin/points.h"

typedef struct fgt1d_summation {
    const fgt1d_runtime *runtime;
    fgt1d_lookup lookup;
    fgt1d_points sources;
    fgt1d_selection selected;
    int channels, pass; /* in all, and at a time */
    int64_t part_length, parts, wave;
    int plain_additions;
    bool counted, compensated; /* within a part, and in adding up the parts */
    /* Then a part counts additions only once a cheaper bound on them has run out. */
    bool counts_late;
    double *total;            /* of each channel */
    double *lost;             /* for each channel of a pass */
    double *tables, *settled; /* the same, for each part of a wave */
    char *counters;
    int owners; /* of each part's rows; a power of two, and 1 unless threads share the parts */
    struct fgt1d_dealt_chunk *dealt;
} fgt1d_summation;

/* The number of parts for so many sources and a table of so many doubles. */
int64_t fgt1d_summation_parts(int64_t n, int64_t table_length, int plain_additions);

/* Takes its memory from the scratches. One thread needs none for owners. */
fgt1d_summation fgt1d_summation_of(const fgt1d_runtime *runtime, const fgt1d_binning_budget *budget,
                                   fgt1d_lookup lookup, fgt1d_points sources,
                                   fgt1d_selection selected, int channels, fgt1d_scratch *scratch,
                                   fgt1d_scratch *for_owners);

/* Fills in the total, with zeros in the strays' row. Without strengths, all are 1. Unless it is
 * NULL, strays has bits for all sources, which must then all be selected. */
void fgt1d_sum_moments(const fgt1d_summation *summation, const double *strengths,
                       fgt1d_selection *strays);

/* Near the largest moment, which a strength that is not finite makes infinite. */
double fgt1d_largest_moment(const fgt1d_runtime *runtime, const fgt1d_cells *cells,
                            const double *table);

#endif
