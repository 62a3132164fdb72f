#include "runtime/process.h"

#include "runtime/cancel.h"
#include "runtime/clock.h"
#include "runtime/fork.h"
#include "runtime/openmp.h"

#include <stdatomic.h>

/* LLVM's runtime defines this. libgomp frees nothing at exit, but LLVM's can be installed under its
 * name, so an exit gives loops a moment in either build. */
#ifdef KMP_VERSION_MAJOR
enum { EXIT_ENDS_OPENMP = true };
#else
enum { EXIT_ENDS_OPENMP = false };
#endif

static atomic_bool exiting, cancelling;
static atomic_int users; /* threads between entering and leaving */

bool fgt1d_enter_openmp(void) {
    if (exiting) return false;
    users++;
    if (!exiting) return true;
    users--;
    return false;
}

void fgt1d_leave_openmp(void) { users--; }

bool fgt1d_exit_may_cancel(void) { return EXIT_ENDS_OPENMP && !exiting; }
bool fgt1d_exit_is_cancelling(void) { return cancelling; }

static bool users_leave_within(int64_t seconds) {
    int64_t limit = coarse_nanoseconds() + seconds * NANOSECONDS_PER_SECOND;
    while (users > 0 && coarse_nanoseconds() < limit)
        (void)nanosleep(&(struct timespec){0, NANOSECONDS_PER_MILLISECOND}, NULL);
    return users == 0;
}

/* This runs after the host's atexit handlers, which may still want results, and before the
 * destructors of the libraries that we link. A call whose loop ends in time goes on without OpenMP,
 * so that its caller seldom sees a failure that it did not ask for. */
__attribute__((destructor)) static void stop_using_openmp(void) {
    enum { SECONDS_TO_FINISH = 1, SECONDS_TO_STOP = 10 };
    exiting = true;
    /* No user can leave whom a fork has removed, or whose loop this very thread is in. */
    if (fgt1d_fork_broke_openmp() || fgt1d_current_scope().in_loop) return;
    if (users_leave_within(SECONDS_TO_FINISH) || !EXIT_ENDS_OPENMP) return;
    cancelling = true;
    (void)users_leave_within(SECONDS_TO_STOP);
    cancelling = false;
}
