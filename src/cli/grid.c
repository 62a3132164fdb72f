#include "grid.h"

#include "input/message.h"

#include <math.h>

/* How far the default grid reaches beyond the data, in bandwidths. */
static const double margin = 3.0;

/* sqrt(2 delta), in a form that cannot overflow. */
static double bandwidth_of(double delta) {
    return delta > 1 ? 2 * sqrt(delta / 2) : sqrt(2 * delta);
}

static double grid_point(double low, double high, double step, double steps) {
    /* Dividing last gives 0.3, not 0.30000000000000004, on a grid from 0 to 1. */
    double offset = (high - low) * step / steps;
    if (isfinite(offset)) return low + offset;
    return low * (1 - step / steps) + high * (step / steps);
}

void fill_grid(const arguments *given, const series *sources, double *targets) {
    double bandwidth = bandwidth_of(given->delta), low = given->low, high = given->high;
    if (!given->has_range && given->options.period > 0) {
        low = 0;
        high = given->options.period;
    } else if (!given->has_range) {
        low = high = sources->values[0];
        for (size_t j = 1; j < sources->count; j++) {
            low = fmin(low, sources->values[j]);
            high = fmax(high, sources->values[j]);
        }
        low -= margin * bandwidth;
        high += margin * bandwidth;
    }
    int64_t steps = given->grid_points - 1;
    targets[0] = low;
    if (steps == 0) return;
    for (int64_t i = 1; i < steps; i++)
        targets[i] = grid_point(low, high, (double)i, (double)steps);
    targets[steps] = high;

    double spacing = (high - low) / (double)steps;
    if (spacing > 1.001 * bandwidth)
        print_message("warning: the grid's step %.4g exceeds the bandwidth %.4g, so it can miss "
                      "peaks",
                      spacing, bandwidth);
}
