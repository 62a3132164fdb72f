/* The threads of one call, as guests in the caller's process. */
#ifndef FGT1D_RUNTIME_TEAM_H
#define FGT1D_RUNTIME_TEAM_H

#include "runtime/float_state.h"

#include <fgt1d/fgt1d.h>

typedef struct fgt1d_team {
    int size;                          /* threads asked for; OpenMP may grant fewer */
    struct fgt1d_placement *placement; /* NULL when threads are not pinned */
    fgt1d_float_state caller_state;
    int caller_errno;
} fgt1d_team;

/* Starts a team of one, in the default floating-point state. Every public call that computes does
 * this first, since even comparing a NaN can trap in the caller's state. */
void fgt1d_team_open(fgt1d_team *team);

/* Grows the team for work of about this many points. threads is as in fgt1d_options. */
void fgt1d_team_choose_threads(fgt1d_team *team, int threads, fgt1d_pinning pinning, int64_t work);

/* Gives the caller back its floating-point state and errno. */
void fgt1d_team_close(fgt1d_team *team);

/* The size that fgt1d_team_choose_threads would choose. */
int fgt1d_team_size(int threads, int64_t work);

#endif
