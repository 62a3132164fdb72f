#include "runtime/fork.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
static bool may_have_had_threads(void) { return !__libc_single_threaded; }
#else
static bool may_have_had_threads(void) { return true; }
#endif

/* Written only while the library loads, and in a new child, which has one thread. */
static bool broken;
static _Thread_local bool parent_had_threads;

static void before_fork(void) { parent_had_threads = may_have_had_threads(); }
static void in_child(void) { broken |= parent_had_threads; }

/* Linux marks such a process with PF_FORKNOEXEC in the ninth field of its stat file. */
static bool forked_without_exec(void) {
    enum { FLAGS_FIELD = 9, PF_FORKNOEXEC = 0x40 };
    char line[512];
    FILE *file = fopen("/proc/self/stat", "re");
    if (!file) return false;
    line[fread(line, 1, sizeof line - 1, file)] = '\0';
    (void)fclose(file);
    const char *at = strrchr(line, ')'); /* the end of the second field, which may hold spaces */
    for (int field = 2; at && field < FLAGS_FIELD; field++) at = strchr(at + 1, ' ');
    return at && (strtoul(at, NULL, 10) & PF_FORKNOEXEC);
}

/* At load time, because the caller's own OpenMP code may start the threads. A library loaded
 * only in the child has missed the fork, and must ask the kernel. */
__attribute__((constructor)) static void watch_forks(void) {
    broken = may_have_had_threads() && forked_without_exec();
    if (pthread_atfork(before_fork, NULL, in_child) != 0) broken = true;
}

bool fgt1d_fork_broke_openmp(void) { return broken; }
