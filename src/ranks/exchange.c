/* What passes between the ranks' stretches. Each hears from every other at once, so that a state
 * crosses to its target in one step, and rounding does not grow with the number of ranks. */
#include "ranks/stretch.h"

/* A compensated sum of summaries. */
typedef struct {
    double sum[MAX_STATES][2], lost[MAX_STATES][2];
} arrivals;

static void add_arrival(arrivals *to, int index, double complex term) {
    add_exactly(&to->sum[index][0], &to->lost[index][0], creal(term));
    add_exactly(&to->sum[index][1], &to->lost[index][1], cimag(term));
}

/* Adds one rank's states, after the gaps between its interval and this one. */
static void receive_states(const fgt1d_stretch *stretch, int rank, double complex *states,
                           arrivals *to) {
    const fgt1d_decay_tables *tables = stretch->plan.approximation.tables;
    int own_rank = stretch->peers->link.rank;
    fgt1d_interval own = stretch->all[own_rank].interval, other = stretch->all[rank].interval;
    double period = stretch->plan.options.period, scale = 1 / sqrt(stretch->plan.delta);
    /* Equal intervals are one point, where every kernel is continuous: either side will do. */
    int side = compare_intervals(other, own);
    if (side == 0) side = rank - own_rank;
    double forward = side < 0     ? own.lowest - other.highest
                     : period > 0 ? gap_around(other, own, period)
                                  : INFINITY;
    double backward = side > 0     ? other.lowest - own.highest
                      : period > 0 ? gap_around(own, other, period)
                                   : INFINITY;
    fgt1d_move_states(tables, forward * scale, backward * scale, states);
    if (side >= 0) states[mass_index(tables)] = 0;
    for (int i = 0; i < states_length(tables); i++) add_arrival(to, i, states[i]);
}

fgt1d_status fgt1d_exchange_summaries(fgt1d_neighbours *neighbours, double complex *summary) {
    const fgt1d_stretch *stretch = (const fgt1d_stretch *)neighbours;
    const fgt1d_plan *plan = &stretch->plan;
    bool series = plan->steps->summary == SUMMARY_HARMONICS;
    int length = summary_length(plan);
    fgt1d_status status =
        fgt1d_gather(stretch->peers, summary, (size_t)length * sizeof *summary, stretch->summaries);
    if (status || stretch->n_targets == 0) return status;

    arrivals all = {{{0}}, {{0}}};
    for (int rank = 0; rank < stretch->peers->link.ranks; rank++) {
        double complex *sent = stretch->summaries + (int64_t)rank * length;
        if (stretch->all[rank].n_sources == 0) continue;
        if (series)
            for (int k = 0; k < length; k++) add_arrival(&all, k, sent[k]);
        else
            receive_states(stretch, rank, sent, &all);
    }
    for (int i = 0; i < length; i++)
        summary[i] = (all.sum[i][0] + all.lost[i][0]) + I * (all.sum[i][1] + all.lost[i][1]);
    if (!series && plan->options.period > 0)
        fgt1d_repeat_states(plan->approximation.tables, plan->options.period / sqrt(plan->delta),
                            summary);
    return FGT1D_OK;
}
