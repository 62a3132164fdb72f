/* The three matrices that take every cell of a grid from moments to a polynomial: moments to the
 * states that leave it, entering states to coefficients, and moments to its own coefficients.
 *
 * The way from left to right mirrors the way back, and only changes the sign of the odd powers. So
 * numbers go in pairs: an even power and the next, or a forward state and the backward one. */
#ifndef FGT1D_BIN_TRANSLATION_H
#define FGT1D_BIN_TRANSLATION_H

#include "approx/states.h"
#include "bin/grid.h"
#include "runtime/isa.h"

enum {
    MAX_BINNED_MODES = 16, /* of the built-in sums, padded */
    MAX_PAIRS = 2 * MAX_BINNED_MODES,
    /* The narrowest cells are 2^-40 of the widest, and states reach under 2^16 of those. */
    MAX_DECAYS = 56
};

/* The states of a cell are the real parts of the padded modes, then the imaginary parts, each as a
 * pair. The matrices are packed to fit those and the terms. */
typedef struct fgt1d_translation {
    /* By vector of states, and then by pair of moments. */
    _Alignas(64) double to_states[2 * MAX_PAIRS * MAX_TERMS / 2];
    /* By pair of states or of moments, each a row of at least a vector. */
    double from_states[MAX_PAIRS * MAX_TERMS], own[MAX_TERMS / 2 * MAX_TERMS];
    /* Laid out as states. For wide cells exp(-t i width), ending with zeros at cells_in_reach. For
     * others exp(-t 2^i width) - 1. A window has only those for no gap and for one cell. */
    double decays[MAX_DECAYS][2 * MAX_PAIRS];

    const fgt1d_decay_tables *tables;
    fgt1d_grid grid;
    int padded_modes;
    bool is_wide;          /* states then fade too fast for their rounding to pile up */
    bool is_odd;           /* then a row of own has its pairs swapped */
    double scale;          /* 1 / sqrt(delta) */
    double cells_in_reach; /* beyond which a state is exactly zero */
} fgt1d_translation;

/* With gaps, it serves hashed cells too. */
void fgt1d_fill_translation(fgt1d_translation *translation, const fgt1d_isa *isa,
                            const fgt1d_binning_budget *budget, fgt1d_grid grid, bool with_gaps);

#endif
