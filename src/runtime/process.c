#include "runtime/process.h"

#include "runtime/clock.h"

#include <sched.h>
#include <stdatomic.h>

static atomic_bool exiting;
static atomic_int querying; /* threads */

bool fgt1d_begin_openmp_queries(void) {
    if (exiting) return false;
    querying++;
    if (!exiting) return true;
    querying--;
    return false;
}

void fgt1d_end_openmp_queries(void) { querying--; }

/* This runs before the destructors of the libraries that we link. The wait has a limit, since a
 * fork or a signal handler's exit can leave a query that never ends. */
__attribute__((destructor)) static void stop_queries(void) {
    exiting = true;
    int64_t limit = coarse_nanoseconds() + NANOSECONDS_PER_SECOND;
    while (querying > 0 && coarse_nanoseconds() < limit) (void)sched_yield();
}
