#include "runtime/process.h"

#ifdef __linux__
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdbool.h>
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
