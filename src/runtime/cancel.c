#include "runtime/cancel.h"

#include "runtime/clock.h"
#include "runtime/process.h"

#include <fgt1d/fgt1d.h>

#include <pthread.h>

/* Too short for a person to notice, and ten times the wait for a busy Python interpreter's lock. */
enum { CHECK_INTERVAL = 50 * NANOSECONDS_PER_MILLISECOND };

typedef struct fgt1d_cancel_request {
    pthread_t caller;
    fgt1d_float_state caller_state;
    atomic_bool made;
} cancel_request;

static _Thread_local struct {
    fgt1d_cancel_check *check;
    void *context;
    int64_t due; /* outlives a call, so that many short ones are checked no more often */
    fgt1d_call_scope scope;
    cancel_request request;
} this_thread;

void fgt1d_set_cancel_check(fgt1d_cancel_check *check, void *context) {
    this_thread.check = check;
    this_thread.context = context;
    this_thread.due = 0;
}

fgt1d_call_scope fgt1d_current_scope(void) { return this_thread.scope; }

fgt1d_call_scope fgt1d_swap_scope(fgt1d_call_scope scope) {
    fgt1d_call_scope before = this_thread.scope;
    this_thread.scope = scope;
    return before;
}

fgt1d_cancellation *fgt1d_enter_call(fgt1d_cancellation *room,
                                     const fgt1d_float_state *caller_state,
                                     fgt1d_call_scope *outer) {
    *outer = this_thread.scope;
    cancel_request *request = outer->cancellation ? outer->cancellation->request : NULL;
    if (!outer->in_call && (this_thread.check || fgt1d_exit_may_cancel())) {
        request = &this_thread.request;
        *request = (cancel_request){pthread_self(), *caller_state, false};
    }
    *room = (fgt1d_cancellation){request, outer->cancellation, false};
    this_thread.scope.in_call = true;
    this_thread.scope.cancellation = request ? room : NULL;
    return this_thread.scope.cancellation;
}

void fgt1d_run_cancel_check(fgt1d_cancellation *cancellation) {
    cancel_request *request = cancellation ? cancellation->request : NULL;
    if (!request || request->made || !pthread_equal(pthread_self(), request->caller)) return;
    if (!this_thread.check || coarse_nanoseconds() < this_thread.due) return;
    fgt1d_float_state working;
    float_state_save(&working);
    float_state_restore(&request->caller_state);
    /* A call that the check itself makes must not run the check again. */
    fgt1d_call_scope scope = this_thread.scope;
    this_thread.scope.cancellation = NULL;
    bool stop = this_thread.check(this_thread.context) != 0;
    this_thread.scope = scope;
    float_state_restore(&working);
    /* After a request the next call asks at once, since the request may stand. */
    this_thread.due = stop ? 0 : coarse_nanoseconds() + CHECK_INTERVAL;
    if (stop) request->made = true;
}

bool fgt1d_poll_cancellation(fgt1d_cancellation *cancellation) {
    fgt1d_run_cancel_check(cancellation);
    if (fgt1d_exit_is_cancelling()) cancellation->request->made = true;
    if (!cancellation->request->made) return false;
    for (; cancellation && !cancellation->abandoned; cancellation = cancellation->outer)
        cancellation->abandoned = true;
    return true;
}
