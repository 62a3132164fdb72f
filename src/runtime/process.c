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

#ifdef __linux__
#include <dlfcn.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A directory has two links, and one more for each directory in it: here, for each thread. */
int fgt1d_threads_seen_from_main(void) {
    struct stat tasks;
    if (syscall(SYS_gettid) != getpid() || stat("/proc/self/task", &tasks) != 0) return 0;
    return tasks.st_nlink > 2 ? (int)tasks.st_nlink - 2 : 0;
}

/* Before glibc 2.34 these are in libdl, which any host that can unload a plugin has. */
#pragma weak dladdr
#pragma weak dlerror
#pragma weak dlopen

void fgt1d_stay_loaded(void) {
    static atomic_bool done;
    if (done || atomic_exchange(&done, true) || !dladdr || !dlopen || !dlerror) return;
    Dl_info object;
    /* It fails in an executable, which is never unloaded. */
    if (dladdr((const void *)&done, &object) &&
        !dlopen(object.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE))
        (void)dlerror();
}

#else
int fgt1d_threads_seen_from_main(void) { return 0; }

/* macOS never unloads an image that has thread-local variables. */
void fgt1d_stay_loaded(void) {}
#endif
