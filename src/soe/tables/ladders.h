/* The sums that are compiled into the core: for each kernel, one to a number of modes. */
#ifndef FGT1D_SOE_TABLES_LADDERS_H
#define FGT1D_SOE_TABLES_LADDERS_H

#include "soe/minimax.h"

typedef struct {
    const char *name, *formula;
    int first, last;                 /* the fewest and the most modes */
    int first_minimax, last_minimax; /* the rungs that are plain minimax sums */
    double last_penalty;             /* on the weights of the top rung, if not the usual one */
} ladder_design;

extern const ladder_design ladder_designs[KERNELS];

typedef struct {
    fgt1d_mode mode[FIT_MAX_MODES];
    double error, weight; /* over the kernel's peak; the error is rounded up to three digits */
} rung;

fgt1d_status make_rung(int kernel, int modes, rung *made);

#endif
