/* The states at the ends of a stretch of the line, which are all that its sources and the rest of
 * the line need to know of each other. Mode k's state at a position is sum alpha exp(-t_k d), over
 * the sources at a distance d behind it. Distances are in units of sqrt(delta). */
#ifndef FGT1D_APPROX_STATES_H
#define FGT1D_APPROX_STATES_H

#include "approx/decay_tables.h"
#include "runtime/runtime.h"

#include <complex.h>
#include <stdbool.h>

enum { MAX_STATES = 2 * FGT1D_MAX_MODES + 1 };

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

/* A mode's state, and what its rounding has lost. */
typedef struct {
    double re, im, lost_re, lost_im;
} running_state;

/* h += m h + own, where m is a decay less one, and what the addition rounds away joins the next. */
static inline void step_state(running_state *h, double m_re, double m_im, double own_re,
                              double own_im) {
    if (m_re == -1 && m_im == 0) *h = (running_state){0};
    double change_re = (m_re * h->re - m_im * h->im) + (own_re + h->lost_re);
    double change_im = (m_re * h->im + m_im * h->re) + (own_im + h->lost_im);
    double re = h->re + change_re, im = h->im + change_im;
    *h = (running_state){re, im, change_re - (re - h->re), change_im - (im - h->im)};
}

static inline double complex rounded_state(running_state h) {
    return (h.re + h.lost_re) + I * (h.im + h.lost_im);
}

/* exp(-t_k distance), which is exactly zero beyond the reach. */
double complex fgt1d_decay(const fgt1d_decay_tables *tables, int k, double distance);

/* exp(-t_k distance) - 1, without cancellation, and exactly -1 beyond the reach. */
double complex fgt1d_decay_less_one(const fgt1d_decay_tables *tables, int k, double distance);

/* Carries the states of each direction on by a distance. */
void fgt1d_move_states(const fgt1d_decay_tables *tables, double forward, double backward,
                       double complex *states);

/* Adds the same states from every earlier period. */
void fgt1d_repeat_states(const fgt1d_decay_tables *tables, double period, double complex *states);

/* Where one of a row of stretches lies. The gap is from the end of the one before, or from the
 * start of the row. */
typedef struct fgt1d_extent {
    double gap, length;
} fgt1d_extent;

/* For n >= 1 stretches in ascending order, with a last gap in extents[n]. Each has states_length
 * states that leave it, one array after another. The outer states, which enter the row, become
 * those that leave it. With keep, each stretch's states become those that enter it. */
void fgt1d_scan_states(const fgt1d_runtime *runtime, const fgt1d_decay_tables *tables, int64_t n,
                       const fgt1d_extent *extents, double complex *states, double complex *outer,
                       bool keep);

#endif
