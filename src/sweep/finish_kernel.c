/* The passes within a tile's segments, from the states that the scan brought to their edges. */
#include "sweep/exponentials.h"
#include "sweep/recurrence.h"

static void add_pass(const fgt1d_sweep *sweep, fgt1d_tile *tile, int first_mode, int group,
                     fgt1d_carry_kind direction) {
    complex_vec states[MAX_GROUP] = {0};
    for (int k = 0; k < group; k++) states[k] = load_carry(sweep, tile, direction, first_mode + k);
    advance((pass){&sweep->recipe, first_mode, group, direction, 0, tile->steps}, tile, states,
            true);
}

static double *finish(const fgt1d_sweep *sweep, fgt1d_tile *tile, fgt1d_share share) {
    /* Both passes count a point's own strength, so the backward one takes it out again. */
    double twice_counted = 0;
    for (int k = share.first_mode; k < share.end_mode && share.backward; k++)
        twice_counted += sweep->recipe.tables->soe->mode[k].w_re;
    for (int i = 0, steps = tile->steps; i < steps; i++)
        tile->values[i] = vec_fnma(vec_set(twice_counted), tile->strengths[i], vec_set(0));

    expansion chosen = prepare_gaps(&sweep->recipe, tile);
    for (int mode = share.first_mode, group; mode < share.end_mode; mode += group) {
        group = group_size(share.end_mode - mode);
        ISA_NAME(fill_decays)(&sweep->recipe, chosen, mode, group, 0, tile->steps, tile);
        if (share.forward) add_pass(sweep, tile, mode, group, FORWARD);
        if (share.backward) add_pass(sweep, tile, mode, group, BACKWARD);
    }
    return (double *)tile->values;
}

static void exponentials(const fgt1d_sweep *sweep, fgt1d_tile *tile) {
    expansion chosen = prepare_gaps(&sweep->recipe, tile);
    for (int mode = 0, modes = sweep->recipe.tables->soe->modes, group; mode < modes;
         mode += group) {
        group = group_size(modes - mode);
        ISA_NAME(fill_decays)(&sweep->recipe, chosen, mode, group, 0, tile->steps, tile);
    }
}

const fgt1d_sweep_kernels ISA_NAME(sweep_kernels) = {
    .tile_size = sizeof(fgt1d_tile),
    .summarize = ISA_NAME(summarize_tile),
    .load = ISA_NAME(load_tile),
    .finish = finish,
    .store = ISA_NAME(store_tile),
    .exponentials = exponentials,
};
