/* What each segment of a tile sends out of its two ends, and how a state decays across it.
 * Narrow segments get there by moments, and wide ones by passes near their ends, so that neither
 * pays for every exponential a second time. */
#include "sweep/exponentials.h"
#include "sweep/recurrence.h"

/* exp(-t d) - 1 for every mode, accurate over a chain of any length. */
static void decays_less_one(const fgt1d_recipe *recipe, vec d, complex_vec *decays) {
    d = vec_min(d, vec_set(recipe->tables->reach));
    expansion chosen = choose_expansion(recipe, vec_largest(d), 0x1p64);
    int32_t rows[VEC_WIDTH];
    if (chosen.tabled) split_gaps(&d, 1, rows, &d);
    for (int k = 0; k < recipe->tables->soe->modes; k++)
        evaluate_decays(recipe->tables, k, chosen.degree, &d, chosen.tabled ? rows : NULL, 1, true,
                        decays + k, 1);
}

/* Leaves each point's distance from its segment's start in the tile's values. */
static vec measure_segments(fgt1d_tile *tile) {
    vec distance = vec_set(0);
    for (int step = 0, steps = tile->steps; step < steps; step += BATCH) {
        vec within = vec_set(0);
        UNROLLED for (int i = 0; i < BATCH; i++) {
            within = vec_add(within, tile->gaps[step + i]);
            tile->values[step + i] = vec_add(distance, within);
        }
        distance = vec_add(distance, within);
    }
    return distance;
}

/* moments[p] = sum alpha s^p for p up to an odd degree, with s measured from the centre.
 * The strengths become alpha s^(degree + 1). */
static void take_moments(fgt1d_tile *tile, vec centre, int degree, vec *moments) {
    for (int p = 0; p < degree; p += 2) {
        vec even[BATCH], odd[BATCH];
        UNROLLED for (int i = 0; i < BATCH; i++) even[i] = odd[i] = vec_set(0);
        for (int step = 0, steps = tile->steps; step < steps; step += BATCH) {
            UNROLLED for (int i = 0; i < BATCH; i++) {
                vec s = vec_sub(tile->values[step + i], centre), term = tile->strengths[step + i];
                even[i] = vec_add(even[i], term);
                term = vec_mul(term, s);
                odd[i] = vec_add(odd[i], term);
                tile->strengths[step + i] = vec_mul(term, s);
            }
        }
        moments[p] = vec_add(vec_add(even[0], even[1]), vec_add(even[2], even[3]));
        moments[p + 1] = vec_add(vec_add(odd[0], odd[1]), vec_add(odd[2], odd[3]));
    }
}

/* sum alpha exp(-t (half -+ s)) = exp(-t half) sum_p (-t)^p / p! (-+1)^p moments[p] */
static void summarize_by_moments(const fgt1d_sweep *sweep, fgt1d_tile *tile, vec half, int degree) {
    const fgt1d_decay_tables *tables = sweep->recipe.tables;
    vec moments[MAX_DEGREE + 1];
    complex_vec half_decays[FGT1D_MAX_MODES];
    take_moments(tile, half, degree, moments);
    decays_less_one(&sweep->recipe, half, half_decays);
    for (int k = 0; k < tables->soe->modes; k++) {
        const double(*taylor)[2] = tables->taylor[k];
        complex_vec even = {vec_set(0), vec_set(0)}, odd = even, m = half_decays[k];
        for (int p = degree; p > 0; p -= 2) {
            odd.re = vec_fma(vec_set(taylor[p][0]), moments[p], odd.re);
            odd.im = vec_fma(vec_set(taylor[p][1]), moments[p], odd.im);
            even.re = vec_fma(vec_set(taylor[p - 1][0]), moments[p - 1], even.re);
            even.im = vec_fma(vec_set(taylor[p - 1][1]), moments[p - 1], even.im);
        }
        complex_vec to_end = {vec_sub(even.re, odd.re), vec_sub(even.im, odd.im)};
        complex_vec to_start = {vec_add(even.re, odd.re), vec_add(even.im, odd.im)};
        store_carry(sweep, tile, FORWARD, k, complex_fma(m, to_end, to_end));
        store_carry(sweep, tile, BACKWARD, k, complex_fma(m, to_start, to_start));
        /* (1 + m)^2 - 1 */
        complex_vec twice = {vec_add(m.re, m.re), vec_add(m.im, m.im)};
        store_carry(sweep, tile, ACROSS, k, complex_fma(m, m, twice));
    }
}

static bool any_less(vec a, vec b) { return vec_less_bits(a, b) != 0; }

static void store_pass(const fgt1d_sweep *sweep, fgt1d_tile *tile, pass job) {
    complex_vec states[MAX_GROUP] = {0};
    advance(job, tile, states, false);
    for (int k = 0; k < job.group; k++) {
        /* The backward pass ends at the first point, one gap short of the segment's start. */
        if (job.direction == BACKWARD) {
            complex_vec kept = job.recipe->compensated ? states[k] : (complex_vec){0};
            states[k] = within_reach(complex_fma(tile->decays[k], states[k], kept), tile->gaps[0],
                                     vec_set(job.recipe->tables->reach));
        }
        store_carry(sweep, tile, job.direction, job.first_mode + k, states[k]);
    }
}

static void summarize_by_passes(const fgt1d_sweep *sweep, fgt1d_tile *tile, vec span) {
    const fgt1d_recipe *recipe = &sweep->recipe;
    vec reach = vec_set(recipe->tables->reach);
    /* Only the steps before head, and those from tail on, are within reach of an end. */
    int steps = tile->steps, head = BATCH, tail = steps - BATCH;
    while (head < steps && any_less(tile->values[head], reach)) head += BATCH;
    while (tail > 0 && any_less(vec_sub(span, tile->values[tail - 1]), reach)) tail -= BATCH;
    /* The backward pass starts with the decay of step head, times a state of zero. */
    int head_end = head < steps ? head + BATCH : steps;

    expansion chosen = prepare_gaps(recipe, tile);
    int modes = recipe->tables->soe->modes;
    for (int mode = 0, group; mode < modes; mode += group) {
        group = group_size(modes - mode);
        ISA_NAME(fill_decays)(recipe, chosen, mode, group, 0, head_end, tile);
        ISA_NAME(fill_decays)
        (recipe, chosen, mode, group, tail > head_end ? tail : head_end, steps, tile);
        store_pass(sweep, tile, (pass){recipe, mode, group, FORWARD, tail, steps});
        store_pass(sweep, tile, (pass){recipe, mode, group, BACKWARD, 0, head});
    }
    complex_vec across[FGT1D_MAX_MODES];
    decays_less_one(recipe, span, across);
    for (int k = 0; k < modes; k++) store_carry(sweep, tile, ACROSS, k, across[k]);
}

void ISA_NAME(summarize_tile)(const fgt1d_sweep *sweep, int64_t index, fgt1d_tile *tile) {
    ISA_NAME(load_sources)(sweep, index, tile);
    vec span = measure_segments(tile), half = vec_mul(span, vec_set(0.5));
    /* Past a half-width of 1/2, the terms of the series grow enough to add to its rounding. */
    double widest = vec_largest(half);
    int degree = widest <= 0.5 ? taylor_degree(&sweep->recipe, widest, 1) | 1 : MAX_DEGREE + 1;
    if (degree <= MAX_DEGREE)
        summarize_by_moments(sweep, tile, half, degree);
    else
        summarize_by_passes(sweep, tile, span);
}
