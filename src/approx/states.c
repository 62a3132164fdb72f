#include "approx/states.h"

#include "base/numbers.h"

#include <math.h>

double complex fgt1d_decay(const fgt1d_decay_tables *tables, int k, double distance) {
    fgt1d_mode mode = tables->soe->mode[k];
    return distance < tables->reach ? cexp(-(mode.t_re + I * mode.t_im) * distance) : 0;
}

double complex fgt1d_decay_less_one(const fgt1d_decay_tables *tables, int k, double distance) {
    return distance < tables->reach ? fgt1d_exp_less_one(tables->soe->mode[k], distance) : -1;
}

void fgt1d_move_states(const fgt1d_decay_tables *tables, double forward, double backward,
                       double complex *states) {
    for (int k = 0; k < tables->soe->modes; k++) {
        states[state_index(tables, FORWARD, k)] *= fgt1d_decay(tables, k, forward);
        states[state_index(tables, BACKWARD, k)] *= fgt1d_decay(tables, k, backward);
    }
}

/* A geometric series. */
void fgt1d_repeat_states(const fgt1d_decay_tables *tables, double period, double complex *states) {
    for (int k = 0; k < tables->soe->modes; k++) {
        double complex divisor = 1 - fgt1d_decay(tables, k, period);
        states[state_index(tables, FORWARD, k)] /= divisor;
        states[state_index(tables, BACKWARD, k)] /= divisor;
    }
}

/* The decays over one distance, which in a row of equal stretches keeps coming back. */
typedef struct {
    double distance;
    double complex less_one[FGT1D_MAX_MODES];
} decays;

static void cross(const fgt1d_decay_tables *tables, decays *known, double distance,
                  running_state *states, const double complex *added) {
    if (distance == 0 && !added) return;
    bool fresh = distance != known->distance;
    known->distance = distance;
    for (int k = 0; k < tables->soe->modes; k++) {
        if (fresh) known->less_one[k] = fgt1d_decay_less_one(tables, k, distance);
        double complex m = known->less_one[k], own = added ? added[k] : 0;
        step_state(&states[k], creal(m), cimag(m), creal(own), cimag(own));
    }
}

static void scan_one_way(const fgt1d_decay_tables *tables, int64_t n, const fgt1d_extent *extents,
                         double complex *states, double complex *outer, bool keep, bool backward) {
    int modes = tables->soe->modes;
    running_state running[FGT1D_MAX_MODES];
    double complex own[FGT1D_MAX_MODES];
    decays over_gap, over_length;
    over_gap.distance = over_length.distance = NAN;
    for (int k = 0; k < modes; k++)
        running[k] = (running_state){creal(outer[k]), cimag(outer[k]), 0, 0};
    for (int64_t step = 0; step < n; step++) {
        int64_t i = backward ? n - 1 - step : step;
        double complex *of_stretch = states + i * states_length(tables);
        cross(tables, &over_gap, extents[i + backward].gap, running, NULL);
        for (int k = 0; k < modes; k++) {
            own[k] = of_stretch[k];
            if (keep) of_stretch[k] = rounded_state(running[k]);
        }
        cross(tables, &over_length, extents[i].length, running, own);
    }
    cross(tables, &over_gap, extents[backward ? 0 : n].gap, running, NULL);
    for (int k = 0; k < modes; k++) outer[k] = rounded_state(running[k]);
}

void fgt1d_scan_states(const fgt1d_decay_tables *tables, int64_t n, const fgt1d_extent *extents,
                       double complex *states, double complex *outer, bool keep) {
    for (fgt1d_direction direction = FORWARD; direction <= BACKWARD; direction++) {
        int first = state_index(tables, direction, 0);
        scan_one_way(tables, n, extents, states + first, outer + first, keep,
                     direction == BACKWARD);
    }
    double sum = creal(outer[mass_index(tables)]), lost = 0;
    for (int64_t i = 0; i < n; i++) {
        double complex *mass = states + i * states_length(tables) + mass_index(tables);
        double own = creal(*mass);
        if (keep) *mass = sum + lost;
        add_exactly(&sum, &lost, own);
    }
    outer[mass_index(tables)] = sum + lost;
}
