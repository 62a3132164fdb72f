#include "targets.h"

#include "progress.h"

#include <float.h>
#include <math.h>

/* How far the default grid of a sum of kernels reaches beyond the data, in bandwidths. */
static const double margin = 3.0;

bool targets_are_samples(const arguments *given) {
    return !given->targets.path && given->grid_points == 0;
}

static bool has_two_bounds(const arguments *given) {
    return isfinite(given->stats.lower) && isfinite(given->stats.upper);
}

bool grid_follows_samples(const arguments *given) {
    return given->grid_points > 0 && !given->has_range && !(given->options.period > 0) &&
           !has_two_bounds(given);
}

void widen_extent(job *run) {
    const series *x = &run->samples.columns[0];
    const double *weights = run->given.command == FOR_TRANSFORM ? NULL : weights_of(run);
    double least = run->least, most = run->most;
    for (size_t j = 0; j < x->count; j++) {
        if (weights && weights[j] == 0) continue;
        if (x->values[j] < least) least = x->values[j];
        if (x->values[j] > most) most = x->values[j];
    }
    run->least = least;
    run->most = most;
}

static bool find_ends(job *run, double *low, double *high) {
    const arguments *given = &run->given;
    if (given->has_range) {
        *low = given->low;
        *high = given->high;
    } else if (!grid_follows_samples(given)) {
        *low = has_two_bounds(given) ? given->stats.lower : 0;
        *high = has_two_bounds(given) ? given->stats.upper : given->options.period;
    } else {
        widen_extent(run);
        if (run->least > run->most) return FAIL("every weight is 0");
        double reach = given->command == FOR_SMOOTH ? 0 : margin * run->bandwidth;
        *low = fmax(run->least - reach, fmax(given->stats.lower, -DBL_MAX));
        *high = fmin(run->most + reach, fmin(given->stats.upper, DBL_MAX));
    }
    return true;
}

static double grid_point(double low, double high, double step, double steps) {
    /* Dividing last gives 0.3, not 0.30000000000000004, on a grid from 0 to 1. */
    double offset = (high - low) * step / steps;
    if (isfinite(offset)) return low + offset;
    return low * (1 - step / steps) + high * (step / steps);
}

static bool make_grid(job *run) {
    double low, high;
    int64_t steps = run->given.grid_points - 1;
    if (!find_ends(run, &low, &high) || !allocate_series(&run->grid, (size_t)steps + 1))
        return false;
    double *targets = run->grid.values;
    targets[0] = low;
    if (steps == 0) return true;
    for (int64_t i = 1; i < steps; i++)
        targets[i] = grid_point(low, high, (double)i, (double)steps);
    targets[steps] = high;

    double spacing = high / (double)steps - low / (double)steps;
    if (spacing > 1.001 * run->bandwidth)
        print_message("warning: the grid's step %.4g exceeds the bandwidth %.4g, so it can miss "
                      "peaks",
                      spacing, run->bandwidth);
    return true;
}

static bool load_targets(job *run) {
    input_request request = run->given.targets;
    const char *name = run->samples.summary.names[0];
    request.default_name = *name ? name : NULL;
    progress_phase("reading");
    return table_load(&run->at, &request);
}

bool find_targets(job *run) {
    if (targets_are_samples(&run->given)) {
        run->targets = &run->samples.columns[0];
    } else if (run->given.targets.path) {
        if (!load_targets(run)) return false;
        run->targets = &run->at.columns[0];
    } else {
        if (!make_grid(run)) return false;
        run->targets = &run->grid;
    }
    return allocate_series(&run->values, run->targets->count);
}
