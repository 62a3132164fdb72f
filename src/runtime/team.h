/* The threads of one call, as guests in the caller's process. */
#ifndef FGT1D_RUNTIME_TEAM_H
#define FGT1D_RUNTIME_TEAM_H

#include "runtime/cancel.h"
#include "runtime/crew.h"
#include "runtime/float_state.h"

#include <fgt1d/fgt1d.h>

typedef struct fgt1d_team {
    int size; /* threads that get tasks; fewer may be granted */
    fgt1d_crew crew;
    const struct fgt1d_team *outer_leader; /* the nearest enclosing call with a crew of its own */
    fgt1d_cancellation *cancellation;      /* NULL, or the room in the team that was opened */
    fgt1d_cancellation cancellation_room;
    fgt1d_call_scope outer_scope;
    fgt1d_float_state caller_state;
    int caller_errno;
} fgt1d_team;

/* Starts a team of one, in the default floating-point state. It may be copied but not moved, and
 * teams close in the reverse order. Every public call that computes does
 * this first, since even comparing a NaN can trap in the caller's state. */
void fgt1d_team_open(fgt1d_team *team);

/* Grows the team for work of about this many points. threads is as in fgt1d_options. A nested
 * call works with the threads of the call around it, and their pinning, if those are enough. */
void fgt1d_team_choose_threads(fgt1d_team *team, int threads, fgt1d_pinning pinning, int64_t work);

/* Unpins the threads, and gives the caller back its floating-point state and errno. */
void fgt1d_team_close(fgt1d_team *team);

/* The size that fgt1d_team_choose_threads would choose. */
int fgt1d_team_size(int threads, int64_t work);

/* Whether the caller wants the call to stop. Any task or serial code may poll, every few
 * microseconds of work or more; loops skip nothing by themselves. Once true, it stays true for this
 * call and those it is nested in, and close_call returns FGT1D_ERROR_CANCELLED whatever it is
 * given. So poll once more before changing a plan or handing one out, and never afterwards. */
static inline bool fgt1d_is_cancelled(const fgt1d_team *team) {
    return team->cancellation && fgt1d_poll_cancellation(team->cancellation);
}

/* The same as a status, with the error recorded. */
fgt1d_status fgt1d_check_cancelled(const fgt1d_team *team);

/* Makes every poll false until the team is closed, in nested calls too. A distributed call does
 * this right after it opens, since a rank that stopped would hang the others. */
void fgt1d_team_ignore_cancellation(fgt1d_team *team);

#endif
