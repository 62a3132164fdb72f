/* Sources that arrive in chunks, kept as the moments of the cells they occupy. */
#ifndef FGT1D_TRANSFORM_ACCUMULATOR_H
#define FGT1D_TRANSFORM_ACCUMULATOR_H

#include "bin/cell_store.h"
#include "bin/chain.h"

struct fgt1d_accumulator {
    fgt1d_options options;
    const fgt1d_isa *isa;
    double delta;
    fgt1d_approximation approximation;
    int64_t n_sources;
    double largest_strength; /* the moments are divided by 2^scaling_exponent of it */
    fgt1d_cell_store store;
};

/* Completes one that has only its options, isa and delta. False if its kernel cannot be binned. */
bool fgt1d_accumulator_prepare(fgt1d_accumulator *draft);

/* These take checked counts and pointers, and leave all as it was if they fail. */
fgt1d_status fgt1d_absorb_sources(fgt1d_accumulator *into, const fgt1d_runtime *runtime,
                                  fgt1d_points sources, const double *strengths);
fgt1d_status fgt1d_absorb_cells(fgt1d_accumulator *into, const fgt1d_accumulator *from);
fgt1d_status fgt1d_evaluate_cells(const fgt1d_accumulator *from, const fgt1d_runtime *runtime,
                                  fgt1d_points targets, double *values);

/* The same evaluation in steps, of which only the first can fail. It must not move. */
typedef struct fgt1d_evaluation {
    fgt1d_chain chain;
    const fgt1d_accumulator *from;
    fgt1d_points targets;
    double *copy;      /* of targets that the values overlap */
    fgt1d_order order; /* of the keys */
    double *numbers;   /* k of each cell, ascending, where that is finite */
    double *masses;    /* each cell's total strength */
    fgt1d_layout layout;
    fgt1d_strays strays;
    double *table, *values;
    bool chained;
} fgt1d_evaluation;

/* The survey is that of the targets, which are finite. Returns false when out of memory. */
bool fgt1d_evaluation_create(fgt1d_evaluation *job, const fgt1d_accumulator *from,
                             const fgt1d_runtime *runtime, fgt1d_points targets,
                             fgt1d_survey survey, double *values);
void fgt1d_evaluation_run(fgt1d_evaluation *job);

/* Also after a failure to create it. */
void fgt1d_evaluation_destroy(fgt1d_evaluation *job);

#endif
