#include "sweep/wide.h"

#include "sweep/exponentials.h"
#include "sweep/recurrence.h"

static void add_pass(const fgt1d_sweep *sweep, fgt1d_tile *tile, int first_mode, int group,
                     fgt1d_carry_kind direction) {
    complex_vec states[MAX_GROUP];
    UNROLLED for (int k = 0; k < MAX_GROUP; k++) {
        states[k] = load_carry(sweep, tile, direction, first_mode + (k < group ? k : 0));
    }
    advance((pass){&sweep->approximation, first_mode, group, direction, 0, tile->steps}, tile,
            states, true);
}

/* The cumulative kernel's step: a running total of the strengths. */
static vec run_step(fgt1d_tile *tile, vec mass, bool add_to_values) {
    vec lost = vec_set(0);
    for (int i = 0, steps = tile->steps; i < steps; i++) {
        add_compensated(&mass, &lost, tile->strengths[i]);
        if (add_to_values) tile->values[i] = vec_add(tile->values[i], mass);
    }
    return mass;
}

void ISA_NAME(run_passes)(const fgt1d_sweep *sweep, fgt1d_tile *tile, fgt1d_pass_set set) {
    /* Both passes count a point's own strength, so the backward one takes it out again. */
    double twice_counted = 0;
    for (int k = set.first_mode; k < set.end_mode && set.backward; k++)
        twice_counted += sweep->approximation.tables->signs[BACKWARD] *
                         sweep->approximation.tables->soe->mode[k].w_re;
    for (int i = 0, steps = tile->steps; i < steps; i++)
        tile->values[i] = vec_fnma(vec_set(twice_counted), tile->strengths[i], vec_set(0));

    expansion chosen = prepare_gaps(&sweep->approximation, tile);
    for (int mode = set.first_mode, group; mode < set.end_mode; mode += group) {
        group = group_size(set.end_mode - mode);
        ISA_NAME(fill_decays)(&sweep->approximation, chosen, mode, group, 0, tile->steps, tile);
        if (set.forward) add_pass(sweep, tile, mode, group, FORWARD);
        if (set.backward) add_pass(sweep, tile, mode, group, BACKWARD);
    }
    if (sweep->masses && set.forward && set.first_mode == 0)
        (void)run_step(tile, vec_load(mass_at(sweep, tile)), true);
}

static void store_pass(const fgt1d_sweep *sweep, fgt1d_tile *tile, pass job) {
    const complex_vec zero = {vec_set(0), vec_set(0)};
    complex_vec states[MAX_GROUP] = {zero, zero, zero, zero};
    advance(job, tile, states, false);
    for (int k = 0; k < job.group; k++) {
        /* The backward pass ends at the first point, one gap short of the segment's start. */
        if (job.direction == BACKWARD) {
            complex_vec kept = job.approximation->compensated ? states[k] : zero;
            states[k] = within_reach(complex_fma(tile->decays[k], states[k], kept), tile->gaps[0],
                                     vec_set(job.approximation->tables->reach));
        }
        store_carry(sweep, tile, job.direction, job.first_mode + k, states[k]);
    }
}

/* How many steps from one end, in whole batches, it takes every lane to be out of reach. */
static int steps_within_reach(const fgt1d_tile *tile, vec reach, bool from_end) {
    vec distance = vec_set(0);
    int steps = 0;
    for (; steps < tile->steps && vec_less_bits(distance, reach); steps += BATCH) {
        const vec *gaps = tile->gaps + (from_end ? tile->steps - steps - BATCH : steps);
        distance = vec_add(distance, vec_add(vec_add(gaps[0], gaps[1]), vec_add(gaps[2], gaps[3])));
    }
    return steps;
}

/* Only points within reach of an end count, so the wider a segment, the less this costs. */
void ISA_NAME(summarize_wide)(const fgt1d_sweep *sweep, fgt1d_tile *tile) {
    const fgt1d_approximation *approximation = &sweep->approximation;
    vec reach = vec_set(approximation->tables->reach);
    int steps = tile->steps, modes = approximation->tables->soe->modes;
    int head = steps_within_reach(tile, reach, false);
    int tail = steps - steps_within_reach(tile, reach, true);
    /* The backward pass starts with the decay of step head, times a state of zero. */
    int head_end = head < steps ? head + BATCH : steps;

    expansion chosen = prepare_gaps(approximation, tile);
    for (int mode = 0, group; mode < modes; mode += group) {
        group = group_size(modes - mode);
        ISA_NAME(fill_decays)(approximation, chosen, mode, group, 0, head_end, tile);
        ISA_NAME(fill_decays)
        (approximation, chosen, mode, group, tail > head_end ? tail : head_end, steps, tile);
        store_pass(sweep, tile, (pass){approximation, mode, group, FORWARD, tail, steps});
        store_pass(sweep, tile, (pass){approximation, mode, group, BACKWARD, 0, head});
    }
    if (sweep->masses) vec_store(mass_at(sweep, tile), run_step(tile, vec_set(0), false));
    complex_vec across[FGT1D_MAX_MODES];
    ISA_NAME(decays_less_one)
    (approximation, vec_mul(half_widths(sweep, &tile->segments), vec_set(2)), across);
    for (int k = 0; k < modes; k++) store_carry(sweep, tile, ACROSS, k, across[k]);
}
