/* Carries each mode's state along the whole line, a segment to a step, in both directions.
 * There may be any number of steps, so it is compensated. */
#include "base/numbers.h"
#include "sweep/sweep.h"

/* state += (exp(-t span) - 1) state + summary, and with keep the state before it
 * replaces the summary. */
INLINE void cross_segment(running_state *h, const double *across, double *carry, int width,
                          bool keep) {
    double m_re = across[0], m_im = across[width], own_re = carry[0], own_im = carry[width];
    if (keep) carry[0] = h->re, carry[width] = h->im;
    step_state(h, m_re, m_im, own_re, own_im);
}

INLINE void cross_line(const fgt1d_sweep *sweep, fgt1d_carry_kind direction, int first, int end,
                       running_state *restrict states, bool keep) {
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
                              carry + 2 * k * width + lane, width, keep);
        }
    }
}

static double scan_masses(const fgt1d_sweep *sweep, double sum, bool keep) {
    double lost = 0;
    for (int64_t i = 0; i < sweep->tiles * sweep->runtime->isa->width; i++) {
        double own = sweep->masses[i];
        if (keep) sweep->masses[i] = sum + lost;
        add_exactly(&sum, &lost, own);
    }
    return sum + lost;
}

static int mode_groups(const fgt1d_sweep *sweep) {
    return (int)min_count(max_count(sweep->runtime->team.size / 2, 1),
                          sweep->approximation.tables->soe->modes);
}

typedef struct {
    const fgt1d_sweep *sweep;
    double complex *states;
    bool keep;
} scan_job;

static void scan_task(void *context, fgt1d_range range) {
    int64_t task = range.index;
    const scan_job *job = context;
    int modes = job->sweep->approximation.tables->soe->modes, groups = mode_groups(job->sweep);
    int first = (int)part_start(modes, task / 2, groups),
        end = (int)part_start(modes, task / 2 + 1, groups);
    fgt1d_carry_kind direction = task % 2 ? BACKWARD : FORWARD;
    running_state running[FGT1D_MAX_MODES];
    double complex *states =
        job->states + state_index(job->sweep->approximation.tables, direction, 0);
    for (int k = first; k < end; k++)
        running[k] = (running_state){creal(states[k]), cimag(states[k]), 0, 0};
    if (job->keep)
        cross_line(job->sweep, direction, first, end, running, true);
    else
        cross_line(job->sweep, direction, first, end, running, false);
    for (int k = first; k < end; k++) states[k] = rounded_state(running[k]);
}

void fgt1d_scan_carries(const fgt1d_sweep *sweep, double complex *states, bool keep) {
    for_each(&sweep->runtime->team, 2 * mode_groups(sweep), scan_task,
             &(scan_job){sweep, states, keep});
    double complex *mass = states + mass_index(sweep->approximation.tables);
    if (sweep->masses) *mass = scan_masses(sweep, creal(*mass), keep);
}
