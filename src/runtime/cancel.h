/* The state behind fgt1d_set_cancel_check. Code that computes polls through team.h. */
#ifndef FGT1D_RUNTIME_CANCEL_H
#define FGT1D_RUNTIME_CANCEL_H

#include "runtime/float_state.h"

#include <stdatomic.h>
#include <stdbool.h>

/* Of one call. A pointer to it is NULL if the call cannot be cancelled. */
typedef struct fgt1d_cancellation {
    struct fgt1d_cancel_request *request; /* shared with the calls that this one is nested in */
    struct fgt1d_cancellation *outer;
    atomic_bool abandoned; /* a poll has returned true, here or in a nested call */
} fgt1d_cancellation;

/* What a thread is working for, which a call that it opens inherits. */
typedef struct fgt1d_call_scope {
    bool in_call;
    bool in_loop; /* as one of several workers, so that it starts no more */
    fgt1d_cancellation *cancellation;
} fgt1d_call_scope;

fgt1d_call_scope fgt1d_current_scope(void);

/* Sets the calling thread's scope, and returns the one to put back. */
fgt1d_call_scope fgt1d_swap_scope(fgt1d_call_scope scope);

/* The cancellation of a call that opens now: room, or NULL. Stores in outer the scope to put back.
 */
fgt1d_cancellation *fgt1d_enter_call(fgt1d_cancellation *room,
                                     const fgt1d_float_state *caller_state,
                                     fgt1d_call_scope *outer);

/* Runs the caller's check, if this is the caller's thread and the check is due. */
void fgt1d_run_cancel_check(fgt1d_cancellation *cancellation);

/* The same, and then whether the call should stop. */
bool fgt1d_poll_cancellation(fgt1d_cancellation *cancellation);

#endif
