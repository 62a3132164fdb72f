#include "runtime/caches.h"

#include "base/system.h"

#include <math.h>
#include <pthread.h>

static fgt1d_caches sizes = {32 << 10, 1 << 20, 32 << 20};

/* Hypervisors report all sorts of things. */
static void read_size(int level, double least, double most, double *size) {
    long bytes = fgt1d_system_cache_size(level);
    if (bytes > 0) *size = fmin(fmax((double)bytes, least), most);
}

static void read_sizes(void) {
    read_size(1, 16 << 10, 128 << 10, &sizes.first);
    read_size(2, 256 << 10, 2 << 20, &sizes.second);
    read_size(3, 4 << 20, 1 << 30, &sizes.last);
}

fgt1d_caches fgt1d_cache_sizes(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, read_sizes);
    return sizes;
}
