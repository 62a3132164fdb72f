/* The moments of a layout's cells, summed in parallel. */
#ifndef FGT1D_BIN_TALLY_H
#define FGT1D_BIN_TALLY_H

#include "bin/strays.h"

/* Each part of the sources has a table of its own, so the bits depend only on their number. */
typedef struct fgt1d_tally {
    const fgt1d_runtime *runtime;
    const fgt1d_layout *layout;
    fgt1d_points sources;
    int parts, plain_additions;
    double *tables; /* after a run, the first holds the moments */
    uint16_t *counters;
    double *squares; /* of each part's largest strength */
    fgt1d_index_list *strays;
} fgt1d_tally;

/* How many parts so many sources are split into: fewer than the threads if the tables would
 * outweigh the points. */
int fgt1d_tally_parts(int threads, int64_t n_sources, double table_length);

/* Returns false, holding nothing, when out of memory. */
bool fgt1d_tally_create(fgt1d_tally *tally, const fgt1d_runtime *runtime,
                        const fgt1d_layout *layout, fgt1d_points sources, fgt1d_budget budget,
                        double delta);

/* Takes a zeroed tally too. */
void fgt1d_tally_destroy(fgt1d_tally *tally);

/* Lists the strays, unless that is NULL. Returns roughly the largest strength if all are finite and
 * need no scaling. If it returns 0, only a survey can tell. */
double fgt1d_tally_run(fgt1d_tally *tally, const double *strengths, fgt1d_index_list *strays);

#endif
