/* The states at the ends of a stretch of the line, which are all that its sources and the rest of
 * the line need to know of each other. Mode k's state at a position is sum alpha exp(-t_k d), over
 * the sources at a distance d behind it. Distances are in units of sqrt(delta). */
#ifndef FGT1D_APPROX_STATES_H
#define FGT1D_APPROX_STATES_H

#include "approx/decay_tables.h"

#include <complex.h>

typedef enum { FORWARD, BACKWARD } fgt1d_direction;

/* An array of states has the forward ones, the backward ones, and last the mass: the total strength
 * that goes forward, for the cumulative kernel's step. */
static inline int states_length(const fgt1d_decay_tables *tables) {
    return 2 * tables->soe->modes + 1;
}

static inline int state_index(const fgt1d_decay_tables *tables, fgt1d_direction direction, int k) {
    return (int)direction * tables->soe->modes + k;
}

static inline int mass_index(const fgt1d_decay_tables *tables) { return 2 * tables->soe->modes; }

/* exp(-t_k distance), which is exactly zero beyond the reach. */
double complex fgt1d_decay(const fgt1d_decay_tables *tables, int k, double distance);

/* Carries the states of each direction on by a distance. */
void fgt1d_move_states(const fgt1d_decay_tables *tables, double forward, double backward,
                       double complex *states);

/* Adds the same states from every earlier period. */
void fgt1d_repeat_states(const fgt1d_decay_tables *tables, double period, double complex *states);

#endif
