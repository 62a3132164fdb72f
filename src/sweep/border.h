/* Where one rank's stretch of the line meets the others'. The methods call out through it, always
 * from the calling thread, and every rank makes the same calls. */
#ifndef FGT1D_SWEEP_BORDER_H
#define FGT1D_SWEEP_BORDER_H

#include "runtime/survey.h"

/* A mode's state, and what its rounding has lost. */
typedef struct {
    double re, im, lost_re, lost_im;
} running_state;

/* What passes through the ends of a line. */
typedef struct fgt1d_ends {
    running_state states[2][FGT1D_MAX_MODES]; /* by direction and mode */
    double mass, lost_mass;                   /* forward, for the cumulative kernel's step */
} fgt1d_ends;

static inline void clear_ends(fgt1d_ends *ends, int modes) {
    for (int k = 0; k < modes; k++) ends->states[0][k] = ends->states[1][k] = (running_state){0};
    ends->mass = ends->lost_mass = 0;
}

struct fgt1d_sweep;

typedef struct fgt1d_border fgt1d_border;
struct fgt1d_border {
    double lowest, highest;  /* of this rank's points; no proxy may lie beyond them */
    fgt1d_survey surveys[2]; /* of its sources and targets */

    /* Called once nothing more can fail, and before a value is written. False ends the method as if
     * out of memory. */
    bool (*all_are_ready)(fgt1d_border *border);
    /* Replaces what this rank's sources send out by what the others' send in. */
    void (*trade_states)(fgt1d_border *border, const struct fgt1d_sweep *sweep, fgt1d_ends *ends);
    /* Replaces each of n terms by its sum over the ranks. */
    void (*add_up)(fgt1d_border *border, double *terms, int n);
};

static inline bool may_write(fgt1d_border *border) {
    return !border || border->all_are_ready(border);
}

#endif
