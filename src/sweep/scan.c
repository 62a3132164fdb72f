/* Carries each mode's state along the whole line, a segment to a step, in both directions.
 * The chain has any length, so it is compensated. */
#include "base/numbers.h"
#include "sweep/sweep.h"

#include <complex.h>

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

double complex fgt1d_decay_over(const fgt1d_sweep *sweep, int k, double distance) {
    fgt1d_mode mode = sweep->approximation.tables->soe->mode[k];
    double d = distance * sweep->scale;
    return d < sweep->approximation.tables->reach ? cexp(-(mode.t_re + I * mode.t_im) * d) : 0;
}

/* What leaves one end comes in at the other, from every earlier period: a geometric series. */
static void wrap_around(const fgt1d_sweep *sweep, fgt1d_ends *ends) {
    for (int direction = FORWARD; direction <= BACKWARD; direction++)
        for (int k = 0; k < sweep->approximation.tables->soe->modes; k++) {
            running_state *state = &ends->states[direction][k];
            double complex h = (state->re + I * state->im) *
                               fgt1d_decay_over(sweep, k, sweep->line.wrap_gap) /
                               (1 - fgt1d_decay_over(sweep, k, sweep->line.period));
            *state = (running_state){creal(h), cimag(h), 0, 0};
        }
}

static void scan_masses(const fgt1d_sweep *sweep, fgt1d_ends *ends, bool trial) {
    double sum = ends->mass, lost = ends->lost_mass;
    for (int64_t i = 0; i < sweep->tiles * sweep->runtime->isa->width; i++) {
        double own = sweep->masses[i];
        if (!trial) sweep->masses[i] = sum + lost;
        add_exactly(&sum, &lost, own);
    }
    ends->mass = sum, ends->lost_mass = lost;
}

static int mode_groups(const fgt1d_sweep *sweep) {
    return (int)min_count(max_count(sweep->runtime->team.size / 2, 1),
                          sweep->approximation.tables->soe->modes);
}

typedef struct {
    const fgt1d_sweep *sweep;
    fgt1d_ends *ends;
    bool trial;
} scan_job;

static void scan_task(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const scan_job *job = context;
    int modes = job->sweep->approximation.tables->soe->modes, groups = mode_groups(job->sweep);
    int first = (int)part_start(modes, task / 2, groups),
        end = (int)part_start(modes, task / 2 + 1, groups);
    fgt1d_carry_kind direction = task % 2 ? BACKWARD : FORWARD;
    running_state states[FGT1D_MAX_MODES], *shared = job->ends->states[direction];
    for (int k = first; k < end; k++) states[k] = shared[k];
    if (job->trial)
        cross_line(job->sweep, direction, first, end, states, true);
    else
        cross_line(job->sweep, direction, first, end, states, false);
    for (int k = first; k < end; k++) shared[k] = states[k];
}

/* Turns the states that enter the line into those that leave it. */
static void scan(const fgt1d_sweep *sweep, fgt1d_ends *ends, bool trial) {
    for_each(&sweep->runtime->team, 2 * mode_groups(sweep), scan_task,
             &(scan_job){sweep, ends, trial});
    if (sweep->masses) scan_masses(sweep, ends, trial);
}

void fgt1d_scan_carries(const fgt1d_sweep *sweep) {
    fgt1d_ends ends;
    clear_ends(&ends, sweep->approximation.tables->soe->modes);
    fgt1d_border *border = sweep->line.border;
    if (border || sweep->line.period > 0) scan(sweep, &ends, true);
    if (border)
        border->trade_states(border, sweep, &ends);
    else if (sweep->line.period > 0)
        wrap_around(sweep, &ends);
    scan(sweep, &ends, false);
}
