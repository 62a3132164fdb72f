/* What passes between blocks. Each hears from every other at once, so that a state crosses to its
 * target in one step, and rounding does not grow with the number of ranks. */
#include "ranks/block.h"

#include <complex.h>

/* Then come the states, by direction and mode, each as its real and imaginary part. */
enum { LEAD, MASS, HEADER };

int fgt1d_message_length(const fgt1d_plan *plan) {
    if (uses_series(plan)) return 2 * MAX_HARMONICS;
    return plan->approximation.tables ? HEADER + 4 * plan->approximation.tables->soe->modes : 0;
}

static void write_message(const fgt1d_sweep *sweep, const fgt1d_ends *ends, double *message) {
    message[LEAD] = sweep->line.lead;
    message[MASS] = ends->mass + ends->lost_mass;
    message += HEADER;
    for (int direction = FORWARD; direction <= BACKWARD; direction++)
        for (int k = 0; k < sweep->approximation.tables->soe->modes; k++) {
            running_state h = ends->states[direction][k];
            *message++ = h.re + h.lost_re;
            *message++ = h.im + h.lost_im;
        }
}

/* Adds one rank's states, after the gap between its span and this one. */
static void receive(const fgt1d_sweep *sweep, const double *message, fgt1d_carry_kind direction,
                    double gap, fgt1d_ends *ends) {
    int modes = sweep->approximation.tables->soe->modes;
    const double *state = message + HEADER + (direction == FORWARD ? 0 : 2 * modes);
    gap += direction == FORWARD ? sweep->line.lead : message[LEAD];
    for (int k = 0; k < modes; k++, state += 2) {
        double complex h = (state[0] + I * state[1]) * fgt1d_decay_over(sweep, k, gap);
        running_state *sum = &ends->states[direction][k];
        /* The same comes from every earlier period: a geometric series. */
        if (sweep->line.period > 0 && h != 0)
            h /= 1 - fgt1d_decay_over(sweep, k, sweep->line.period);
        add_exactly(&sum->re, &sum->lost_re, creal(h));
        add_exactly(&sum->im, &sum->lost_im, cimag(h));
    }
}

void fgt1d_trade_states(fgt1d_border *border, const fgt1d_sweep *sweep, fgt1d_ends *ends) {
    fgt1d_block *block = (fgt1d_block *)border;
    const fgt1d_link *link = &block->peers->link;
    int64_t length = fgt1d_message_length(&block->plan);
    double sent[HEADER + 4 * FGT1D_MAX_MODES], period = sweep->line.period;
    write_message(sweep, ends, sent);
    clear_ends(ends, sweep->approximation.tables->soe->modes);
    if (fgt1d_gather(block->peers, sent, (size_t)length * sizeof *sent, block->messages) ||
        block->n_targets == 0)
        return;

    fgt1d_span own = block->all[link->rank].span;
    for (int rank = 0; rank < link->ranks; rank++) {
        if (block->all[rank].n_sources == 0) continue;
        const double *message = block->messages + rank * length;
        fgt1d_span other = block->all[rank].span;
        /* Equal spans are one point, where every kernel is continuous: either side will do. */
        int side = compare_spans(other, own);
        if (side == 0) side = rank - link->rank;
        if (side < 0) {
            receive(sweep, message, FORWARD, own.lowest - other.highest, ends);
            add_exactly(&ends->mass, &ends->lost_mass, message[MASS]);
        } else if (period > 0) {
            receive(sweep, message, FORWARD, gap_around(other, own, period), ends);
        }
        if (side > 0)
            receive(sweep, message, BACKWARD, other.lowest - own.highest, ends);
        else if (period > 0)
            receive(sweep, message, BACKWARD, gap_around(own, other, period), ends);
    }
    /* The scan carries on from the leading part, so that must be the nearest double. */
    for (int direction = FORWARD; direction <= BACKWARD; direction++)
        for (int k = 0; k < sweep->approximation.tables->soe->modes; k++) {
            running_state *h = &ends->states[direction][k];
            *h = (running_state){h->re + h->lost_re, h->im + h->lost_im, 0, 0};
        }
}

void fgt1d_add_up(fgt1d_border *border, double *terms, int n) {
    fgt1d_block *block = (fgt1d_block *)border;
    if (fgt1d_gather(block->peers, terms, (size_t)n * sizeof *terms, block->messages)) return;
    for (int i = 0; i < n; i++) {
        double sum = 0, lost = 0;
        for (int64_t rank = 0; rank < block->peers->link.ranks; rank++)
            add_exactly(&sum, &lost, block->messages[rank * n + i]);
        terms[i] = sum + lost;
    }
}
