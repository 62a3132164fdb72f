#include "base/system.h"

#include <unistd.h>

#ifdef __linux__
#include <dlfcn.h>
#include <link.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Read from memory, whatever the hardware's timer. */
clockid_t fgt1d_coarse_clock(void) { return CLOCK_MONOTONIC_COARSE; }

void fgt1d_advise_huge_pages(void *start, size_t bytes) {
    (void)madvise(start, bytes, MADV_HUGEPAGE);
}

/* A file that cannot be read is empty. */
static char *read_text(const char *path, char *text, size_t size) {
    FILE *file = fopen(path, "re");
    text[file ? fread(text, 1, size - 1, file) : 0] = '\0';
    if (file) (void)fclose(file);
    return text;
}

static const char *read_cache_file(int index, const char *name, char *text, size_t size) {
    char path[80];
    (void)snprintf(path, sizeof path, "/sys/devices/system/cpu/cpu0/cache/index%d/%s", index, name);
    return read_text(path, text, size);
}

long fgt1d_system_cache_size(int level) {
    char text[32];
    for (int i = 0; *read_cache_file(i, "level", text, sizeof text); i++)
        if (strtol(text, NULL, 10) == level &&
            strcmp(read_cache_file(i, "type", text, sizeof text), "Instruction\n") != 0)
            return 1024 * strtol(read_cache_file(i, "size", text, sizeof text), NULL, 10); /* K */
#ifdef __GLIBC__
    /* Second best: on an EPYC it may count the whole package's, of which a core has an eighth. */
    const int names[] = {_SC_LEVEL1_DCACHE_SIZE, _SC_LEVEL2_CACHE_SIZE, _SC_LEVEL3_CACHE_SIZE};
    long bytes = sysconf(names[level - 1]);
    if (bytes > 0) return bytes;
#endif
    return 0;
}

bool fgt1d_read_cpu_mask(fgt1d_cpu_mask *mask) {
    *mask = (fgt1d_cpu_mask){0};
    return sched_getaffinity(0, sizeof *mask, (void *)mask) == 0;
}

void fgt1d_set_cpu_mask(const fgt1d_cpu_mask *mask) {
    (void)sched_setaffinity(0, sizeof *mask, (const void *)mask);
}

/* Such a process has PF_FORKNOEXEC in the ninth field of its stat file. */
bool fgt1d_forked_without_exec(void) {
    enum { FLAGS_FIELD = 9, PF_FORKNOEXEC = 0x40 };
    char line[512];
    /* The end of the second field, which may hold spaces. */
    const char *at = strrchr(read_text("/proc/self/stat", line, sizeof line), ')');
    for (int field = 2; at && field < FLAGS_FIELD; field++) at = strchr(at + 1, ' ');
    return at && (strtoul(at, NULL, 10) & PF_FORKNOEXEC);
}

/* Before glibc 2.34 these are in libdl, which any host that can unload a plugin has. */
#pragma weak dladdr
#pragma weak dlerror
#pragma weak dlopen
#pragma weak dlsym

void fgt1d_stay_loaded(void) {
    static atomic_bool done;
    if (done || atomic_exchange(&done, true) || !dladdr || !dlopen || !dlerror) return;
    Dl_info object;
    /* It fails in an executable, which is never unloaded. */
    if (dladdr((const void *)&done, &object) &&
        !dlopen(object.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE))
        (void)dlerror();
}

typedef struct {
    const char *prefix;
    int to_skip;
    char path[PATH_MAX];
} library_search;

static int match_library(struct dl_phdr_info *library, size_t size, void *context) {
    library_search *search = context;
    const char *path = library->dlpi_name ? library->dlpi_name : "", *slash = strrchr(path, '/');
    (void)size;
    if (strncmp(slash ? slash + 1 : path, search->prefix, strlen(search->prefix)) != 0) return 0;
    if (search->to_skip-- > 0) return 0;
    (void)snprintf(search->path, sizeof search->path, "%s", path);
    return 1;
}

/* It is opened after the walk, which holds a lock that dlopen takes in another order. */
void *fgt1d_loaded_library(const char *prefix, int index) {
    library_search search = {prefix, index, ""};
    if (!dlopen || !dlsym || !dlerror || !dl_iterate_phdr(match_library, &search)) return NULL;
    void *library = dlopen(search.path, RTLD_LAZY | RTLD_NOLOAD);
    if (!library) (void)dlerror();
    return library;
}

fgt1d_any_function *fgt1d_library_function(void *library, const char *name) {
    union {
        void *address;
        fgt1d_any_function *function;
    } symbol = {dlsym(library, name)};
    if (!symbol.address) (void)dlerror();
    return symbol.function;
}

#else
clockid_t fgt1d_coarse_clock(void) { return CLOCK_MONOTONIC; }
void fgt1d_advise_huge_pages(void *start, size_t bytes) { (void)start, (void)bytes; }

bool fgt1d_read_cpu_mask(fgt1d_cpu_mask *mask) {
    *mask = (fgt1d_cpu_mask){0};
    return false;
}

void fgt1d_set_cpu_mask(const fgt1d_cpu_mask *mask) { (void)mask; }
bool fgt1d_forked_without_exec(void) { return false; }

/* macOS never unloads an image that has thread-local variables. */
void fgt1d_stay_loaded(void) {}

void *fgt1d_loaded_library(const char *prefix, int index) {
    (void)prefix, (void)index;
    return NULL;
}

fgt1d_any_function *fgt1d_library_function(void *library, const char *name) {
    (void)library, (void)name;
    return NULL;
}
#endif

#ifdef __APPLE__
#include <stdint.h>
#include <sys/sysctl.h>

long fgt1d_system_cache_size(int level) {
    const char *const names[] = {"hw.l1dcachesize", "hw.l2cachesize", "hw.l3cachesize"};
    int64_t bytes = 0;
    size_t size = sizeof bytes;
    return sysctlbyname(names[level - 1], &bytes, &size, NULL, 0) == 0 ? (long)bytes : 0;
}

#elif !defined(__linux__)
long fgt1d_system_cache_size(int level) { return (void)level, 0; }
#endif

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 32)
#include <sys/single_threaded.h>
bool fgt1d_may_have_had_threads(void) { return !__libc_single_threaded; }
#else
bool fgt1d_may_have_had_threads(void) { return true; }
#endif
