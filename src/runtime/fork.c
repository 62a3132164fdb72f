#include "runtime/fork.h"

#include "base/system.h"

#include <pthread.h>

/* Written only while the library loads, and in a new child, which has one thread. */
static bool broken;
static _Thread_local bool parent_had_threads;

static void before_fork(void) { parent_had_threads = fgt1d_may_have_had_threads(); }
static void in_child(void) { broken |= parent_had_threads; }

/* At load time, because the caller's own OpenMP code may start the threads. A library loaded
 * only in the child has missed the fork, and must ask the kernel. */
__attribute__((constructor)) static void watch_forks(void) {
    broken = fgt1d_may_have_had_threads() && fgt1d_forked_without_exec();
    if (pthread_atfork(before_fork, NULL, in_child) != 0) broken = true;
}

bool fgt1d_fork_broke_openmp(void) { return broken; }
