/* Turns a table of moments into the cells' polynomials. The cells are taken in runs, which are
 * summarized, scanned and finished as the sweep's segments are. */
#ifndef FGT1D_BIN_TRANSLATE_H
#define FGT1D_BIN_TRANSLATE_H

#include "base/scratch.h"
#include "bin/cells.h"
#include "bin/translation.h"

enum { RUN_CELLS = 64 };

typedef struct fgt1d_translator {
    fgt1d_runtime runtime;
    const fgt1d_translation *translation;
    const fgt1d_cells *cells; /* in order, and at least one */
    int64_t runs;
    fgt1d_extent *extents;
    double complex *states; /* of each run */
    double *workspaces;
} fgt1d_translator;

/* Takes its memory from the scratch. */
fgt1d_translator fgt1d_translator_of(const fgt1d_runtime *runtime,
                                     const fgt1d_translation *translation, const fgt1d_cells *cells,
                                     fgt1d_scratch *scratch);

/* The states are those at the outer edges of the first and the last cell, or NULL. */
void fgt1d_translate_summarize(const fgt1d_translator *translator, const double *table,
                               double complex *leaving);
void fgt1d_translate_finish(const fgt1d_translator *translator, const double complex *entering,
                            double *table);

/* The rest is between those and the vector loops. */

typedef struct fgt1d_cell_run {
    const fgt1d_translation *translation;
    int n;
    uint32_t rows[RUN_CELLS];
    bool has_gaps;
    double gaps[RUN_CELLS +
                1];    /* the empty cells before each; none before the first or after the last */
    double *workspace; /* for the states of 2 RUN_CELLS cells */
} fgt1d_cell_run;

/* The states are laid out as in a translation. */
typedef struct fgt1d_translate_loops {
    void (*summarize)(const fgt1d_cell_run *run, const double *table, double *leaving);
    void (*finish)(const fgt1d_cell_run *run, double *entering, double *table);
} fgt1d_translate_loops;
DECLARE_LOOPS(translate_loops)

#endif
