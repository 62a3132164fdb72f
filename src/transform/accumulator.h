/* Sources that arrive in chunks, kept as the moments of the cells they occupy. */
#ifndef FGT1D_TRANSFORM_ACCUMULATOR_H
#define FGT1D_TRANSFORM_ACCUMULATOR_H

#include "bin/points.h"
#include "bin/translate.h"

struct fgt1d_accumulator {
    fgt1d_options options;
    const fgt1d_isa *isa;
    double delta;
    fgt1d_binning_budget budget;
    int64_t n_sources;
    double magnitude;  /* of the strengths; the moments are divided by 2^scaling_exponent of it */
    fgt1d_cells cells; /* all hashed */
    double *sums;      /* for each cell its moments, and then what their rounding lost */
    int64_t room;      /* for so many cells' sums */
};

/* Completes one that has only its options, isa and delta. False if its kernel cannot be binned. */
bool fgt1d_accumulator_prepare(fgt1d_accumulator *draft);

/* Frees its cells, and leaves it empty. */
void fgt1d_accumulator_clear(fgt1d_accumulator *accumulator);

/* These take checked counts and pointers, and change no sum if they fail. More cells than a limit
 * on them give FGT1D_ERROR_COUNT, with no error recorded. Of the other, only the centres and sums
 * are read. Without strengths, all are 1. */
fgt1d_status fgt1d_absorb_sources(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                  fgt1d_points sources, const double *strengths);
fgt1d_status fgt1d_absorb_cells(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                const fgt1d_accumulator *other);

/* An evaluation in two steps, of which only the first can fail. It must not move. */
typedef struct fgt1d_evaluation {
    const fgt1d_accumulator *from;
    const fgt1d_runtime *runtime;
    fgt1d_points targets;
    double *copy; /* of targets that the values overlap, or of which the far ones are moved */
    double *values;
    fgt1d_cells cells;      /* of the sources and the targets */
    fgt1d_selection strays; /* the targets outside the window */
    fgt1d_scratch scratch;
    fgt1d_translation *translation;
    fgt1d_translator translator;
    double *table;
} fgt1d_evaluation;

/* It checks the targets, unless they are known to lie within a finite interval. It must be
 * destroyed even on failure. */
fgt1d_status fgt1d_evaluation_create(fgt1d_evaluation *job, const fgt1d_accumulator *from,
                                     const fgt1d_runtime *runtime, fgt1d_points targets,
                                     fgt1d_interval within, double *values);
void fgt1d_evaluation_run(fgt1d_evaluation *job);
void fgt1d_evaluation_destroy(fgt1d_evaluation *job);

#endif
