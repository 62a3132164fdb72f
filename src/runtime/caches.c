#include "runtime/caches.h"

#include <math.h>
#include <pthread.h>
#include <unistd.h>

static fgt1d_caches sizes = {32 << 10, 1 << 20, 32 << 20};

#ifdef _SC_LEVEL2_CACHE_SIZE
/* Hypervisors report all sorts of things. */
static void read_size(int name, double least, double most, double *size) {
    long bytes = sysconf(name);
    if (bytes > 0) *size = fmin(fmax((double)bytes, least), most);
}

static void read_sizes(void) {
    read_size(_SC_LEVEL1_DCACHE_SIZE, 16 << 10, 128 << 10, &sizes.first);
    read_size(_SC_LEVEL2_CACHE_SIZE, 256 << 10, 2 << 20, &sizes.second);
    read_size(_SC_LEVEL3_CACHE_SIZE, 4 << 20, 1 << 30, &sizes.last);
}
#else
static void read_sizes(void) {}
#endif

fgt1d_caches fgt1d_cache_sizes(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, read_sizes);
    return sizes;
}
