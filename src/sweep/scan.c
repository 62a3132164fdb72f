/* Carries each mode's state along the whole line, in both directions: a block to a step, and then
 * within each block a segment to a step. There may be any number of steps, so it is compensated,
 * and what rounding has lost passes between the two levels with the state. */
#include "base/numbers.h"
#include "sweep/sweep.h"

static int modes_of(const fgt1d_sweep *sweep) { return sweep->approximation.tables->soe->modes; }

static running_state *block_masses(const fgt1d_sweep *sweep) {
    return block_carries(sweep, CARRY_KINDS, 0);
}

static void cross_masses(const fgt1d_sweep *sweep, fgt1d_range tiles, bool keep) {
    int width = sweep->runtime->isa->width;
    running_state *of_block = block_masses(sweep) + tiles.index,
                  mass = keep ? *of_block : (running_state){0};
    for (int64_t i = tiles.begin * width; i < tiles.end * width; i++) {
        double own = sweep->masses[i];
        if (keep) sweep->masses[i] = mass.re + mass.lost_re;
        add_exactly(&mass.re, &mass.lost_re, own);
    }
    if (!keep) *of_block = mass;
}

void fgt1d_summarize_carries(const fgt1d_sweep *sweep, fgt1d_range tiles, double length) {
    if (is_lone_block(sweep)) {
        memset(sweep->block_carries, 0,
               (size_t)(CARRY_KINDS * modes_of(sweep) + 1) * sizeof(running_state));
        return;
    }
    scan_loops(sweep->runtime->isa)->cross_block(sweep, tiles, false);
    if (sweep->masses) cross_masses(sweep, tiles, false);
    for (int k = 0; k < modes_of(sweep); k++) {
        double complex m =
            fgt1d_decay_less_one(sweep->approximation.tables, k, length * sweep->scale);
        block_carries(sweep, ACROSS, k)[tiles.index] = (running_state){creal(m), cimag(m), 0, 0};
    }
}

void fgt1d_scan_segments(const fgt1d_sweep *sweep, fgt1d_range tiles) {
    /* The scan would wait for each tile in turn, from both ends. */
    const double *end = carry_at(sweep, tiles.end, FORWARD, 0);
    for (const double *at = carry_at(sweep, tiles.begin, FORWARD, 0); at < end; at += 8)
        __builtin_prefetch(at);
    scan_loops(sweep->runtime->isa)->cross_block(sweep, tiles, true);
    if (sweep->masses) cross_masses(sweep, tiles, true);
}

typedef struct {
    const fgt1d_sweep *sweep;
    double complex *states;
    bool keep;
} scan_job;

static void scan_masses(const scan_job *job, double complex *outer) {
    running_state *masses = block_masses(job->sweep), mass = {creal(*outer), 0, 0, 0};
    for (int64_t block = 0; block < job->sweep->blocks; block++) {
        running_state own = masses[block];
        if (job->keep) masses[block] = mass;
        add_exactly(&mass.re, &mass.lost_re, own.re);
        mass.lost_re += own.lost_re;
    }
    *outer = rounded_state(mass);
}

static void scan_mode(const scan_job *job, fgt1d_direction direction, int k,
                      double complex *outer) {
    int64_t blocks = job->sweep->blocks;
    const running_state *across = block_carries(job->sweep, ACROSS, k);
    running_state *carries = block_carries(job->sweep, direction, k),
                  h = {creal(*outer), cimag(*outer), 0, 0};
    for (int64_t i = 0; i < blocks; i++) {
        int64_t block = direction == FORWARD ? i : blocks - 1 - i;
        running_state own = carries[block];
        if (job->keep) carries[block] = h;
        step_state(&h, across[block].re, across[block].im, own.re, own.im);
        h.lost_re += own.lost_re;
        h.lost_im += own.lost_im;
    }
    *outer = rounded_state(h);
}

static void scan_state(void *context, fgt1d_range range) {
    const scan_job *job = context;
    int modes = modes_of(job->sweep), index = (int)range.index;
    if (index == mass_index(job->sweep->approximation.tables))
        scan_masses(job, job->states + index);
    else
        scan_mode(job, index < modes ? FORWARD : BACKWARD, index % modes, job->states + index);
}

void fgt1d_scan_blocks(const fgt1d_sweep *sweep, double complex *states, bool keep) {
    for_each(&sweep->runtime->team, 2 * modes_of(sweep) + (sweep->masses != NULL), scan_state,
             &(scan_job){sweep, states, keep});
}
