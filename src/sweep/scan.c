/* Carries each mode's state along the whole line, a segment to a step, in both directions.
 * The chain has any length, so it is compensated. */
#include "core/numbers.h"
#include "sweep/sweep.h"

#include <complex.h>

typedef struct {
    double re, im, lost_re, lost_im;
} running_state;

/* state += (exp(-t span) - 1) state + summary, and unless this is a trial, the state before it
 * replaces the summary. */
INLINE void cross_segment(running_state *h, const double *across, double *carry, int width,
                          bool trial) {
    double m_re = across[0], m_im = across[width], own_re = carry[0], own_im = carry[width];
    if (!trial) carry[0] = h->re, carry[width] = h->im;
    if (m_re == -1 && m_im == 0) *h = (running_state){0};
    double change_re = (m_re * h->re - m_im * h->im) + (own_re + h->lost_re);
    double change_im = (m_re * h->im + m_im * h->re) + (own_im + h->lost_im);
    double re = h->re + change_re, im = h->im + change_im;
    *h = (running_state){re, im, change_re - (re - h->re), change_im - (im - h->im)};
}

INLINE void cross_line(const fgt1d_sweep *sweep, fgt1d_carry_kind direction, int first, int end,
                       running_state *restrict states, bool trial) {
    int width = sweep->runtime->isa->width;

    for (int64_t i = 0; i < sweep->tiles; i++) {
        int64_t tile = direction == FORWARD ? i : sweep->tiles - 1 - i;
        const double *across = carry_at(sweep, tile, ACROSS, 0);
        double *carry = carry_at(sweep, tile, direction, 0);
        int64_t ahead =
            (direction == FORWARD ? 4 : -4) * (carry_at(sweep, 1, FORWARD, 0) - sweep->carries);
        for (int at = 2 * first * width; at < 2 * end * width; at += 8) {
            prefetch_ahead(across + at, ahead);
            prefetch_ahead(carry + at, ahead);
        }
        for (int j = 0; j < width; j++) {
            int lane = direction == FORWARD ? j : width - 1 - j;
            for (int k = first; k < end; k++)
                cross_segment(&states[k], across + 2 * k * width + lane,
                              carry + 2 * k * width + lane, width, trial);
        }
    }
}

static double complex decay_over(const fgt1d_sweep *sweep, int k, double distance) {
    fgt1d_mode mode = sweep->recipe.tables->soe->mode[k];
    double d = distance * sweep->scale;
    return d < sweep->recipe.tables->reach ? cexp(-(mode.t_re + I * mode.t_im) * d) : 0;
}

static void scan_modes(const fgt1d_sweep *sweep, fgt1d_carry_kind direction, int first, int end) {
    running_state states[FGT1D_MAX_MODES];
    for (int k = first; k < end; k++) states[k] = (running_state){0};
    if (sweep->line.period > 0) {
        /* What leaves one end comes in at the other, from every earlier period: a geometric series.
         */
        cross_line(sweep, direction, first, end, states, true);
        for (int k = first; k < end; k++) {
            double complex h = (states[k].re + I * states[k].im) *
                               decay_over(sweep, k, sweep->line.wrap_gap) /
                               (1 - decay_over(sweep, k, sweep->line.period));
            states[k] = (running_state){creal(h), cimag(h), 0, 0};
        }
    }
    cross_line(sweep, direction, first, end, states, false);
}

static void scan_masses(const fgt1d_sweep *sweep) {
    double sum = 0, lost = 0;
    for (int64_t i = 0; i < sweep->tiles * sweep->runtime->isa->width; i++) {
        double own = sweep->masses[i];
        sweep->masses[i] = sum + lost;
        add_exactly(&sum, &lost, own);
    }
}

static int mode_groups(const fgt1d_sweep *sweep) {
    return (int)min_count(max_count(sweep->runtime->team.size / 2, 1),
                          sweep->recipe.tables->soe->modes);
}

static void scan_task(void *context, int64_t task, int worker) {
    (void)worker;
    const fgt1d_sweep *sweep = context;
    int modes = sweep->recipe.tables->soe->modes, groups = mode_groups(sweep);
    scan_modes(sweep, task % 2 ? BACKWARD : FORWARD, (int)part_start(modes, task / 2, groups),
               (int)part_start(modes, task / 2 + 1, groups));
}

void fgt1d_scan_carries(const fgt1d_sweep *sweep) {
    fgt1d_team_for(&sweep->runtime->team, 2 * mode_groups(sweep), scan_task, (void *)sweep);
    if (sweep->masses) scan_masses(sweep);
}
