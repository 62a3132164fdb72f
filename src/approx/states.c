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

typedef struct {
    const fgt1d_decay_tables *tables;
    int64_t n;
    const fgt1d_extent *extents;
    double complex *states, *outer;
    bool keep;
} scan_job;

static void cross(const fgt1d_decay_tables *tables, int first, int end, decays *known,
                  double distance, running_state *states, const double complex *added) {
    if (distance == 0 && !added) return;
    bool fresh = distance != known->distance;
    known->distance = distance;
    for (int k = first; k < end; k++) {
        if (fresh) known->less_one[k] = fgt1d_decay_less_one(tables, k, distance);
        double complex m = known->less_one[k], own = added ? added[k] : 0;
        step_state(&states[k], creal(m), cimag(m), creal(own), cimag(own));
    }
}

/* For the modes from first to end. */
static void scan_one_way(const scan_job *job, fgt1d_direction direction, int first, int end) {
    const fgt1d_decay_tables *tables = job->tables;
    bool backward = direction == BACKWARD;
    double complex own[FGT1D_MAX_MODES], *outer = job->outer + state_index(tables, direction, 0);
    running_state running[FGT1D_MAX_MODES];
    decays over_gap, over_length;
    over_gap.distance = over_length.distance = NAN;
    for (int k = first; k < end; k++)
        running[k] = (running_state){creal(outer[k]), cimag(outer[k]), 0, 0};
    for (int64_t step = 0; step < job->n; step++) {
        int64_t i = backward ? job->n - 1 - step : step;
        double complex *of_stretch =
            job->states + i * states_length(tables) + state_index(tables, direction, 0);
        cross(tables, first, end, &over_gap, job->extents[i + backward].gap, running, NULL);
        for (int k = first; k < end; k++) {
            own[k] = of_stretch[k];
            if (job->keep) of_stretch[k] = rounded_state(running[k]);
        }
        cross(tables, first, end, &over_length, job->extents[i].length, running, own);
    }
    cross(tables, first, end, &over_gap, job->extents[backward ? 0 : job->n].gap, running, NULL);
    for (int k = first; k < end; k++) outer[k] = rounded_state(running[k]);
}

static void scan_mass(const scan_job *job) {
    int at = mass_index(job->tables);
    double sum = creal(job->outer[at]), lost = 0;
    for (int64_t i = 0; i < job->n; i++) {
        double complex *mass = job->states + i * states_length(job->tables) + at;
        double own = creal(*mass);
        if (job->keep) *mass = sum + lost;
        add_exactly(&sum, &lost, own);
    }
    job->outer[at] = sum + lost;
}

/* The range is of the states in an array. */
static void scan_range(void *context, fgt1d_range range) {
    const scan_job *job = context;
    int modes = job->tables->soe->modes;
    for (fgt1d_direction direction = FORWARD; direction <= BACKWARD; direction++) {
        int start = state_index(job->tables, direction, 0),
            first = (int)max_count(range.begin - start, 0),
            end = (int)min_count(range.end - start, modes);
        if (first < end) scan_one_way(job, direction, first, end);
    }
    if (range.end > mass_index(job->tables)) scan_mass(job);
}

void fgt1d_scan_states(const fgt1d_runtime *runtime, const fgt1d_decay_tables *tables, int64_t n,
                       const fgt1d_extent *extents, double complex *states, double complex *outer,
                       bool keep) {
    enum { POINTS_A_STRETCH = 64 }; /* that are binned in the time that it takes to cross one */
    fgt1d_runtime sized = runtime_for(runtime, POINTS_A_STRETCH * n);
    int length = states_length(tables);
    fgt1d_for_parts(&sized.team, length, min_count(sized.team.size, length), scan_range,
                    &(scan_job){tables, n, extents, states, outer, keep});
}
