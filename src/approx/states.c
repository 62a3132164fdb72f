#include "approx/states.h"

double complex fgt1d_decay(const fgt1d_decay_tables *tables, int k, double distance) {
    fgt1d_mode mode = tables->soe->mode[k];
    return distance < tables->reach ? cexp(-(mode.t_re + I * mode.t_im) * distance) : 0;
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
